package sticker

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"strings"

	"github.com/gabriel-vasile/mimetype"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/models"
)

var errBadFile = media.ErrUnsupportedType.Saying("A sticker must be a PNG, APNG, GIF or Lottie file.")

// Patch has the fields of a sticker that can change.
type Patch struct {
	Name        models.Optional[string] `json:"name"`
	Description models.Optional[string] `json:"description"`
	Tags        models.Optional[string] `json:"tags"`
}

func (p Patch) apply(sticker *models.Sticker) error {
	p.Name.Apply(&sticker.Name)
	p.Description.Apply(&sticker.Description)
	p.Tags.Apply(&sticker.Tags)
	sticker.Name = strings.TrimSpace(sticker.Name)
	var check fault.Check
	check.Length("name", sticker.Name, 2, 30)
	check.Length("description", sticker.Description, 0, 100)
	check.Length("tags", sticker.Tags, 1, 200)
	return check.Err()
}

// Create adds a sticker from a file.
func (s *Service) Create(
	ctx context.Context, actor account.Actor, guildID models.ID, patch Patch, file io.Reader,
) (*models.Sticker, error) {
	const need = models.CreateExpressions
	place := access.InGuild(guildID)
	if _, err := s.Access.Enter(ctx, actor, place, need); err != nil {
		return nil, err
	}
	created := &models.Sticker{ID: s.IDs.Next(), GuildID: guildID, CreatorID: actor.ID, Creator: actor.Account}
	if err := patch.apply(created); err != nil {
		return nil, err
	}
	if err := s.saveFile(ctx, created, file); err != nil {
		return nil, err
	}
	return created, s.Access.Change(ctx, actor, place, need, func(tx *events.Tx, scope *access.Scope) error {
		if others, err := load(ctx, tx, guildID, false); err != nil {
			return err
		} else if len(others) >= maxPerGuild {
			return ErrTooMany
		}
		if _, err := tx.NewInsert().Model(created).Exec(ctx); err != nil {
			return err
		}
		return announce(ctx, tx, scope, audit.StickerCreate, nil, created)
	})
}

func (s *Service) saveFile(ctx context.Context, sticker *models.Sticker, file io.Reader) error {
	data, err := io.ReadAll(io.LimitReader(file, MaxSize+1))
	if err != nil {
		return err
	} else if len(data) > MaxSize {
		return fault.BadField("file", "Must be %d KiB or smaller.", MaxSize>>10)
	}
	var lottie struct{ Layers []json.RawMessage }
	contentType := "image/png"
	switch sniffed := mimetype.Detect(data); {
	case sniffed.Is("image/png"):
		sticker.Format = models.PNGSticker
	case sniffed.Extension() == ".apng":
		sticker.Format = models.APNGSticker
	case sniffed.Is("image/gif"):
		sticker.Format, contentType = models.GIFSticker, "image/gif"
	case json.Unmarshal(data, &lottie) == nil && lottie.Layers != nil:
		sticker.Format = models.LottieSticker
		sticker.Image, err = s.Media.SaveLottie(ctx, sticker.CreatorID, data)
		return err
	default:
		return errBadFile
	}
	sticker.Image, err = s.Media.Upload(ctx, sticker.CreatorID, contentType, data)
	return err
}

// Edit changes a sticker's words.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, guildID, id models.ID, patch Patch,
) (*models.Sticker, error) {
	var after models.Sticker
	return &after, s.manage(ctx, actor, guildID, id, func(tx *events.Tx, scope *access.Scope, before *models.Sticker) error {
		after = *before
		if err := patch.apply(&after); err != nil {
			return err
		}
		if _, err := tx.NewUpdate().Model(&after).WherePK().Exec(ctx); err != nil {
			return err
		}
		return announce(ctx, tx, scope, audit.StickerUpdate, before, &after)
	})
}

// Delete removes a sticker.
func (s *Service) Delete(ctx context.Context, actor account.Actor, guildID, id models.ID) error {
	return s.manage(ctx, actor, guildID, id, func(tx *events.Tx, scope *access.Scope, before *models.Sticker) error {
		if _, err := tx.NewDelete().Model(before).WherePK().Exec(ctx); err != nil {
			return err
		}
		return announce(ctx, tx, scope, audit.StickerDelete, before, nil)
	})
}

// manage runs change for those who manage expressions, and for the sticker's creator while they may create them.
func (s *Service) manage(
	ctx context.Context, actor account.Actor, guildID, id models.ID,
	change func(*events.Tx, *access.Scope, *models.Sticker) error,
) error {
	return s.Access.Change(ctx, actor, access.InGuild(guildID), 0, func(tx *events.Tx, scope *access.Scope) error {
		stickers, err := load(ctx, tx, guildID, true)
		if err != nil {
			return err
		}
		found, err := pick(stickers, id)
		if err != nil {
			return err
		}
		if !scope.Can(models.ManageExpressions) &&
			(found.CreatorID != actor.ID || !scope.Can(models.CreateExpressions)) {
			return access.ErrMissingPermission
		}
		return change(tx, scope, found)
	})
}

type auditedFields struct {
	Name        string               `json:"name"`
	Description string               `json:"description"`
	Tags        string               `json:"tags"`
	Format      models.StickerFormat `json:"format_type"`
}

func audited(s *models.Sticker) *auditedFields {
	if s == nil {
		return nil
	}
	return &auditedFields{s.Name, s.Description, s.Tags, s.Format}
}

func announce(
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction, before, after *models.Sticker,
) error {
	stickers, err := load(ctx, tx, scope.Guild.ID, false)
	if err != nil {
		return err
	}
	Updated.Emit(tx, scope.Audience(), Set{scope.Guild.ID, stickers})
	return audit.Record(ctx, tx, scope, audit.Entry{
		Action: action, TargetID: cmp.Or(before, after).ID, Changes: audit.Diff(audited(before), audited(after)),
	})
}
