package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/voice"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (t *Table) voiceEvents() {
	on(t, voice.RoomChanged, func(out *output, room *voice.Occupancy) {
		to := guildFeed
		if room.GuildID == 0 {
			to = dmFeed
		}
		out.add(to, "VOICE_STATE_UPDATE", t.view.VoiceRoom(room.GuildID, room.ChannelID, room.Present))
	})
	on(t, voice.Ringing, func(out *output, call *voice.Call) {
		noMessage := view.MessageLink{MessageRoom: view.RoomOf(0, call.ChannelID)}
		ping := out.account("PING", messagePing{Type: "call", MessageLink: noMessage, Author: t.view.Author(call.Caller)})
		ping.wants = func(accountID models.ID) bool { return accountID != call.Caller.AccountID }
	})
}
