package webhook

import (
	"cmp"
	"context"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxName       = 80
	maxPerChannel = 15
	maxPerGuild   = 1000
)

// Settings is what to give a new webhook or change in one, with Discord's field names.
type Settings struct {
	Name models.Optional[string] `json:"name"`
	// Avatar is a data URI.
	Avatar models.Optional[string] `json:"avatar"`
	// ChannelID moves a webhook within its guild, which its token alone cannot do.
	ChannelID models.ID `json:"channel_id"`
}

// prepare checks the name and stores the picture, and returns what puts them in a row.
func (s *Service) prepare(
	ctx context.Context, uploaderID models.ID, in Settings,
) (func(*models.ChannelWebhook), error) {
	var check fault.Check
	if in.Name.Value = strings.TrimSpace(in.Name.Value); in.Name.Set {
		check.Length("name", in.Name.Value, 1, maxName)
	}
	err := check.Err()
	avatar := models.Optional[models.Asset]{Set: in.Avatar.Set}
	if err == nil && avatar.Set {
		avatar.Value, err = s.media.SaveImage(ctx, uploaderID, "avatar", in.Avatar.Value)
	}
	return func(row *models.ChannelWebhook) {
		in.Name.Apply(&row.Name)
		avatar.Apply(&row.Avatar)
	}, err
}

// Create adds an incoming webhook to a channel.
func (s *Service) Create(ctx context.Context, actor account.Actor, place access.Place, in Settings) (*Webhook, error) {
	if _, err := s.access.Enter(ctx, actor, place, models.ManageWebhooks); err != nil {
		return nil, err
	}
	in.Name.Set = true
	apply, err := s.prepare(ctx, actor.ID, in)
	if err != nil {
		return nil, err
	}
	row := &models.ChannelWebhook{SealedToken: s.Keys.Seal(seal.Random(tokenLength))}
	if apply(row); actor.IsAgent() {
		row.ApplicationID = actor.ID
	}
	err = s.access.Change(ctx, actor, place, models.ManageWebhooks, func(tx *events.Tx, scope *access.Scope) error {
		return insert(ctx, tx, scope, row)
	})
	if err != nil {
		return nil, err
	}
	return s.describe(ctx, row)
}

func insert(ctx context.Context, tx *events.Tx, scope *access.Scope, row *models.ChannelWebhook) error {
	row.ID, row.GuildID, row.ChannelID = tx.NextID(), scope.Guild.ID, scope.Channel.ID
	row.CreatorID, row.Creator = scope.Actor.ID, scope.Actor.Account
	if err := requireRoom(ctx, tx, row, scope.Channel); err != nil {
		return err
	}
	if _, err := tx.NewInsert().Model(row).Exec(ctx); err != nil {
		return err
	}
	return announce(ctx, tx, scope, audit.WebhookCreate, nil, row)
}

// requireRoom refuses a channel that cannot take the webhook.
func requireRoom(ctx context.Context, tx *events.Tx, row *models.ChannelWebhook, target *models.Channel) error {
	if kind := target.Type; !kind.IsText() && (row.SourceID != 0 || !kind.IsForum() && !kind.IsVoice()) {
		return channel.ErrWrongType
	}
	var inChannel, inGuild int
	err := tx.NewRaw(`SELECT count(*) FILTER (WHERE channel_id = ?), count(*) FROM channel_webhooks
		WHERE guild_id = ? AND id <> ?`, target.ID, target.GuildID, row.ID).Scan(ctx, &inChannel, &inGuild)
	if err == nil && (inChannel >= maxPerChannel || inGuild >= maxPerGuild) {
		return ErrTooMany
	}
	return err
}

// Edit changes a webhook, or moves it to another channel where the actor manages webhooks.
func (s *Service) Edit(ctx context.Context, actor account.Actor, id models.ID, in Settings) (*Webhook, error) {
	hook, err := s.Get(ctx, actor, id)
	if err != nil {
		return nil, err
	}
	return s.edit(ctx, s.asManager(actor, hook), actor.ID, in)
}

// EditByKey changes a webhook's name or avatar.
func (s *Service) EditByKey(ctx context.Context, key Key, in Settings) (*Webhook, error) {
	hook, err := s.Open(ctx, key)
	if err != nil {
		return nil, err
	}
	in.ChannelID = 0
	return s.edit(ctx, s.asHolder(hook), hook.CreatorID, in)
}

func (s *Service) edit(ctx context.Context, locked authority, uploaderID models.ID, in Settings) (*Webhook, error) {
	apply, err := s.prepare(ctx, uploaderID, in)
	if err != nil {
		return nil, err
	}
	var after *models.ChannelWebhook
	err = locked(ctx, func(tx *events.Tx, scope *access.Scope, before *models.ChannelWebhook) error {
		after = new(*before)
		if apply(after); in.ChannelID != 0 && in.ChannelID != before.ChannelID {
			target := scope.Guild.Channel(in.ChannelID)
			if target == nil {
				return access.ErrChannelNotFound
			} else if !scope.CanIn(target.ID, models.ManageWebhooks) {
				return access.ErrMissingPermission
			} else if err := requireRoom(ctx, tx, after, target); err != nil {
				return err
			}
			after.ChannelID = target.ID
		}
		_, err := tx.NewUpdate().Model(after).Column("name", "avatar", "channel_id").WherePK().Exec(ctx)
		if err != nil {
			return err
		}
		return announce(ctx, tx, scope, audit.WebhookUpdate, before, after)
	})
	if err != nil {
		return nil, err
	}
	return s.describe(ctx, after)
}

// Delete removes a webhook. Its messages stay.
func (s *Service) Delete(ctx context.Context, actor account.Actor, id models.ID) error {
	hook, err := s.Get(ctx, actor, id)
	if err != nil {
		return err
	}
	return remove(ctx, s.asManager(actor, hook))
}

// DeleteByKey is Delete for the holder of the token.
func (s *Service) DeleteByKey(ctx context.Context, key Key) error {
	hook, err := s.Open(ctx, key)
	if err != nil {
		return err
	}
	return remove(ctx, s.asHolder(hook))
}

func remove(ctx context.Context, locked authority) error {
	return locked(ctx, func(tx *events.Tx, scope *access.Scope, row *models.ChannelWebhook) error {
		if _, err := tx.NewDelete().Model(row).WherePK().Exec(ctx); err != nil {
			return err
		}
		return announce(ctx, tx, scope, audit.WebhookDelete, row, nil)
	})
}

// authority runs a change under the guild's lock, with the webhook read anew, if the caller may make it.
type (
	authority func(ctx context.Context, change change) error
	change    func(tx *events.Tx, scope *access.Scope, row *models.ChannelWebhook) error
)

func (s *Service) asManager(actor account.Actor, hook *Webhook) authority {
	return func(ctx context.Context, change change) error {
		return s.access.Change(ctx, actor, access.InGuild(hook.GuildID), 0, func(tx *events.Tx, scope *access.Scope) error {
			row, err := load(ctx, tx, hook.ID)
			if err != nil {
				return err
			} else if !scope.CanIn(row.ChannelID, models.ManageWebhooks) {
				return access.ErrMissingPermission
			}
			return change(tx, scope, row)
		})
	}
}

// asHolder acts as nobody, which is how the audit log shows it.
func (s *Service) asHolder(hook *Webhook) authority {
	return func(ctx context.Context, change change) error {
		return s.Transact(ctx, func(tx *events.Tx) error {
			if err := access.LockGuild(ctx, tx, hook.GuildID); err != nil {
				return err
			}
			row, err := load(ctx, tx, hook.ID)
			if err != nil {
				return err
			}
			row.Creator = nil
			scope := &access.Scope{Actor: account.Actor{Account: &models.Account{}}}
			if scope.Guild, err = access.LoadGuild(ctx, tx, row.GuildID); err != nil {
				return err
			}
			return change(tx, scope, row)
		})
	}
}

// audited is a webhook under the names of Discord's audit log.
type audited struct {
	Name          string             `json:"name"`
	Type          models.WebhookType `json:"type"`
	ChannelID     models.ID          `json:"channel_id"`
	ApplicationID models.ID          `json:"application_id"`
	Avatar        string             `json:"avatar_hash,omitempty"`
}

// announce tells each channel concerned, and the audit log.
func announce(
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction,
	before, after *models.ChannelWebhook,
) error {
	var logged [2]*audited
	var told models.ID
	for i, row := range []*models.ChannelWebhook{before, after} {
		if row == nil {
			continue
		}
		logged[i] = &audited{row.Name, row.Type(), row.ChannelID, row.ApplicationID, row.Avatar.Hash()}
		if row.ChannelID != told {
			told = row.ChannelID
			Changed.Emit(tx, scope.Guild.Holders(models.ViewChannel, scope.Guild.Channel(told)),
				Change{row.GuildID, told})
		}
	}
	return audit.Record(ctx, tx, scope, audit.Entry{
		Action: action, TargetID: cmp.Or(after, before).ID, Changes: audit.Diff(logged[0], logged[1]),
	})
}
