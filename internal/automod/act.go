package automod

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Execution tells that one action of a rule was carried out. It has Discord's field names.
type Execution struct {
	GuildID   models.ID             `json:"guild_id"`
	Action    models.AutomodAction  `json:"action"`
	RuleID    models.ID             `json:"rule_id"`
	Trigger   models.AutomodTrigger `json:"rule_trigger_type"`
	UserID    models.ID             `json:"user_id"`
	ChannelID models.ID             `json:"channel_id"`
	// MessageID is absent for a message that was never stored.
	MessageID      models.ID `json:"message_id,omitzero"`
	AlertID        models.ID `json:"alert_system_message_id,omitzero"`
	Content        string    `json:"content"`
	MatchedKeyword *string   `json:"matched_keyword"`
	MatchedContent *string   `json:"matched_content"`
}

// offence is something that a member wrote, with the rules that it broke.
type offence struct {
	scope     *access.Scope
	author    models.Author
	content   string
	messageID models.ID
	hits      []hit
}

type hit struct {
	rule *models.AutomodRule
	match
}

// refusal returns nil unless a rule blocks.
func (o *offence) refusal(blocked *fault.Error) error {
	for _, hit := range o.hits {
		for _, action := range hit.rule.Settings.Actions {
			if action.Type == models.BlockAction {
				return blocked.Saying("%s", cmp.Or(action.Metadata.CustomMessage, blocked.Message))
			}
		}
	}
	return nil
}

// settle acts on an offence that has no message's transaction to join.
func (s *Service) settle(ctx context.Context, o *offence) error {
	return s.Transact(ctx, func(tx *events.Tx) error { return s.act(ctx, tx, o) })
}

func (s *Service) act(ctx context.Context, tx *events.Tx, o *offence) error {
	for _, hit := range o.hits {
		for _, action := range hit.rule.Settings.Actions {
			if err := s.execute(ctx, tx, o, hit, action); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Service) execute(
	ctx context.Context, tx *events.Tx, o *offence, h hit, action models.AutomodAction,
) (err error) {
	// The offender's own audit reason has no place in what is logged about them.
	scope := &access.Scope{Room: o.scope.Room, Actor: account.Actor{Account: o.scope.Actor.Account}}
	done := Execution{
		GuildID: scope.Guild.ID, Action: action, RuleID: h.rule.ID, Trigger: h.rule.Settings.Trigger,
		UserID: scope.Actor.ID, ChannelID: scope.Channel.ID, MessageID: o.messageID, Content: o.content,
		MatchedKeyword: shape.OrNull(h.keyword), MatchedContent: shape.OrNull(h.content),
	}
	var logged models.AuditAction
	switch action.Type {
	case models.BlockAction:
		logged = audit.AutomodBlockMessage
	case models.AlertAction:
		room := &access.Room{Guild: scope.Guild, Channel: scope.Guild.Channel(action.Metadata.ChannelID)}
		if room.Channel == nil {
			return nil
		}
		logged = audit.AutomodFlagToChannel
		done.AlertID, err = s.alert(ctx, tx, room, o, h)
	case models.TimeoutAction:
		logged = audit.AutomodUserCommunicationDisabled
		err = timeOut(ctx, tx, scope, time.Duration(action.Metadata.Seconds)*time.Second)
	}
	if err != nil {
		return err
	}
	Executed.Emit(tx, managers(scope), done)
	return audit.Record(ctx, tx, scope, audit.Entry{Action: logged, TargetID: done.UserID, Options: map[string]string{
		"auto_moderation_rule_name":         h.rule.Settings.Name,
		"auto_moderation_rule_trigger_type": strconv.Itoa(int(done.Trigger)),
		"channel_id":                        done.ChannelID.String(),
	}})
}

func (s *Service) alert(ctx context.Context, tx *events.Tx, room *access.Room, o *offence, h hit) (models.ID, error) {
	fields := []models.EmbedField{
		{Name: "rule_name", Value: h.rule.Settings.Name}, {Name: "channel_id", Value: o.scope.Channel.ID.String()},
	}
	if h.keyword != "" {
		fields = append(fields, models.EmbedField{Name: "keyword", Value: h.keyword},
			models.EmbedField{Name: "keyword_matched_content", Value: h.content})
	}
	if o.messageID != 0 {
		fields = append(fields, models.EmbedField{Name: "flagged_message_id", Value: o.messageID.String()})
	}
	posted, err := s.messages.Notify(ctx, tx, room, message.Notice{
		Type: models.AutomodMessage, Author: o.author,
		Embeds: []models.Embed{{Type: "auto_moderation_message", Description: o.content, Fields: fields}},
	})
	if err != nil {
		return 0, err
	}
	return posted.ID, nil
}

// timeOut never shortens a timeout that is in force.
func timeOut(ctx context.Context, tx *events.Tx, scope *access.Scope, length time.Duration) error {
	if err := access.LockGuild(ctx, tx, scope.Guild.ID); err != nil {
		return err
	}
	until := time.Now().Add(length).UTC().Truncate(time.Microsecond)
	member, err := access.LoadMember(ctx, tx, scope.Guild.ID, scope.Actor.ID)
	if err != nil || member.TimeoutUntil.After(until) {
		return err
	}
	member.TimeoutUntil = until
	guild.MemberUpdated.Emit(tx, events.ToGuild(member.GuildID), *member)
	_, err = tx.NewUpdate().Model(member).Column("timeout_until").WherePK().Exec(ctx)
	return err
}
