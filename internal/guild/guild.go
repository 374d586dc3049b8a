// Package guild holds the rules for guilds, their roles, members and invites.
package guild

import (
	"context"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxName = 100
	// stateMembers bounds the members in a State; the rest are paged.
	stateMembers = 1000
)

// State is a guild as one account sees it on arrival.
type State struct {
	*access.Scope
	// Members holds the viewer and, up to a limit, the others, each with their account.
	Members     []*models.Member
	MemberCount int
}

// Create makes a guild with an @everyone role and a general channel, owned by the actor.
func (s *Service) Create(ctx context.Context, actor account.Actor, name string) (*State, error) {
	guild := &models.Guild{ID: s.IDs.Next(), OwnerID: actor.ID, Name: strings.TrimSpace(name)}
	var check fault.Check
	if check.Length("name", guild.Name, 1, maxName); check.Err() != nil {
		return nil, check.Err()
	}
	err := s.Transact(ctx, func(tx *events.Tx) error {
		for _, row := range []any{
			guild,
			&models.Role{ID: guild.ID, GuildID: guild.ID, Name: "@everyone", Permissions: models.DefaultPermissions},
			&models.Channel{ID: s.IDs.Next(), GuildID: guild.ID, Type: models.TextChannel, Name: "general"},
		} {
			if _, err := tx.NewInsert().Model(row).Exec(ctx); err != nil {
				return err
			}
		}
		return addMember(ctx, tx, guild.ID, actor.Account)
	})
	if err != nil {
		return nil, err
	}
	return s.State(ctx, actor, guild.ID)
}

// State returns a guild that the actor is in.
func (s *Service) State(ctx context.Context, actor account.Actor, id models.ID) (*State, error) {
	scope, err := s.Access.Enter(ctx, actor, access.InGuild(id), 0)
	if err != nil {
		return nil, err
	}
	state := &State{Scope: scope}
	count, err := s.DB.NewSelect().Model(&state.Members).Relation("Account").
		Where("guild_id = ?", id).Order("account_id").Limit(stateMembers).ScanAndCount(ctx)
	state.MemberCount = int(count)
	isViewer := func(member *models.Member) bool { return member.AccountID == actor.ID }
	if scope.Member != nil && !slices.ContainsFunc(state.Members, isViewer) {
		state.Members = append(state.Members, scope.Member)
	}
	return state, err
}
