// Package message holds the rules for messages, wherever they are sent and through whichever door.
package message

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const maxContent = 4000

// Created announces a new message.
var Created = events.Define[Posted]("message.created")

// Posted is a message with what listeners need beside it.
type Posted struct {
	*models.Message
	// Member is the author's membership, without its account, and nil outside a guild.
	Member *models.Member `json:",omitempty"`
}

// Service manages messages.
type Service struct {
	*platform.Platform
	Access *access.Service

	writer writer
}

// Draft is a message to send.
type Draft struct {
	Content string
	Nonce   string
}

// Send stores and announces a message. Sending a nonce again returns the message that it made the first time.
func (s *Service) Send(ctx context.Context, actor account.Actor, place access.Place, draft Draft) (*Posted, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.SendMessages)
	if err != nil {
		return nil, err
	}
	var check fault.Check
	if check.Length("content", draft.Content, 1, maxContent); check.Err() != nil {
		return nil, check.Err()
	}
	posted := &Posted{Message: &models.Message{
		ChannelID: scope.Channel.ID, GuildID: scope.Channel.GuildID, Author: actor.Author(),
		Content: draft.Content, Nonce: draft.Nonce,
	}}
	if scope.Member != nil {
		posted.Member = new(*scope.Member)
		posted.Member.Account = nil
	}
	err = s.write(ctx, posted, scope.Audience())
	if database.Violates(err, "messages_nonce") {
		err = s.DB.NewSelect().Model(posted.Message).
			Where("channel_id = ? AND author_account_id = ? AND nonce = ?", posted.ChannelID, actor.ID, draft.Nonce).
			Scan(ctx)
	}
	return posted, err
}
