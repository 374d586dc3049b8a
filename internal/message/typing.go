package message

import (
	"context"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

// StartedTyping announces that someone is writing.
var StartedTyping = events.Define[Typist]("message.typing")

// Typist is who is writing, and where.
type Typist struct {
	GuildID   models.ID `json:",omitzero"`
	ChannelID models.ID
	Author    models.Author
	Member    *models.Member `json:",omitempty"`
	At        time.Time
}

// Typing tells a room that the actor, who must be able to send there, is writing.
func (s *Service) Typing(ctx context.Context, actor account.Actor, place access.Place) error {
	scope, err := s.enterToSend(ctx, actor, place)
	if err != nil {
		return err
	}
	author, err := s.face(ctx, scope, &Draft{})
	if err != nil {
		return err
	}
	return StartedTyping.Announce(ctx, s.Events, scope.Audience(), Typist{
		GuildID: scope.Channel.GuildID, ChannelID: scope.Channel.ID, Author: author, Member: scope.Member, At: now(),
	})
}
