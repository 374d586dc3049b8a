package models

// ChannelWebhook posts to a channel: for whoever has its token or, as a follower, what its source publishes.
type ChannelWebhook struct {
	ID        ID `bun:",pk"`
	GuildID   ID
	ChannelID ID
	CreatorID ID `bun:",nullzero"`
	// ApplicationID is the agent that made the webhook, and that hears of clicks on its components.
	ApplicationID ID `bun:",nullzero"`
	// SourceID is the announcement channel that a follower follows.
	SourceID    ID `bun:",nullzero"`
	Name        string
	Avatar      Asset
	SealedToken []byte `bun:",nullzero" json:"-"`

	Creator *Account `bun:"rel:belongs-to,join:creator_id=id"`
}

// WebhookType has Discord's numbering.
type WebhookType int

// The webhook types.
const (
	IncomingWebhook WebhookType = 1
	FollowerWebhook WebhookType = 2
)

// Type tells a follower from an incoming webhook.
func (w *ChannelWebhook) Type() WebhookType {
	if w.SourceID != 0 {
		return FollowerWebhook
	}
	return IncomingWebhook
}

// Author returns the webhook as the sender of a message.
func (w *ChannelWebhook) Author() Author {
	return Author{AccountID: w.ID, IdentityID: w.ID, Type: Agent, Name: w.Name, Avatar: w.Avatar}
}
