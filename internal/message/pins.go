package message

import (
	"context"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// MaxPins is how many messages one channel can have pinned.
	MaxPins = 250
	pinPage = 50
)

// ErrTooManyPins refuses a pin that a channel has no room for.
var ErrTooManyPins = fault.New(fault.Invalid, "too_many_pins", "A channel may have 250 pins at most.")

// PinsChanged announces that a message was pinned or unpinned.
var PinsChanged = events.Define[PinState]("message.pins_changed")

// PinState is when a channel's newest pin was made, if it has one.
type PinState struct {
	GuildID   models.ID `json:",omitzero"`
	ChannelID models.ID
	LastPinAt time.Time `json:",omitzero"`
}

// SetPinned pins or unpins a message. Doing either again changes nothing.
func (s *Service) SetPinned(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, pin bool,
) error {
	scope, err := s.enterToChange(ctx, actor, place, 0)
	if err != nil {
		return err
	}
	// Discord split PinMessages off ManageMessages, and the native API never did.
	if !scope.Can(models.PinMessages) && !scope.Can(models.ManageMessages) {
		return access.ErrMissingPermission
	}
	return s.alter(ctx, scope, id, func(tx *events.Tx, m *models.Message) error {
		switch {
		case m.Type.IsSystem():
			return ErrSystem
		case m.RecipientID != 0:
			return ErrWrongType
		case pin != m.PinnedAt.IsZero():
			return nil
		}
		if err := s.movePin(ctx, tx, &scope.Room, m, pin); err != nil {
			return err
		}
		action := audit.MessageUnpin
		if pin {
			action = audit.MessagePin
			notice := Notice{Type: models.PinMessage, Author: actor.Author(), Reference: pointAt(m)}
			if _, err := s.Notify(ctx, tx, &scope.Room, notice); err != nil {
				return err
			}
		}
		return audit.Record(ctx, tx, scope, audit.Entry{
			Action: action, TargetID: m.Author.AccountID,
			Options: map[string]string{"channel_id": m.ChannelID.String(), "message_id": id.String()},
		})
	})
}

func (s *Service) movePin(ctx context.Context, tx *events.Tx, room *access.Room, m *models.Message, pin bool) error {
	// Pins take turns, so that their count holds. Nothing cached changes, so this is not access.LockChannel.
	if _, err := tx.ExecContext(ctx, "SELECT FROM channels WHERE id = ? FOR NO KEY UPDATE", m.ChannelID); err != nil {
		return err
	}
	var others int
	var last bun.NullTime
	err := tx.NewRaw(`SELECT count(*), max(pinned_at) FROM messages
		WHERE channel_id = ? AND pinned_at IS NOT NULL AND id <> ?`, m.ChannelID, m.ID).Scan(ctx, &others, &last)
	if err != nil {
		return err
	} else if pin && others >= MaxPins {
		return ErrTooManyPins
	}
	if m.PinnedAt = (time.Time{}); pin {
		m.PinnedAt = now()
		last.Time = m.PinnedAt
	}
	_, err = s.save(ctx, tx, room, m)
	PinsChanged.Emit(tx, room.Audience(), PinState{GuildID: m.GuildID, ChannelID: m.ChannelID, LastPinAt: last.Time})
	return err
}

// PinPage is part of a channel's pins, newest first.
type PinPage struct {
	Messages []*Posted
	More     bool
}

// Pins returns up to limit of the messages that were pinned before a time, or with the zero time ever.
func (s *Service) Pins(
	ctx context.Context, actor account.Actor, place access.Place, before time.Time, limit *int,
) (PinPage, error) {
	scope, err := s.enter(ctx, actor, place, 0)
	if err != nil {
		return PinPage{}, err
	}
	size, err := pageSize(limit, pinPage, MaxPins)
	if err != nil || !scope.Can(models.ReadMessageHistory) {
		return PinPage{}, err
	}
	var rows []*models.Message
	query := s.DB.NewSelect().Model(&rows).Where("channel_id = ? AND pinned_at IS NOT NULL", scope.Channel.ID)
	if !before.IsZero() {
		query.Where("pinned_at < ?", before)
	}
	if err := query.Order("pinned_at DESC").Limit(int64(size + 1)).Scan(ctx); err != nil {
		return PinPage{}, err
	}
	posts, err := s.present(ctx, actor.ID, rows[:min(len(rows), size)])
	return PinPage{Messages: posts, More: len(rows) > size}, err
}
