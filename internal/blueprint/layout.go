package blueprint

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/models"
)

// plainer gives, for each type that Discord's templates lack, the nearest that they have.
var plainer = map[models.ChannelType]models.ChannelType{
	models.AnnouncementChannel: models.TextChannel, models.StageChannel: models.VoiceChannel,
	models.MediaChannel: models.ForumChannel,
}

// maxVoiceUsers is the highest limit of a voice channel, which a stage's may pass.
const maxVoiceUsers = 99

// layoutOf takes what the actor can see of the guild, without anything that names a member, a bot or a picture.
func layoutOf(scope *access.Scope) models.Layout {
	g := scope.Guild
	layout := models.Layout{Guild: models.Guild{
		Name: g.Name, Description: g.Description, Locale: g.Locale, VerificationLevel: g.VerificationLevel,
		DefaultNotifications: g.DefaultNotifications, ContentFilter: g.ContentFilter, AFKTimeout: g.AFKTimeout,
		SystemChannelFlags: g.SystemChannelFlags, AFKChannelID: g.AFKChannelID, SystemChannelID: g.SystemChannelID,
	}}
	for _, role := range g.Roles {
		if !role.Managed() {
			layout.Roles = append(layout.Roles, *role)
		}
	}
	for _, visible := range scope.VisibleChannels() {
		c := *visible
		if kind, lacking := plainer[c.Type]; lacking {
			c.Type, c.UserLimit, c.Flags = kind, min(c.UserLimit, maxVoiceUsers), c.Flags&models.RequireTag
		}
		layout.Channels = append(layout.Channels, c)
	}
	var last models.ID
	return renumber(layout, 0, func() models.ID { last++; return last })
}

// renumber returns a copy of a layout for another guild, with ids from next. What it cannot carry over is left out.
func renumber(from models.Layout, guildID models.ID, next func() models.ID) models.Layout {
	to := models.Layout{Guild: from.Guild}
	roleIDs, channelIDs := map[models.ID]models.ID{}, map[models.ID]models.ID{}
	for position, role := range from.Roles {
		id := guildID
		if position > 0 {
			id = next()
		}
		roleIDs[role.ID] = id
		role.ID, role.GuildID, role.Position, role.Icon = id, guildID, position, ""
		to.Roles = append(to.Roles, role)
	}
	for _, c := range from.Channels {
		channelIDs[c.ID] = next()
	}
	for _, old := range from.Channels {
		c := old
		c.ID, c.GuildID, c.ParentID, c.Overwrites, c.Tags = channelIDs[c.ID], guildID, channelIDs[c.ParentID], nil, nil
		for _, overwrite := range old.Overwrites {
			if id, kept := roleIDs[overwrite.ID]; kept {
				overwrite.ID = id
				c.Overwrites = append(c.Overwrites, overwrite)
			}
		}
		for _, tag := range old.Tags {
			tag.ID, tag.EmojiID = next(), 0
			c.Tags = append(c.Tags, tag)
		}
		if c.DefaultReaction != nil && c.DefaultReaction.EmojiID != 0 {
			c.DefaultReaction = nil
		}
		to.Channels = append(to.Channels, c)
	}
	to.Guild.ID = guildID
	to.Guild.AFKChannelID = channelIDs[from.Guild.AFKChannelID]
	to.Guild.SystemChannelID = channelIDs[from.Guild.SystemChannelID]
	return to
}

// Build makes a guild from a template, owned by the actor.
func (s *Service) Build(
	ctx context.Context, actor account.Actor, code string, settings guild.Patch,
) (*guild.State, error) {
	t, err := s.Get(ctx, code)
	if err != nil {
		return nil, err
	}
	layout := renumber(t.Layout, s.IDs.Next(), s.IDs.Next)
	return s.Guilds.CreateFrom(ctx, actor, layout, settings, func(tx *events.Tx) error {
		return database.Changed(ErrNotFound)(tx.ExecContext(ctx,
			"UPDATE templates SET uses = uses + 1 WHERE code = ?", code))
	})
}
