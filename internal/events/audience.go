package events

import (
	"slices"

	"github.com/guildhall-chat/guildhall/models"
)

// Audience says who may hear an event, as of the moment it happened. It needs no look-up to apply, so a replay on
// another node reaches the same verdicts.
type Audience struct {
	// GuildID addresses that guild's members. Without it, only Accounts hear the event.
	GuildID models.ID `json:"guild,omitzero"`
	// ChannelID is the channel, thread or conversation that the event belongs to, if any.
	ChannelID models.ID `json:"channel,omitzero"`
	// Accounts, if not empty, narrows the audience to these.
	Accounts []models.ID `json:"accounts,omitempty"`
	// Gate, if set, narrows it to the members who pass.
	Gate *Gate `json:"gate,omitempty"`
	// Also lets members who pass it in although Accounts does not list them: moderators in a private thread.
	Also *Gate `json:"also,omitempty"`
	// Except leaves out the members who pass it: those who could already see a channel that is being revealed.
	Except *Gate `json:"except,omitempty"`
	// Roster is the change of membership that the event announces, which sockets follow.
	Roster *RosterChange `json:"roster,omitempty"`
}

// Gate passes the members who hold Need under Rules.
type Gate struct {
	Rules *models.Rules      `json:"rules"`
	Need  models.Permissions `json:"need"`
}

// RosterChange says that an account is now a member with these roles, or has left. The account hears the event
// either way. Left with no account means that the guild is gone. In a conversation only Left counts, and Accounts
// must still list the one who left.
type RosterChange struct {
	AccountID models.ID   `json:"account,omitzero"`
	RoleIDs   []models.ID `json:"roles,omitempty"`
	Left      bool        `json:"left,omitempty"`
}

// NewGate returns the gate for need.
func NewGate(rules *models.Rules, need models.Permissions) *Gate {
	return &Gate{Rules: rules.Narrow(need), Need: need}
}

// ToAccounts addresses accounts outside any guild or conversation.
func ToAccounts(ids ...models.ID) Audience { return Audience{Accounts: ids} }

// ToGuild addresses every member of a guild.
func ToGuild(id models.ID) Audience { return Audience{GuildID: id} }

// Only addresses one account, in the same guild and channel.
func (a Audience) Only(accountID models.ID) Audience {
	return Audience{GuildID: a.GuildID, ChannelID: a.ChannelID, Accounts: []models.ID{accountID}}
}

// Admits reports whether the account may hear the event. For a guild's event the account must be a member, with roleIDs.
func (a *Audience) Admits(accountID models.ID, roleIDs []models.ID) bool {
	if a.Gate != nil && !a.Gate.passes(accountID, roleIDs) || a.Except.passes(accountID, roleIDs) {
		return false
	}
	if a.GuildID != 0 && len(a.Accounts) == 0 && a.Also == nil {
		return true
	}
	return slices.Contains(a.Accounts, accountID) || a.Also.passes(accountID, roleIDs)
}

func (g *Gate) passes(accountID models.ID, roleIDs []models.ID) bool {
	return g != nil && g.Rules.Permissions(accountID, roleIDs, false).Has(g.Need)
}
