package webhook

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// maxFollowers bounds the copies that one transaction writes.
	maxFollowers = 200
	deletedText  = "[Original Message Deleted]"
)

// publishing counts per announcement channel.
var publishing = ratelimit.Bucket{Name: "crosspost", Limit: 30, Window: time.Hour}

// Errors about announcements.
var (
	ErrPublished        = fault.New(fault.Invalid, "already_crossposted", "This message has already been published.")
	ErrTooManyFollowers = ErrTooMany.Saying("A channel may have %d followers at most.", maxFollowers)
)

// crosspost records one copy of a published message.
type crosspost struct{ SourceChannelID, SourceID, ChannelID, MessageID models.ID }

func (s *Service) enterSource(ctx context.Context, actor account.Actor, place access.Place) (*access.Scope, error) {
	scope, err := s.access.Enter(ctx, actor, place, 0)
	if err == nil && scope.Channel.Type != models.AnnouncementChannel {
		return nil, channel.ErrWrongType
	}
	return scope, err
}

// Follow has a channel receive what an announcement channel publishes. Following again returns the same follower.
func (s *Service) Follow(
	ctx context.Context, actor account.Actor, place access.Place, targetID models.ID,
) (follower *models.ChannelWebhook, err error) {
	source, err := s.enterSource(ctx, actor, place)
	if err != nil {
		return nil, err
	} else if targetID == 0 || targetID == source.Channel.ID {
		return nil, fault.BadField("webhook_channel_id", "Must be the id of another channel.")
	}
	name := []rune(source.Guild.Name + " #" + source.Channel.Name)
	follow := func(tx *events.Tx, target *access.Scope) error {
		// Followers are in many guilds, so no guild's lock guards their count.
		if _, err := tx.ExecContext(ctx, "SELECT pg_advisory_xact_lock(?)", source.Channel.ID); err != nil {
			return err
		}
		others, err := followersOf(ctx, tx, source.Channel.ID)
		if err != nil {
			return err
		}
		for _, follower = range others {
			if follower.ChannelID == targetID {
				return nil
			}
		}
		if len(others) >= maxFollowers {
			return ErrTooManyFollowers
		}
		follower = &models.ChannelWebhook{
			SourceID: source.Channel.ID, Name: string(name[:min(len(name), maxName)]), Avatar: source.Guild.Icon,
		}
		if err := insert(ctx, tx, target, follower); err != nil {
			return err
		}
		_, err = s.messages.Notify(ctx, tx, &target.Room, message.Notice{
			Type: models.ChannelFollowMessage, Author: actor.Author(), Content: follower.Name,
			Reference: &models.MessageReference{GuildID: source.Guild.ID, ChannelID: source.Channel.ID},
		})
		return err
	}
	err = s.access.Change(ctx, actor, access.InChannel(targetID), models.ManageWebhooks, follow)
	return follower, err
}

func followersOf(ctx context.Context, tx *events.Tx, sourceID models.ID) (rows []*models.ChannelWebhook, err error) {
	err = tx.NewSelect().Model(&rows).Where("source_id = ?", sourceID).Order("id").Scan(ctx)
	return rows, err
}

// Publish copies a message of an announcement channel to every follower, or to none.
func (s *Service) Publish(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID,
) (posted *message.Posted, err error) {
	scope, err := s.enterSource(ctx, actor, place)
	if err != nil {
		return nil, err
	}
	mark := func(m *models.Message) error {
		switch {
		case !m.VisibleTo(actor.ID):
			return message.ErrNotFound
		case !scope.Can(models.SendMessages) || m.Author.AccountID != actor.ID && !scope.Can(models.ManageMessages):
			return access.ErrMissingPermission
		case m.Flags.Has(models.Crossposted):
			return ErrPublished
		case m.Type.IsSystem() || m.Flags&(models.IsCrosspost|models.Ephemeral|models.Loading) != 0 ||
			m.Extra.Poll != nil:
			return message.ErrWrongType
		}
		m.Flags |= models.Crossposted
		return s.Limiter.Take(ctx, publishing, m.ChannelID.String()).Err()
	}
	err = s.Transact(ctx, func(tx *events.Tx) (err error) {
		if posted, err = s.messages.Rewrite(ctx, tx, &scope.Room, id, mark); err != nil {
			return err
		}
		if err := s.distribute(ctx, tx, posted.Message); err != nil {
			return err
		}
		if posted.Author.AccountID == actor.ID && !scope.Elevated {
			return nil
		}
		deed := models.AuditChange{Key: "message_published", New: json.RawMessage(strconv.Quote(id.String()))}
		return audit.Record(ctx, tx, scope, audit.Entry{
			Action: audit.ChannelUpdate, TargetID: scope.Channel.ID, Changes: []models.AuditChange{deed},
		})
	})
	return posted, err
}

func (s *Service) distribute(ctx context.Context, tx *events.Tx, source *models.Message) error {
	followers, err := followersOf(ctx, tx, source.ChannelID)
	if err != nil {
		return err
	}
	for _, follower := range followers {
		room, err := s.access.LoadRoom(ctx, tx, follower.ChannelID)
		if err != nil {
			return err
		}
		m := &models.Message{Author: follower.Author()}
		m.Extra.WebhookID = follower.ID
		m.Extra.Reference = &models.MessageReference{
			GuildID: source.GuildID, ChannelID: source.ChannelID, MessageID: source.ID,
		}
		mirror(m, source)
		if err := s.messages.Store(ctx, tx, &room, &message.Posted{Message: m}); err != nil {
			return err
		}
		record := &crosspost{source.ChannelID, source.ID, m.ChannelID, m.ID}
		if _, err := tx.NewInsert().Model(record).Exec(ctx); err != nil {
			return err
		}
	}
	return nil
}

// mirror gives a copy its source's body. A copy notifies nobody.
func mirror(m, source *models.Message) {
	const shared = models.SuppressEmbeds | models.VoiceMessage | models.ComponentsV2
	m.Flags = m.Flags&^shared | source.Flags&shared | models.IsCrosspost
	m.Content, m.Extra.NativeContent, m.Attachments = source.Content, source.Extra.NativeContent, source.Attachments
	m.Extra.Embeds, m.Extra.Stickers, m.Extra.Components = source.Extra.Embeds, source.Extra.Stickers, nil
	if source.Flags.Has(models.ComponentsV2) || !slices.ContainsFunc(source.Extra.Components, interactive) {
		m.Extra.Components = source.Extra.Components
	}
}

// FollowEdit brings the copies of a published message up to date.
func (s *Service) FollowEdit(ctx context.Context, tx *events.Tx, source *models.Message) error {
	return s.rewriteCopies(ctx, tx, source, func(m *models.Message) error {
		mirror(m, source)
		m.EditedAt = source.EditedAt
		return nil
	})
}

// FollowDelete empties the copies of a published message that is gone.
func (s *Service) FollowDelete(ctx context.Context, tx *events.Tx, source *models.Message) error {
	err := s.rewriteCopies(ctx, tx, source, func(m *models.Message) error {
		mirror(m, &models.Message{Content: deletedText})
		m.Flags |= models.SourceDeleted
		return nil
	})
	if err == nil {
		_, err = tx.NewDelete().Model((*crosspost)(nil)).Where(copiesOf, source.ChannelID, source.ID).Exec(ctx)
	}
	return err
}

const copiesOf = "source_channel_id = ? AND source_id = ?"

func (s *Service) rewriteCopies(
	ctx context.Context, tx *events.Tx, source *models.Message, change func(*models.Message) error,
) error {
	var copies []crosspost
	err := tx.NewSelect().Model(&copies).Where(copiesOf, source.ChannelID, source.ID).Order("message_id").Scan(ctx)
	if err != nil {
		return err
	}
	for _, copied := range copies {
		room, err := s.access.LoadRoom(ctx, tx, copied.ChannelID)
		if err == nil {
			_, err = s.messages.Rewrite(ctx, tx, &room, copied.MessageID, change)
		}
		if err != nil && !errors.Is(err, message.ErrNotFound) && !errors.Is(err, access.ErrChannelNotFound) {
			return err
		}
	}
	return nil
}
