// Package conversation holds the rules for DMs and groups.
//
// A conversation that this package returns or announces has every participant among its Recipients, the reader too.
package conversation

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const maxListed = 500

// Errors about conversations.
var (
	ErrSelf              = fault.New(fault.Invalid, "cannot_dm_self", "You cannot open a DM with yourself.")
	ErrRecipientNotFound = fault.New(fault.NotFound, "recipient_not_found", "There is no such recipient.")
)

// Events about conversations.
var (
	// Created goes to those who are new to a conversation.
	Created = events.Define[models.Channel]("conversation.created")
	Updated = events.Define[models.Channel]("conversation.updated")
	// Removed goes to the one who is no longer in it, and Closed to one who has put a DM away.
	Removed = events.Define[models.Channel]("conversation.removed")
	Closed  = events.Define[models.Channel]("conversation.closed")
)

// Service manages conversations.
type Service struct {
	*platform.Platform
	Access     *access.Service
	Identities *identity.Service
	// PermitDM, if set, may refuse a new DM.
	PermitDM func(ctx context.Context, openerID, recipientID models.ID) error
	// OnRemove run in the transaction that takes an account out of a conversation.
	OnRemove []func(ctx context.Context, tx *events.Tx, conversation *models.Channel, accountID models.ID) error
}

// Open returns the actor's DM with an account, and whether this call made it. Each of the actor's identities has a
// lane of its own.
func (s *Service) Open(
	ctx context.Context, actor account.Actor, recipientID, identityID models.ID,
) (dm *models.Channel, fresh bool, err error) {
	switch recipientID {
	case 0:
		return nil, false, fault.BadField("recipient_id", "This field is required")
	case actor.ID:
		return nil, false, ErrSelf
	}
	dm = &models.Channel{ID: s.IDs.Next(), Type: models.DMChannel}
	dm.PairKey = fmt.Sprintf("%d %d", min(actor.ID, recipientID), max(actor.ID, recipientID))
	if identityID != 0 && identityID != actor.ID {
		if _, _, err := s.Identities.Resolve(ctx, actor, identityID, ""); err != nil {
			return nil, false, err
		}
		dm.LaneAccountID, dm.LaneIdentityID = actor.ID, identityID
		dm.PairKey += " " + identityID.String()
	}
	if found, err := s.reopen(ctx, actor, dm.PairKey); !errors.Is(err, sql.ErrNoRows) {
		return found, false, err
	}
	if s.PermitDM != nil {
		if err := s.PermitDM(ctx, actor.ID, recipientID); err != nil {
			return nil, false, err
		}
	}
	created, err := s.create(ctx, dm, []models.ID{actor.ID, recipientID})
	if database.Violates(err, "channels_pair_key_key") {
		created, err = s.reopen(ctx, actor, dm.PairKey)
		return created, false, err
	}
	return created, true, err
}

func (s *Service) reopen(ctx context.Context, actor account.Actor, pairKey string) (*models.Channel, error) {
	dm := new(models.Channel)
	if err := s.DB.NewSelect().Model(dm).Where("pair_key = ?", pairKey).Scan(ctx); err != nil {
		return nil, err
	}
	_, err := s.DB.ExecContext(ctx,
		"UPDATE participants SET closed_after = 0 WHERE channel_id = ? AND account_id = ? AND closed_after <> 0",
		dm.ID, actor.ID)
	if err != nil {
		return nil, err
	}
	return channel.DescribeOne(ctx, s.DB, 0, dm)
}

func (s *Service) create(ctx context.Context, c *models.Channel, ids []models.ID) (created *models.Channel, err error) {
	err = s.Transact(ctx, func(tx *events.Tx) error {
		if _, err := tx.NewInsert().Model(c).Exec(ctx); err != nil {
			return err
		}
		if err := enrol(ctx, tx, c.ID, ids...); err != nil {
			return err
		}
		created, err = announce(ctx, tx, Created, c, ids)
		return err
	})
	return created, err
}

func enrol(ctx context.Context, tx *events.Tx, channelID models.ID, accountIDs ...models.ID) error {
	rows := shape.List(accountIDs, func(id models.ID) models.Participant {
		return models.Participant{ChannelID: channelID, AccountID: id}
	})
	_, err := tx.NewInsert().Model(&rows).Exec(ctx)
	if database.IsOrphan(err) {
		return ErrRecipientNotFound
	}
	return err
}

func announce(
	ctx context.Context, tx *events.Tx, kind events.Kind[models.Channel], c *models.Channel, to []models.ID,
) (*models.Channel, error) {
	described, err := channel.DescribeOne(ctx, tx, 0, c)
	kind.Emit(tx, events.Audience{ChannelID: c.ID, Accounts: to}, *described)
	return described, err
}

// Get returns a conversation that the actor is in.
func (s *Service) Get(ctx context.Context, actor account.Actor, id models.ID) (*models.Channel, error) {
	scope, err := s.Access.Enter(ctx, actor, access.InConversation(id), 0)
	if err != nil {
		return nil, err
	}
	return channel.DescribeOne(ctx, s.DB, 0, scope.Channel)
}

// List returns the actor's conversations, most recently active first. A page ends where the next begins: before the
// id of the last one's last message, or its own id if it has none.
func (s *Service) List(
	ctx context.Context, actor account.Actor, before models.ID, limit int,
) ([]*models.Channel, error) {
	var check fault.Check
	if check.Range("limit", limit, 0, maxListed); check.Err() != nil {
		return nil, check.Err()
	}
	var found []*models.Channel
	err := s.DB.NewSelect().Model(&found).
		Join("JOIN participants p ON p.channel_id = channel.id AND p.account_id = ?", actor.ID).
		Join("CROSS JOIN LATERAL (SELECT coalesce("+channel.LastMessage+", channel.id) AS id OFFSET 0) AS activity").
		Where("channel.guild_id IS NULL AND activity.id > p.closed_after AND activity.id < ?",
			cmp.Or(before, math.MaxInt64)).
		OrderExpr("activity.id DESC").Limit(int64(cmp.Or(limit, maxListed))).Scan(ctx)
	if err != nil {
		return nil, err
	}
	return channel.Describe(ctx, s.DB, 0, found)
}

// Close leaves a group, or takes a DM off the actor's list until it is opened or written in again.
func (s *Service) Close(ctx context.Context, actor account.Actor, id models.ID) (closed *models.Channel, err error) {
	err = s.Access.Change(ctx, actor, access.InConversation(id), 0, func(tx *events.Tx, scope *access.Scope) error {
		if scope.Channel.Type == models.GroupChannel {
			closed, err = s.remove(ctx, tx, scope.Channel, actor.ID)
			return err
		}
		if closed, err = announce(ctx, tx, Closed, scope.Channel, []models.ID{actor.ID}); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, "UPDATE participants SET closed_after = ? WHERE channel_id = ? AND account_id = ?",
			max(id, closed.LastMessageID), id, actor.ID)
		return err
	})
	return closed, err
}
