package guild

import (
	"cmp"
	"context"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

const widgetMembers = 100

// ErrWidgetDisabled refuses a look at a guild that has not chosen to be seen.
var ErrWidgetDisabled = fault.New(fault.Forbidden, "widget_disabled", "Widget Disabled")

// WidgetLimit counts looks at widgets, which need no account.
var WidgetLimit = ratelimit.Bucket{Name: "widget", Limit: 120, Window: time.Minute}

// WidgetSettings returns the guild to those who may change its widget.
func (s *Service) WidgetSettings(ctx context.Context, actor account.Actor, place access.Place) (*models.Guild, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.ManageGuild)
	if err != nil {
		return nil, err
	}
	return scope.Guild.Guild, nil
}

// EditWidget switches the widget on or off, or changes the channel that its invite leads to.
func (s *Service) EditWidget(
	ctx context.Context, actor account.Actor, place access.Place, enabled *bool, channelID models.Optional[models.ID],
) (changed *models.Guild, err error) {
	err = s.Access.Change(ctx, actor, place, models.ManageGuild, func(tx *events.Tx, scope *access.Scope) error {
		changed = new(*scope.Guild.Guild)
		changed.WidgetEnabled = *cmp.Or(enabled, &changed.WidgetEnabled)
		if id := channelID.Value; id != 0 &&
			(!scope.CanIn(id, 0) || scope.Guild.Channel(id).Type == models.CategoryChannel) {
			return fault.BadField("channel_id", "Must be a channel of this guild.")
		}
		channelID.Apply(&changed.WidgetChannelID)
		if _, err := s.Save(ctx, tx, scope, changed); err != nil {
			return err
		}
		return renewWidgetInvite(ctx, tx, scope, changed)
	})
	return changed, err
}

// renewWidgetInvite leaves the guild with the one invite that its widget calls for, or with none.
func renewWidgetInvite(ctx context.Context, tx *events.Tx, scope *access.Scope, g *models.Guild) error {
	current, err := widgetInvite(ctx, tx, g.ID)
	wanted := g.WidgetEnabled && g.WidgetChannelID != 0
	if err != nil || wanted && current.ChannelID == g.WidgetChannelID {
		return err
	}
	if current.Code != "" {
		InviteDeleted.Emit(tx, inviteKeepers(scope.Guild, current), *invitation(scope.Guild, current))
		_, err = tx.NewDelete().Model(current).WherePK().Exec(ctx)
	}
	if err != nil || !wanted {
		return err
	}
	invite := &models.Invite{
		Code: seal.Random(inviteCodeLength), GuildID: g.ID, ChannelID: g.WidgetChannelID, ForWidget: true,
		CreatedAt: time.Now().Truncate(time.Microsecond),
	}
	InviteCreated.Emit(tx, inviteKeepers(scope.Guild, invite), *invitation(scope.Guild, invite))
	_, err = tx.NewInsert().Model(invite).Exec(ctx)
	return err
}

// widgetInvite returns an empty invite if there is none.
func widgetInvite(ctx context.Context, db bun.IDB, guildID models.ID) (*models.Invite, error) {
	invite := &models.Invite{}
	err := db.NewSelect().Model(invite).Where("guild_id = ? AND for_widget", guildID).Scan(ctx)
	return invite, database.Missing(err, nil)
}

// Widget is what a guild shows to anyone.
type Widget struct {
	Guild   *models.Guild
	Present int
	// InviteCode is empty if the widget has no channel.
	InviteCode string
	// Channels holds the voice channels that everyone can see.
	Channels []*models.Channel
	Members  []WidgetMember
}

// WidgetMember is a member who is present, without their id.
type WidgetMember struct{ Name, Status string }

// Widget returns a guild's widget to anyone, if it is switched on.
func (s *Service) Widget(ctx context.Context, guildID models.ID) (*Widget, error) {
	g, err := s.Access.Guild(ctx, guildID)
	if err != nil {
		return nil, err
	} else if !g.WidgetEnabled {
		return nil, ErrWidgetDisabled
	}
	counts, err := s.Count(ctx, guildID)
	if err != nil {
		return nil, err
	}
	invite, err := widgetInvite(ctx, s.DB, guildID)
	if err != nil {
		return nil, err
	}
	widget := &Widget{Guild: g.Guild, Present: counts.Present, InviteCode: invite.Code}
	for _, channel := range g.Channels {
		if channel.Type.IsVoice() && g.IsOpen(channel) {
			widget.Channels = append(widget.Channels, channel)
		}
	}
	var present []struct {
		AccountID        models.ID
		Nickname, Status string
	}
	err = s.DB.NewRaw(`SELECT account_id, nickname, status FROM members JOIN presences USING (account_id)
		WHERE guild_id = ? AND status <> 'offline' ORDER BY account_id LIMIT ?`, guildID, widgetMembers).Scan(ctx, &present)
	if err != nil {
		return nil, err
	}
	var ids []models.ID
	for _, member := range present {
		ids = append(ids, member.AccountID)
	}
	accounts, err := s.Accounts.ByIDs(ctx, ids)
	for _, member := range present {
		if found := accounts[member.AccountID]; found != nil {
			widget.Members = append(widget.Members, WidgetMember{
				cmp.Or(member.Nickname, found.DisplayName()), member.Status,
			})
		}
	}
	return widget, err
}
