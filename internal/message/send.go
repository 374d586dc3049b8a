package message

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/models"
)

// nonceLifetime is how long a Discord nonce is enforced. A native one lasts as long as its message.
const nonceLifetime = 5 * time.Minute

// Send stores and announces a message. Sending a nonce again returns the message that it made the first time.
func (s *Service) Send(ctx context.Context, actor account.Actor, place access.Place, draft Draft) (*Posted, error) {
	scope, err := s.enterToSend(ctx, actor, place)
	if err != nil {
		return nil, err
	}
	posted, err := s.send(ctx, scope, draft)
	if err == nil || draft.Nonce == "" {
		return posted, err
	}
	// A retry can also meet a refusal that the first try did not, such as slow mode.
	if _, refused := errors.AsType[*fault.Error](err); !refused && !database.Violates(err, "messages_nonce") {
		return nil, err
	}
	first, lookupErr := s.sentWith(ctx, scope, draft)
	if errors.Is(lookupErr, ErrNotFound) {
		return nil, err
	}
	return first, lookupErr
}

func (s *Service) enterToSend(ctx context.Context, actor account.Actor, place access.Place) (*access.Scope, error) {
	scope, err := s.enter(ctx, actor, place, 0)
	switch {
	case err != nil:
		return nil, err
	case !scope.Channel.Type.HoldsMessages():
		return nil, ErrNotTextChannel
	case scope.Channel.Type.IsThread():
		return scope, cmp.Or(scope.Require(models.SendMessagesInThreads), requireUnlocked(scope))
	}
	return scope, scope.Require(models.SendMessages)
}

func (s *Service) send(ctx context.Context, scope *access.Scope, draft Draft) (*Posted, error) {
	posted, err := s.Compose(ctx, scope, draft)
	if err != nil {
		return nil, err
	}
	refund, err := s.takeTurn(ctx, scope)
	if err == nil {
		if err = s.deliver(ctx, &scope.Room, posted); err != nil {
			refund()
		}
	}
	if err != nil {
		s.Discard(ctx, posted)
		return nil, err
	}
	return posted, nil
}

// sentWith returns the message that holds the draft's nonce. If that nonce has lapsed, the draft is sent in its place.
func (s *Service) sentWith(ctx context.Context, scope *access.Scope, draft Draft) (*Posted, error) {
	first := &Posted{Message: &models.Message{}, Echo: draft.Echo}
	err := s.DB.NewSelect().Model(first.Message).
		Where("channel_id = ? AND author_account_id = ? AND nonce = ?", scope.Channel.ID, scope.Actor.ID, draft.Nonce).
		Scan(ctx)
	if err != nil {
		return nil, database.Missing(err, ErrNotFound)
	}
	if draft.Dialect == Native || time.Since(first.ID.Time()) < nonceLifetime {
		return first, s.complete(ctx, s.DB, scope.Actor.ID, first)
	}
	if _, err := s.DB.NewUpdate().Model(first.Message).Set("nonce = NULL").WherePK().Exec(ctx); err != nil {
		return nil, err
	}
	return s.Send(ctx, scope.Actor, access.InChannel(scope.Channel.ID), draft)
}

// takeTurn enforces slow mode, which as on Discord does not hold for bots. refund gives the turn back.
func (s *Service) takeTurn(ctx context.Context, scope *access.Scope) (refund func(), err error) {
	const exempting = models.BypassSlowmode | models.ManageMessages | models.ManageChannels
	seconds := scope.Channel.SlowMode
	if seconds == 0 || scope.Actor.IsAgent() || scope.Permissions&exempting != 0 {
		return func() {}, nil
	}
	// The interval is in the name, so that a new one applies at once.
	bucket := ratelimit.Bucket{
		Name: "slow-mode-" + strconv.Itoa(seconds), Limit: 1, Window: time.Duration(seconds) * time.Second,
	}
	caller := scope.Channel.ID.String() + ":" + scope.Actor.ID.String()
	if usage := s.Limiter.Enforce(ctx, bucket, caller); usage.Err() != nil {
		return nil, ErrSlowMode.After(usage.ResetIn)
	}
	return func() { s.Limiter.Forget(ctx, bucket, caller) }, nil
}

// Post sends a message for a webhook or an interaction: ComposeAs, then Store.
func (s *Service) Post(ctx context.Context, room *access.Room, sender Sender, draft Draft) (*Posted, error) {
	if !room.Channel.Type.HoldsMessages() {
		return nil, ErrNotTextChannel
	}
	posted, err := s.ComposeAs(ctx, room, sender, draft)
	if err != nil {
		return nil, err
	}
	if err := s.deliver(ctx, room, posted); err != nil {
		s.Discard(ctx, posted)
		return nil, err
	}
	return posted, nil
}

// deliver stores a message in a shared batch, unless more than its row must commit.
func (s *Service) deliver(ctx context.Context, room *access.Room, posted *Posted) (err error) {
	if room.Channel.Type.IsThread() || posted.Extra.Poll != nil || len(posted.Attachments)+len(posted.along) > 0 {
		err = s.Transact(ctx, func(tx *events.Tx) error { return s.Store(ctx, tx, room, posted) })
	} else {
		posted.ChannelType = room.Channel.Type
		err = s.write(ctx, posted, audience(room, posted.Message))
	}
	if database.IsOrphan(err) {
		return access.ErrChannelNotFound
	}
	return err
}

// Store inserts and announces a message in the room, which need not be the one that it was composed for: a forum
// post is composed before its thread exists. The message gets an id unless it has one.
func (s *Service) Store(ctx context.Context, tx *events.Tx, room *access.Room, posted *Posted) error {
	m := posted.Message
	m.ChannelID, m.GuildID, posted.ChannelType = room.Channel.ID, room.Channel.GuildID, room.Channel.Type
	if m.ID == 0 {
		m.ID = tx.NextID()
	}
	if room.Channel.Type.IsThread() && m.RecipientID == 0 && s.EnterThread != nil {
		if err := s.EnterThread(ctx, tx, room, m); err != nil {
			return err
		}
	}
	if _, err := tx.NewInsert().Model(m).Returning("NULL").Exec(ctx); err != nil {
		return err
	}
	if err := media.Hold(ctx, tx, m.Attachments); err != nil {
		return err
	}
	if err := schedulePoll(ctx, tx, m); err != nil {
		return err
	}
	Created.Emit(tx, audience(room, m), *posted)
	for _, step := range posted.along {
		if err := step(ctx, tx, m); err != nil {
			return err
		}
	}
	return nil
}

// Notice is a system message.
type Notice struct {
	Type models.MessageType
	// Author is who did what the message tells of.
	Author models.Author
	// Content is a name or a topic, as the type needs. It mentions nobody.
	Content   string
	Mentions  []models.Author
	Embeds    []models.Embed
	Reference *models.MessageReference
}

// Notify stores and announces a system message.
func (s *Service) Notify(ctx context.Context, tx *events.Tx, room *access.Room, notice Notice) (*Posted, error) {
	posted := &Posted{Message: &models.Message{
		ChannelID: room.Channel.ID, GuildID: room.Channel.GuildID,
		Type: notice.Type, Author: notice.Author, Content: notice.Content,
		Extra: models.MessageExtra{
			Mentions: models.Mentions{Users: notice.Mentions}, Embeds: notice.Embeds, Reference: notice.Reference,
		},
	}}
	if err := s.completeEvent(ctx, tx, posted); err != nil {
		return nil, err
	}
	return posted, s.Store(ctx, tx, room, posted)
}
