package gateway

import "github.com/guildhall-chat/guildhall/internal/message"

func (t *Table) messageEvents() {
	on(t, message.Created, func(out *output, m *message.Posted) {
		out.room("MESSAGE_CREATE", t.view.Message(m)).author = m.Author.AccountID
	})
}
