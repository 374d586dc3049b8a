// Package webhook holds the rules for webhooks that post to a channel: incoming ones, which outside tools call with a
// token, and the followers of announcement channels.
package webhook

import (
	"context"
	"crypto/subtle"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/thread"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// tokenLength is what discord.js insists on.
	tokenLength    = 68
	cachedWebhooks = 10_000
)

// Errors about webhooks.
var (
	ErrNotFound = fault.New(fault.NotFound, "webhook_not_found", "There is no such webhook.")
	ErrToken    = fault.New(fault.Unauthenticated, "invalid_webhook_token", "Invalid Webhook Token")
	ErrTooMany  = fault.New(fault.Invalid, "too_many_webhooks", "A channel may have 15 webhooks, and a guild 1000.")
)

// Changed announces that a channel's webhooks are no longer the same.
var Changed = events.Define[Change]("webhooks.changed")

// Change names a channel whose webhooks changed.
type Change struct{ GuildID, ChannelID models.ID }

// Webhook is a webhook with its token or, for a follower, its source.
type Webhook struct {
	*models.ChannelWebhook
	Token  string
	Source access.Room
}

// Key is the credential in a webhook's address.
type Key struct {
	ID    models.ID
	Token string
}

// Service manages webhooks. Every change to one takes its guild's lock.
type Service struct {
	*platform.Platform
	access   *access.Service
	media    *media.Service
	messages *message.Service
	threads  *thread.Service
	known    *cache.Cache[models.ID, *Webhook]
}

// New returns the service.
func New(rules *access.Service, files *media.Service, messages *message.Service, threads *thread.Service) *Service {
	return &Service{
		Platform: rules.Platform, access: rules, media: files, messages: messages, threads: threads,
		known: cache.New[models.ID, *Webhook](rules.Clock, cachedWebhooks),
	}
}

func load(ctx context.Context, db bun.IDB, id models.ID) (*models.ChannelWebhook, error) {
	row := &models.ChannelWebhook{ID: id}
	return row, database.Missing(db.NewSelect().Model(row).Relation("Creator").WherePK().Scan(ctx), ErrNotFound)
}

// describe must run outside any transaction.
func (s *Service) describe(ctx context.Context, row *models.ChannelWebhook) (hook *Webhook, err error) {
	hook = &Webhook{ChannelWebhook: row}
	if row.Type() == models.FollowerWebhook {
		hook.Source, err = s.access.Room(ctx, row.SourceID)
	} else {
		hook.Token, err = s.Keys.Open(row.SealedToken)
	}
	return hook, err
}

// Open returns the webhook that a key is for, without its creator. The result is shared.
func (s *Service) Open(ctx context.Context, key Key) (*Webhook, error) {
	hook, err := s.known.Get(key.ID, func() (*Webhook, []models.ID, error) {
		row, err := load(ctx, s.DB, key.ID)
		if err != nil {
			return nil, nil, err
		}
		row.Creator = nil
		hook, err := s.describe(ctx, row)
		return hook, []models.ID{row.GuildID, row.CreatorID}, err
	})
	if err != nil {
		return nil, err
	}
	if hook.Token == "" || subtle.ConstantTimeCompare([]byte(hook.Token), []byte(key.Token)) != 1 {
		return nil, ErrToken
	}
	return hook, nil
}

// Get returns a webhook to those who manage its channel's, and to the agent that made it.
func (s *Service) Get(ctx context.Context, actor account.Actor, id models.ID) (*Webhook, error) {
	row, err := load(ctx, s.DB, id)
	if err != nil {
		return nil, err
	}
	need := models.ManageWebhooks
	if row.ApplicationID == actor.ID {
		need = 0
	}
	if _, err := s.access.Enter(ctx, actor, access.InChannel(row.ChannelID), need); err != nil {
		return nil, err
	}
	return s.describe(ctx, row)
}

// List returns the webhooks of a channel, or of those of a guild's channels where the actor manages them.
func (s *Service) List(ctx context.Context, actor account.Actor, place access.Place) ([]*Webhook, error) {
	scope, err := s.access.Enter(ctx, actor, place, models.ManageWebhooks)
	if err != nil {
		return nil, err
	}
	var rows []*models.ChannelWebhook
	query := s.DB.NewSelect().Model(&rows).Relation("Creator").Where("guild_id = ?", scope.Guild.ID)
	if scope.Channel != nil {
		query.Where("channel_id = ?", scope.Channel.ID)
	}
	if err := query.Order("channel_webhook.id").Scan(ctx); err != nil {
		return nil, err
	}
	var hooks []*Webhook
	for _, row := range rows {
		if scope.CanIn(row.ChannelID, models.ManageWebhooks) {
			hook, err := s.describe(ctx, row)
			if err != nil {
				return nil, err
			}
			hooks = append(hooks, hook)
		}
	}
	return hooks, nil
}
