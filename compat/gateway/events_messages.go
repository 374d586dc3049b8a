package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/message"
)

// withoutContent is a message as a session without the message-content intent sees it.
const withoutContent variant = 1

func (t *table) messageEvents() {
	onVariants(t, message.Created, messageVariant, func(out *output, m *message.Posted) {
		rendered := out.Message(m)
		if out.variant == withoutContent {
			rendered.Content = ""
		}
		out.dispatch("MESSAGE_CREATE", rendered)
	})
}

func messageVariant(v *viewer, to *events.Audience, m *message.Posted) variant {
	switch {
	case !v.hears(to, intentGuildMessages, intentDirectMessages):
		return hidden
	case v.readsContent() || m.GuildID == 0 || m.Author.AccountID == v.AccountID:
		return usual
	}
	return withoutContent
}
