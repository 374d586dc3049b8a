package identity

import (
	"context"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxIdentities = 500
	maxProxyTags  = 20
	maxTagPart    = 50
)

// Errors about managing identities.
var (
	ErrTooMany   = fault.New(fault.Invalid, "too_many_identities", "An account can have 500 identities.")
	ErrIsDefault = fault.New(fault.Invalid, "cannot_delete_default", "The default identity cannot be deleted.")
	ErrIsLast    = fault.New(fault.Invalid, "cannot_delete_last_identity",
		"An account's only identity cannot be deleted.")
)

// CastChanged tells a guild that one member's faces have changed.
var CastChanged = events.Define[Cast]("identity.cast_changed")

// Cast is every face that a member can speak as, the profile first.
type Cast struct {
	GuildID, AccountID, DefaultID models.ID
	Faces                         []models.Author
}

// Patch describes a new identity or a change to one.
type Patch struct {
	Look
	ProxyTags models.Optional[[]models.ProxyTag]
}

// Create gives the actor another identity. It does not become the default.
func (s *Service) Create(ctx context.Context, actor account.Actor, patch Patch) (*models.Identity, error) {
	patch.Name.Set = true
	edit, err := s.checkPatch(ctx, patch)
	if err != nil {
		return nil, err
	}
	created := &models.Identity{ID: s.IDs.Next(), AccountID: actor.ID, Type: actor.Type}
	edit(created)
	return created, s.change(ctx, actor, func(tx *events.Tx, held []*models.Identity) error {
		if len(held) >= maxIdentities {
			return ErrTooMany
		}
		_, err := tx.NewInsert().Model(created).Exec(ctx)
		return err
	})
}

// Update changes one of the actor's identities. Messages already sent keep the old face.
func (s *Service) Update(
	ctx context.Context, actor account.Actor, id models.ID, patch Patch,
) (updated *models.Identity, err error) {
	edit, err := s.checkPatch(ctx, patch)
	if err != nil {
		return nil, err
	}
	err = s.change(ctx, actor, func(tx *events.Tx, held []*models.Identity) error {
		if updated = byID(held, id); updated == nil {
			return fault.ErrNotFound
		}
		edit(updated)
		_, err := tx.NewUpdate().Model(updated).WherePK().Exec(ctx)
		return err
	})
	return updated, err
}

// SetDefault picks the identity for messages that name none. The actor's own id picks the profile again.
func (s *Service) SetDefault(ctx context.Context, actor account.Actor, id models.ID) error {
	return s.change(ctx, actor, func(tx *events.Tx, held []*models.Identity) error {
		if id != actor.ID && byID(held, id) == nil {
			return fault.ErrNotFound
		}
		_, err := tx.ExecContext(ctx,
			"UPDATE identities SET is_default = (id = ?0) WHERE account_id = ?1 AND (is_default OR id = ?0)",
			id, actor.ID)
		return err
	})
}

// Delete removes one of the actor's identities. The profile, which the actor's own id names, always stays.
func (s *Service) Delete(ctx context.Context, actor account.Actor, id models.ID) error {
	return s.change(ctx, actor, func(tx *events.Tx, held []*models.Identity) error {
		doomed := byID(held, id)
		switch {
		case id == actor.ID && len(held) == 0:
			return ErrIsLast
		case id == actor.ID || doomed != nil && doomed.IsDefault:
			return ErrIsDefault
		case doomed == nil:
			return fault.ErrNotFound
		}
		_, err := tx.NewDelete().Model(doomed).WherePK().Exec(ctx)
		return err
	})
}

func (s *Service) checkPatch(ctx context.Context, patch Patch) (func(*models.Identity), error) {
	var check fault.Check
	check.Count("proxy_tags", len(patch.ProxyTags.Value), 0, maxProxyTags)
	for i, tag := range patch.ProxyTags.Value {
		path := "proxy_tags." + strconv.Itoa(i)
		check.That(strings.TrimSpace(tag.Prefix+tag.Suffix) != "", path, "Needs a prefix or a suffix.")
		check.Length(path+".prefix", tag.Prefix, 0, maxTagPart)
		check.Length(path+".suffix", tag.Suffix, 0, maxTagPart)
	}
	avatar, err := s.checkLook(ctx, &check, &patch.Look, IdentityRules)
	return func(i *models.Identity) {
		patch.apply(&i.Name, &i.Bio, &i.Pronouns, &i.Color)
		patch.ProxyTags.Apply(&i.ProxyTags)
		avatar.Apply(&i.Avatar)
	}, err
}

// change runs write under the account's lock, and tells the account's guilds of the result.
func (s *Service) change(
	ctx context.Context, actor account.Actor, write func(tx *events.Tx, held []*models.Identity) error,
) error {
	return s.Transact(ctx, func(tx *events.Tx) error {
		holder, err := account.Lock(ctx, tx, actor.ID)
		if err != nil {
			return err
		}
		held, err := load(ctx, tx, actor.ID)
		if err != nil {
			return err
		}
		if err := write(tx, held); err != nil {
			return err
		}
		tx.Invalidate(actor.ID)
		return announceCast(ctx, tx, holder)
	})
}

func announceCast(ctx context.Context, tx *events.Tx, holder *models.Account) error {
	identities, err := load(ctx, tx, holder.ID)
	if err != nil {
		return err
	}
	cast := Cast{AccountID: holder.ID, DefaultID: holder.ID, Faces: []models.Author{face(holder, nil)}}
	for _, identity := range identities {
		cast.Faces = append(cast.Faces, face(holder, identity))
		if identity.IsDefault {
			cast.DefaultID = identity.ID
		}
	}
	var guildIDs []models.ID
	err = tx.NewSelect().Model((*models.Member)(nil)).Column("guild_id").Where("account_id = ?", holder.ID).
		Scan(ctx, &guildIDs)
	for _, cast.GuildID = range guildIDs {
		CastChanged.Emit(tx, events.ToGuild(cast.GuildID), cast)
	}
	return err
}
