package welcome

import (
	"context"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// completedOnboarding is Discord's member flag.
const completedOnboarding = 1 << 1

// Answer gives the actor the roles of the options that they chose, and takes away those of the other options.
func (s *Service) Answer(
	ctx context.Context, actor account.Actor, place access.Place, chosen []models.ID,
) (member *models.Member, err error) {
	err = s.Access.Change(ctx, actor, place, 0, func(tx *events.Tx, scope *access.Scope) error {
		row, err := load(ctx, tx, scope.Guild)
		switch {
		case err != nil:
			return err
		case scope.Member == nil:
			return access.ErrNotMember
		case !row.Onboarding.Enabled:
			return fault.ErrInvalid.Saying("This guild's onboarding is switched off.")
		}
		offered, earned, err := weigh(row.Onboarding.Prompts, chosen)
		if err != nil {
			return err
		}
		member = new(*scope.Member)
		member.Flags |= completedOnboarding
		member.RoleIDs = slices.DeleteFunc(slices.Clone(member.RoleIDs), func(id models.ID) bool {
			return slices.Contains(offered, id) && !slices.Contains(earned, id)
		})
		for _, id := range earned {
			if !slices.Contains(member.RoleIDs, id) {
				member.RoleIDs = append(member.RoleIDs, id)
			}
		}
		return s.Guilds.SaveMember(ctx, tx, scope, scope.Member, member)
	})
	return member, err
}

// weigh checks a set of answers, and returns the roles of all options and of the chosen ones.
func weigh(prompts []models.Prompt, chosen []models.ID) (offered, earned []models.ID, err error) {
	const path = "onboarding_responses"
	var check fault.Check
	if check.Count(path, len(chosen), 0, maxPrompts*maxOptions); check.Err() != nil {
		return nil, nil, check.Err()
	}
	known := 0
	for _, prompt := range prompts {
		answers := 0
		for _, option := range prompt.Options {
			if offered = append(offered, option.RoleIDs...); slices.Contains(chosen, option.ID) {
				earned = append(earned, option.RoleIDs...)
				answers++
			}
		}
		check.That(answers > 0 || !prompt.Required, path, prompt.Title+" needs an answer.")
		check.That(answers < 2 || !prompt.SingleSelect, path, prompt.Title+" takes one answer.")
		known += answers
	}
	check.That(known == len(chosen), path, "Must be ids of options, each given once.")
	return offered, earned, check.Err()
}
