package view

import (
	"cmp"
	"fmt"

	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Guild is a guild's own settings.
type Guild struct {
	ID                 models.ID `json:"id"`
	Name               string    `json:"name"`
	OwnerID            models.ID `json:"ownerId"`
	Description        *string   `json:"description"`
	IconURL            *string   `json:"iconUrl"`
	BannerURL          *string   `json:"bannerUrl"`
	SystemChannelID    models.ID `json:"systemChannelId"`
	InvitesPausedUntil *int64    `json:"invitesPausedUntil"`
	CreatedAt          int64     `json:"createdAt"`
}

// Role is a role.
type Role struct {
	ID          models.ID                `json:"id"`
	GuildID     models.ID                `json:"guildId"`
	Name        string                   `json:"name"`
	Permissions models.NativePermissions `json:"permissions"`
	Position    int                      `json:"position"`
	Color       *string                  `json:"color"`
	Hoist       bool                     `json:"hoist"`
	Mentionable bool                     `json:"mentionable"`
	Managed     bool                     `json:"managed"`
	IsEveryone  bool                     `json:"isEveryone"`
}

// Member is a membership.
type Member struct {
	GuildID      models.ID   `json:"guildId"`
	AccountID    models.ID   `json:"accountId"`
	Nickname     *string     `json:"nickname"`
	RoleIDs      []models.ID `json:"roleIds"`
	JoinedAt     int64       `json:"joinedAt"`
	TimeoutUntil *int64      `json:"timeoutUntil"`
	Profile      *Nameplate  `json:"profile,omitempty"`
}

// Nameplate is enough of an account to show it in a list.
type Nameplate struct {
	ID          models.ID          `json:"id"`
	Type        models.AccountType `json:"type"`
	Handle      *string            `json:"handle"`
	DisplayName string             `json:"displayName"`
	AvatarURL   *string            `json:"avatarUrl"`
	Color       *string            `json:"color"`
}

// Emote is a guild's custom emoji.
type Emote struct {
	ID       models.ID   `json:"id"`
	GuildID  models.ID   `json:"guildId"`
	Name     string      `json:"name"`
	URL      string      `json:"url"`
	Animated bool        `json:"animated"`
	RoleIDs  []models.ID `json:"roleIds"`
}

// GuildState is a guild as one member sees it.
type GuildState struct {
	Guild    Guild     `json:"guild"`
	Channels []Channel `json:"channels"`
	Roles    []Role    `json:"roles"`
	// Members is shorter than MemberCount in a large guild.
	Members     []Member     `json:"members"`
	MemberCount int          `json:"memberCount"`
	Emotes      []Emote      `json:"emotes"`
	VoiceStates []VoiceState `json:"voiceStates"`
}

// Guild renders a guild.
func (r Renderer) Guild(g *models.Guild) Guild {
	return Guild{
		ID: g.ID, Name: g.Name, OwnerID: g.OwnerID, Description: shape.OrNull(g.Description), IconURL: r.asset(g.Icon),
		BannerURL: r.asset(g.Banner), SystemChannelID: g.SystemChannelID,
		InvitesPausedUntil: millis(g.InvitesPausedUntil),
		CreatedAt:          g.ID.Time().UnixMilli(),
	}
}

// Role renders a role.
func (Renderer) Role(role *models.Role) Role {
	out := Role{
		ID: role.ID, GuildID: role.GuildID, Name: role.Name, Permissions: role.Permissions.Native(),
		Position: role.Position, Hoist: role.Hoist, Mentionable: role.Mentionable, Managed: role.Managed(),
		IsEveryone: role.ID == role.GuildID,
	}
	if role.Color != 0 {
		out.Color = new(fmt.Sprintf("#%06x", role.Color))
	}
	return out
}

// Member renders a member.
func (r Renderer) Member(m *models.Member) Member {
	return Member{
		GuildID: m.GuildID, AccountID: m.AccountID, Nickname: shape.OrNull(m.Nickname),
		RoleIDs:  shape.OrEmpty(m.RoleIDs),
		JoinedAt: m.JoinedAt.UnixMilli(), TimeoutUntil: millis(m.TimeoutUntil), Profile: r.Nameplate(m.Account),
	}
}

// Nameplate renders an account, or nil for none.
func (r Renderer) Nameplate(a *models.Account) *Nameplate {
	if a == nil {
		return nil
	}
	return &Nameplate{
		ID: a.ID, Type: a.Type, Handle: shape.OrNull(a.Handle), DisplayName: cmp.Or(a.Name, a.Handle),
		AvatarURL: r.asset(a.Avatar), Color: shape.OrNull(a.Color),
	}
}

// Emote renders an emote.
func (r Renderer) Emote(e *models.Emote) Emote {
	return Emote{
		ID: e.ID, GuildID: e.GuildID, Name: e.Name, URL: e.Image.URL(r.PublicURL), Animated: e.Image.Animated(),
		RoleIDs: shape.OrEmpty(e.RoleIDs),
	}
}

// GuildState renders a guild for the member who asked for it.
func (r Renderer) GuildState(state *guild.State) GuildState {
	return GuildState{
		Guild:       r.Guild(state.Guild.Guild),
		Channels:    shape.List(state.VisibleChannels(), r.Channel),
		Roles:       shape.List(state.Guild.Roles, r.Role),
		Members:     shape.List(state.Members, r.Member),
		MemberCount: state.MemberCount,
		Emotes:      shape.List(state.Guild.Emotes, r.Emote),
		VoiceStates: r.VoiceRooms(state.VoiceStates),
	}
}

// Invite is an invite.
type Invite struct {
	Code      string    `json:"code"`
	GuildID   models.ID `json:"guildId"`
	ChannelID models.ID `json:"channelId"`
	InviterID models.ID `json:"inviterId"`
	Uses      int       `json:"uses"`
	MaxUses   *int      `json:"maxUses"`
	CreatedAt int64     `json:"createdAt"`
	ExpiresAt *int64    `json:"expiresAt"`
}

// Invite renders an invite.
func (Renderer) Invite(i *guild.Invitation) Invite {
	return Invite{
		Code: i.Code, GuildID: i.GuildID, ChannelID: i.ChannelID, InviterID: i.InviterID, Uses: i.Uses,
		MaxUses: shape.OrNull(i.MaxUses), CreatedAt: i.CreatedAt.UnixMilli(), ExpiresAt: millis(i.ExpiresAt),
	}
}

// Ban is a ban.
type Ban struct {
	GuildID   models.ID  `json:"guildId"`
	AccountID models.ID  `json:"accountId"`
	Reason    *string    `json:"reason"`
	CreatedAt int64      `json:"createdAt"`
	Profile   *Nameplate `json:"profile"`
}

// Ban renders a ban.
func (r Renderer) Ban(b *models.Ban) Ban {
	return Ban{b.GuildID, b.AccountID, shape.OrNull(b.Reason), b.CreatedAt.UnixMilli(), r.Nameplate(b.Account)}
}

// AuditEntry is an entry of the audit log. Its action, and the keys of its changes and options, are Discord's.
type AuditEntry struct {
	ID        models.ID          `json:"id"`
	Action    models.AuditAction `json:"action"`
	ActorID   models.ID          `json:"actorId"`
	TargetID  models.ID          `json:"targetId"`
	Reason    *string            `json:"reason"`
	Changes   []AuditChange      `json:"changes"`
	Options   map[string]string  `json:"options,omitempty"`
	CreatedAt int64              `json:"createdAt"`
}

// AuditChange is one field before and after.
type AuditChange struct {
	Key    string `json:"key"`
	Before any    `json:"before"`
	After  any    `json:"after"`
}

// AuditEntry renders an entry.
func (Renderer) AuditEntry(e *models.AuditEntry) AuditEntry {
	return AuditEntry{
		ID: e.ID, Action: e.Action, ActorID: e.ActorID, TargetID: e.TargetID, Reason: shape.OrNull(e.Reason),
		Changes: shape.List(e.Changes,
			func(c models.AuditChange) AuditChange { return AuditChange{c.Key, c.Old, c.New} }),
		Options: e.Options, CreatedAt: e.ID.Time().UnixMilli(),
	}
}
