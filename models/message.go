package models

import "time"

// Message is a message in a channel, thread or conversation. Its id tells when it was sent.
type Message struct {
	ID        ID     `bun:",pk"`
	ChannelID ID     `bun:",pk"`
	GuildID   ID     `bun:",nullzero" json:",omitzero"`
	Author    Author `bun:"embed:author_"`
	Content   string
	ReplyToID ID `bun:",nullzero" json:",omitzero"`
	// Nonce is unique among its author's messages in the channel, so that a retried send is stored once.
	Nonce    string    `bun:",nullzero" json:",omitempty"`
	EditedAt time.Time `bun:",nullzero" json:",omitzero"`
}

// Author is how a message's sender looked when it was sent.
type Author struct {
	AccountID ID
	// IdentityID is the account's own id when it speaks as its profile.
	IdentityID ID
	Type       AccountType
	Handle     string `json:",omitempty"`
	Name       string
	Avatar     Asset  `json:",omitempty"`
	Color      string `json:",omitempty"`
}

// Author returns the account speaking as its profile.
func (a *Account) Author() Author {
	return Author{
		AccountID: a.ID, IdentityID: a.ID, Type: a.Type, Handle: a.Handle, Name: a.Name, Avatar: a.Avatar, Color: a.Color,
	}
}
