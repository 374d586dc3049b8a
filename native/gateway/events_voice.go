package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/voice"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/view"
)

// callPing is the PING for an incoming call, which has no message.
type callPing struct {
	Type      string      `json:"type"`
	DMID      models.ID   `json:"dmId"`
	MessageID models.ID   `json:"messageId"`
	Author    view.Author `json:"author"`
	Preview   string      `json:"preview"`
}

func (t *Table) voiceEvents() {
	on(t, voice.RoomChanged, func(out *output, room *voice.Occupancy) {
		to := guildFeed
		if room.GuildID == 0 {
			to = dmFeed
		}
		out.add(to, "VOICE_STATE_UPDATE", t.view.VoiceRoom(room.GuildID, room.ChannelID, room.Present))
	})
	on(t, voice.Ringing, func(out *output, call *voice.Call) {
		ping := out.account("PING", callPing{Type: "call", DMID: call.ChannelID, Author: t.view.Author(call.Caller)})
		ping.wants = func(accountID models.ID) bool { return accountID != call.Caller.AccountID }
	})
}
