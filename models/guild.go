package models

import "time"

// Guild is a community with channels, roles and members.
type Guild struct {
	ID          ID `bun:",pk"`
	OwnerID     ID
	Name        string
	Description string
	Icon        Asset
}

// Role is a named set of permissions. The @everyone role has its guild's id and position 0.
type Role struct {
	ID          ID `bun:",pk"`
	GuildID     ID
	Name        string
	Permissions Permissions
	Position    int
	Color       int
	Hoist       bool
	Mentionable bool
}

// Below reports whether r ranks under other. Among equal positions the older role ranks higher.
func (r *Role) Below(other *Role) bool {
	if r.Position != other.Position {
		return r.Position < other.Position
	}
	return r.ID > other.ID
}

// Member is an account's place in a guild. RoleIDs leaves @everyone out.
type Member struct {
	GuildID      ID `bun:",pk"`
	AccountID    ID `bun:",pk"`
	Nickname     string
	RoleIDs      []ID `bun:"role_ids,array,nullzero,default:'{}'"`
	JoinedAt     time.Time
	TimeoutUntil time.Time `bun:",nullzero" json:",omitzero"`

	Account *Account `bun:"rel:belongs-to" json:",omitempty"`
}

// TimedOut reports whether a moderator's timeout is in force.
func (m *Member) TimedOut() bool {
	return !m.TimeoutUntil.IsZero() && time.Now().Before(m.TimeoutUntil)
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
}

// Emote is a guild's custom emoji.
type Emote struct {
	ID        ID `bun:",pk"`
	GuildID   ID
	Name      string
	Image     Asset
	CreatorID ID `bun:",nullzero"`
}
