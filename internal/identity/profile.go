package identity

import (
	"cmp"
	"context"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// ProfileUpdated tells an account's own sockets of its new profile.
var ProfileUpdated = events.Define[models.Account]("profile.updated")

// ProfilePatch is a change to a profile. An empty handle clears it.
type ProfilePatch struct {
	Look
	Handle models.Optional[string]
}

// An Edit makes a change that has been checked.
type Edit func(*models.Account)

// CheckProfile turns a patch into the edit that makes it.
func (s *Service) CheckProfile(ctx context.Context, patch ProfilePatch, rules LookRules) (Edit, error) {
	var check fault.Check
	if patch.Handle.Value != "" {
		patch.Handle.Value = account.NormalHandle(patch.Handle.Value)
		account.CheckHandle(&check, patch.Handle.Value)
	}
	avatar, err := s.checkLook(ctx, &check, &patch.Look, rules)
	return func(a *models.Account) {
		patch.apply(&a.Name, &a.Bio, &a.Pronouns, &a.Color)
		patch.Handle.Apply(&a.Handle)
		avatar.Apply(&a.Avatar)
	}, err
}

// UpdateProfile changes the actor's profile.
func (s *Service) UpdateProfile(ctx context.Context, actor account.Actor, patch ProfilePatch) (Profile, error) {
	edit, err := s.CheckProfile(ctx, patch, ProfileRules)
	if err != nil {
		return Profile{}, err
	}
	return s.editOwn(ctx, actor, edit)
}

// UserPatch is a change to a profile in Discord's terms. Its images are data URIs.
type UserPatch struct {
	Username                   string
	GlobalName, Avatar, Banner models.Optional[string]
}

// UpdateUser changes the actor's profile through Discord's one name. An agent's username is its display name, and
// replaces its handle too if it has one and the name can be one. A person's username is their handle.
func (s *Service) UpdateUser(ctx context.Context, actor account.Actor, in UserPatch) (Profile, error) {
	var patch ProfilePatch
	if name := strings.TrimSpace(in.Username); name != "" && name != cmp.Or(actor.Handle, actor.Name) {
		var check fault.Check
		handle := account.NormalHandle(name)
		check.Length("username", name, 2, 32)
		check.That(actor.IsAgent() || account.IsHandle(handle), "username",
			"Must be letters, digits, dots or underscores.")
		if err := check.Err(); err != nil {
			return Profile{}, err
		}
		patch.Name = models.Optional[string]{Value: name, Set: actor.IsAgent()}
		if !actor.IsAgent() || actor.Handle != "" && account.IsHandle(handle) {
			patch.Handle = models.Some(handle)
		}
	}
	if in.GlobalName.Set {
		patch.Name = in.GlobalName
	}
	edit, err := s.CheckProfile(ctx, patch, LookRules{name: "global_name"})
	if err != nil {
		return Profile{}, err
	}
	avatar, err := s.media.SaveImage(ctx, actor.ID, "avatar", in.Avatar.Value)
	if err != nil {
		return Profile{}, err
	}
	banner, err := s.media.SaveImage(ctx, actor.ID, "banner", in.Banner.Value)
	if err != nil {
		return Profile{}, err
	}
	return s.editOwn(ctx, actor, func(a *models.Account) {
		edit(a)
		if in.Avatar.Set {
			a.Avatar = avatar
		}
		if in.Banner.Set {
			a.Banner = banner
		}
	})
}

func (s *Service) editOwn(ctx context.Context, actor account.Actor, edit Edit) (Profile, error) {
	if err := s.Transact(ctx, func(tx *events.Tx) error { return s.EditProfile(ctx, tx, actor.ID, edit) }); err != nil {
		return Profile{}, err
	}
	return s.Profile(ctx, actor.ID)
}

// EditProfile stores and announces an edit, unless it changes nothing. It checks no permission.
func (s *Service) EditProfile(ctx context.Context, tx *events.Tx, accountID models.ID, edit Edit) error {
	holder, err := account.Lock(ctx, tx, accountID)
	if err != nil {
		return err
	}
	before := *holder
	if edit(holder); *holder == before {
		return nil
	}
	if err := account.Save(ctx, tx, holder); err != nil {
		return err
	}
	ProfileUpdated.Emit(tx, events.ToAccounts(accountID), *holder)
	if holder.Author() == before.Author() {
		return nil
	}
	if err := s.AnnounceToGuilds(ctx, tx, holder); err != nil {
		return err
	}
	return announceCast(ctx, tx, holder)
}
