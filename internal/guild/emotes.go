package guild

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const maxGuildEmotes = 500

var emoteName = regexp.MustCompile(`^\w{2,32}$`)

// Errors about emotes.
var (
	ErrEmoteNotFound = fault.New(fault.NotFound, "emote_not_found", "There is no such emote.")
	ErrTooManyEmotes = fault.New(fault.Invalid, "too_many_emotes", "There is no room for another emote.")
)

// EmotePatch describes a new emote, or changes one. An image cannot be changed.
type EmotePatch struct {
	Name    models.Optional[string]
	RoleIDs models.Optional[[]models.ID]
	Image   Image
}

func (p *EmotePatch) check() error {
	var check fault.Check
	p.Name.Value = strings.Trim(p.Name.Value, ": ")
	check.That(!p.Name.Set || emoteName.MatchString(p.Name.Value),
		"name", "Must be 2 to 32 letters, digits or underscores.")
	check.Count("roles", len(p.RoleIDs.Value), 0, maxRoles)
	return check.Err()
}

func (p *EmotePatch) prepareNew() error {
	p.Name.Set = true
	if err := p.check(); err != nil {
		return err
	}
	if err := fetchImages(&p.Image); err != nil || p.Image.asset.Value != "" {
		return err
	}
	return fault.BadField("image", "This field is required")
}

func (p *EmotePatch) emote(id models.ID, creator *models.Account) *models.Emote {
	return &models.Emote{
		ID: id, Name: p.Name.Value, Image: p.Image.asset.Value, CreatorID: creator.ID, Creator: creator,
	}
}

// FindEmote returns an emote of any guild or application, which the caller must not change. It checks nothing.
func (s *Service) FindEmote(ctx context.Context, id models.ID) (*models.Emote, error) {
	return s.emotes.Get(id, func() (*models.Emote, []models.ID, error) {
		emote := &models.Emote{ID: id}
		err := s.DB.NewSelect().Model(emote).WherePK().Scan(ctx)
		return emote, []models.ID{cmp.Or(emote.GuildID, emote.ApplicationID)}, database.Missing(err, ErrEmoteNotFound)
	})
}

// managesEmotes counts ManageGuild too, since the native permissions have no bit for emotes.
func managesEmotes(scope *access.Scope) bool {
	return scope.Can(models.ManageExpressions) || scope.Can(models.ManageGuild)
}

func makesEmotes(scope *access.Scope) bool {
	return managesEmotes(scope) || scope.Can(models.CreateExpressions)
}

// Emotes returns a guild's emotes. Those who can make emotes also learn who made each.
func (s *Service) Emotes(ctx context.Context, actor account.Actor, place access.Place) ([]*models.Emote, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	} else if !makesEmotes(scope) {
		return scope.Guild.Emotes, nil
	}
	return loadEmotes(ctx, s.DB, "guild_id", scope.Guild.ID)
}

func loadEmotes(ctx context.Context, db bun.IDB, column bun.Ident, id models.ID) (emotes []*models.Emote, err error) {
	err = db.NewSelect().Model(&emotes).Relation("Creator").Where("emote.? = ?", column, id).Order("emote.id").Scan(ctx)
	return emotes, err
}

// pickEmote returns a function that finds one emote in a list, or passes on the list's error.
func pickEmote(id models.ID) func([]*models.Emote, error) (*models.Emote, error) {
	return func(emotes []*models.Emote, err error) (*models.Emote, error) {
		if i := slices.IndexFunc(emotes, func(emote *models.Emote) bool { return emote.ID == id }); i >= 0 {
			return emotes[i], err
		}
		return nil, cmp.Or(err, error(ErrEmoteNotFound))
	}
}

// Emote returns one of Emotes.
func (s *Service) Emote(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID,
) (*models.Emote, error) {
	return pickEmote(id)(s.Emotes(ctx, actor, place))
}

// CreateEmote adds an emote to a guild.
func (s *Service) CreateEmote(
	ctx context.Context, actor account.Actor, place access.Place, draft EmotePatch,
) (emote *models.Emote, err error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	} else if !makesEmotes(scope) {
		return nil, access.ErrMissingPermission
	} else if err := draft.prepareNew(); err != nil {
		return nil, err
	}
	err = s.Access.Change(ctx, actor, place, 0, func(tx *events.Tx, scope *access.Scope) error {
		if !makesEmotes(scope) {
			return access.ErrMissingPermission
		} else if len(scope.Guild.Emotes) >= maxGuildEmotes {
			return ErrTooManyEmotes
		}
		emote = draft.emote(tx.NextID(), actor.Account)
		emote.GuildID = scope.Guild.ID
		if emote.RoleIDs, err = knownRoles(scope.Guild, draft.RoleIDs.Value); err != nil {
			return err
		}
		if _, err := tx.NewInsert().Model(emote).Exec(ctx); err != nil {
			return err
		}
		return announceEmotes(ctx, tx, scope, audit.EmojiCreate, emote.ID, nil, loggedEmote(emote))
	})
	return emote, err
}

// changeEmote is Access.Change for a manager of emotes, or for the maker of this one.
func (s *Service) changeEmote(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID,
	change func(tx *events.Tx, scope *access.Scope, emote *models.Emote) error,
) error {
	return s.Access.Change(ctx, actor, place, 0, func(tx *events.Tx, scope *access.Scope) error {
		if !makesEmotes(scope) {
			return access.ErrMissingPermission
		}
		emote, err := pickEmote(id)(loadEmotes(ctx, tx, "guild_id", scope.Guild.ID))
		if err != nil {
			return err
		} else if emote.CreatorID != actor.ID && !managesEmotes(scope) {
			return access.ErrMissingPermission
		}
		return change(tx, scope, emote)
	})
}

// EditEmote renames a guild's emote, or changes who may use it.
func (s *Service) EditEmote(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, patch EmotePatch,
) (edited *models.Emote, err error) {
	err = s.changeEmote(ctx, actor, place, id, func(tx *events.Tx, scope *access.Scope, emote *models.Emote) error {
		if err := patch.check(); err != nil {
			return err
		}
		edited = new(*emote)
		patch.Name.Apply(&edited.Name)
		if edited.RoleIDs, err = knownRoles(scope.Guild, patch.RoleIDs.Or(emote.RoleIDs)); err != nil {
			return err
		}
		if _, err := tx.NewUpdate().Model(edited).WherePK().Exec(ctx); err != nil {
			return err
		}
		return announceEmotes(ctx, tx, scope, audit.EmojiUpdate, id, loggedEmote(emote), loggedEmote(edited))
	})
	return edited, err
}

// DeleteEmote removes a guild's emote.
func (s *Service) DeleteEmote(ctx context.Context, actor account.Actor, place access.Place, id models.ID) error {
	return s.changeEmote(ctx, actor, place, id, func(tx *events.Tx, scope *access.Scope, emote *models.Emote) error {
		if _, err := tx.NewDelete().Model(emote).WherePK().Exec(ctx); err != nil {
			return err
		}
		return announceEmotes(ctx, tx, scope, audit.EmojiDelete, id, loggedEmote(emote), nil)
	})
}

func announceEmotes(
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction, id models.ID,
	before, after *emoteLog,
) error {
	set := EmoteSet{GuildID: scope.Guild.ID}
	if err := tx.NewSelect().Model(&set.Emotes).Where("guild_id = ?", set.GuildID).Order("id").Scan(ctx); err != nil {
		return err
	}
	EmotesUpdated.Emit(tx, events.ToGuild(set.GuildID), set)
	return record(ctx, tx, scope, action, id, before, after)
}
