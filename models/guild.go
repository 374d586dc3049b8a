package models

import (
	"slices"
	"time"
)

// The features that change what a guild allows.
const (
	CommunityFeature          = "COMMUNITY"
	InvitesDisabledFeature    = "INVITES_DISABLED"
	PruneRequiresAdminFeature = "PRUNE_REQUIRES_ADMIN"
)

// Guild is a community with channels, roles and members. Its levels and flags have Discord's numbering.
type Guild struct {
	ID              ID `bun:",pk"`
	OwnerID         ID
	Name            string
	Description     string
	Icon            Asset
	Banner          Asset
	Splash          Asset
	DiscoverySplash Asset
	Locale          string `bun:",nullzero,default:'en-US'"`
	// Features holds those that were switched on, and not the ones that every guild has.
	Features []string `bun:",array,nullzero,default:'{}'"`
	// VanityCode is the code of the invite whose spelling a manager chose.
	VanityCode string `bun:",nullzero"`

	VerificationLevel    int
	DefaultNotifications int
	ContentFilter        int
	ProgressBar          bool
	// AFKTimeout is in seconds.
	AFKTimeout         int `bun:"afk_timeout,nullzero,default:300"`
	SystemChannelFlags int
	WidgetEnabled      bool

	AFKChannelID     ID `bun:"afk_channel_id,nullzero"`
	SystemChannelID  ID `bun:",nullzero"`
	RulesChannelID   ID `bun:",nullzero"`
	UpdatesChannelID ID `bun:",nullzero"`
	SafetyChannelID  ID `bun:",nullzero"`
	WidgetChannelID  ID `bun:",nullzero"`

	InvitesPausedUntil time.Time `bun:",nullzero" json:",omitzero"`
	DMsPausedUntil     time.Time `bun:"dms_paused_until,nullzero" json:",omitzero"`
}

// Has reports whether a feature is switched on.
func (g *Guild) Has(feature string) bool { return slices.Contains(g.Features, feature) }

// InvitesPaused reports whether the guild is turning every invite away.
func (g *Guild) InvitesPaused() bool {
	return g.Has(InvitesDisabledFeature) || time.Now().Before(g.InvitesPausedUntil)
}

// Role is a named set of permissions. The @everyone role has its guild's id and position 0.
type Role struct {
	ID          ID `bun:",pk"`
	GuildID     ID
	Name        string
	Permissions Permissions
	Position    int
	// Color is 0xRRGGBB, or 0 for none. The other two make it a gradient.
	Color          int
	SecondaryColor *int
	TertiaryColor  *int
	Hoist          bool
	Mentionable    bool
	Icon           Asset
	Emoji          string
	// BotID is the agent for which the role was made. Nobody else can hold it, and it goes when the agent leaves.
	BotID ID `bun:",nullzero"`
}

// Below reports whether r ranks under other. Among equal positions the older role ranks higher.
func (r *Role) Below(other *Role) bool {
	if r.Position != other.Position {
		return r.Position < other.Position
	}
	return r.ID > other.ID
}

// Managed reports whether the role belongs to a bot.
func (r *Role) Managed() bool { return r.BotID != 0 }

// Member is an account's place in a guild. RoleIDs leaves @everyone out.
type Member struct {
	GuildID      ID `bun:",pk"`
	AccountID    ID `bun:",pk"`
	Nickname     string
	RoleIDs      []ID `bun:"role_ids,array,nullzero,default:'{}'"`
	JoinedAt     time.Time
	TimeoutUntil time.Time `bun:",nullzero" json:",omitzero"`
	// Avatar, Banner and Bio stand in for the account's own in this guild.
	Avatar Asset  `json:",omitempty"`
	Banner Asset  `json:",omitempty"`
	Bio    string `json:",omitempty"`
	// Flags has Discord's member flags.
	Flags int `json:",omitempty"`
	// Mute and Deaf are a moderator's, and last from one voice session to the next.
	Mute bool `json:",omitempty"`
	Deaf bool `json:",omitempty"`

	// Temporary members are removed once they are offline, unless they have been given a role.
	Temporary bool `json:"-"`
	// AddedByID is who authorized an agent.
	AddedByID ID `bun:",nullzero" json:"-"`
	// SeenAt is roughly when the member last opened the guild.
	SeenAt time.Time `bun:",nullzero,default:now()" json:"-"`

	Account *Account `bun:"rel:belongs-to" json:",omitempty"`
}

// TimedOut reports whether a moderator's timeout is in force.
func (m *Member) TimedOut() bool {
	return !m.TimeoutUntil.IsZero() && time.Now().Before(m.TimeoutUntil)
}

// Ban keeps an account out of a guild.
type Ban struct {
	GuildID   ID `bun:",pk"`
	AccountID ID `bun:",pk"`
	Reason    string
	CreatedAt time.Time

	Account *Account `bun:"rel:belongs-to"`
}

// Invite lets its holder join a guild.
type Invite struct {
	Code      string `bun:",pk"`
	GuildID   ID
	ChannelID ID `bun:",nullzero"`
	InviterID ID `bun:",nullzero"`
	Uses      int
	// MaxUses is 0 for no limit.
	MaxUses   int
	CreatedAt time.Time
	ExpiresAt time.Time `bun:",nullzero"`
	// Temporary makes temporary members.
	Temporary bool
	// RoleIDs are given to those who join.
	RoleIDs []ID `bun:"role_ids,array,nullzero,default:'{}'"`
	// TargetIDs, if not empty, are the only accounts that may use the invite. TargetedAt is when they were set.
	TargetIDs  []ID      `bun:"target_ids,array,nullzero,default:'{}'" json:"-"`
	TargetedAt time.Time `bun:",nullzero" json:"-"`
	// ForWidget marks the invite that the widget shows to anyone.
	ForWidget bool `json:"-"`

	Inviter *Account `bun:"rel:belongs-to,join:inviter_id=id"`
}

// MaxAge returns the invite's whole life in seconds, or 0 if it has no end.
func (i *Invite) MaxAge() int {
	if i.ExpiresAt.IsZero() {
		return 0
	}
	return int(i.ExpiresAt.Sub(i.CreatedAt).Round(time.Second).Seconds())
}

// Emote is a custom emoji of a guild or of an application.
type Emote struct {
	ID            ID `bun:",pk"`
	GuildID       ID `bun:",nullzero"`
	ApplicationID ID `bun:",nullzero"`
	Name          string
	Image         Asset
	CreatorID     ID `bun:",nullzero"`
	// RoleIDs, if not empty, limits the emote to those who hold one of these roles.
	RoleIDs []ID `bun:"role_ids,array,nullzero,default:'{}'"`

	Creator *Account `bun:"rel:belongs-to,join:creator_id=id" json:",omitempty"`
}

// AllowsRoles reports whether a member of the emote's guild who holds these roles may use it.
func (e *Emote) AllowsRoles(held []ID) bool {
	return len(e.RoleIDs) == 0 ||
		slices.ContainsFunc(e.RoleIDs, func(id ID) bool { return id == e.GuildID || slices.Contains(held, id) })
}
