package main

import (
	"testing"

	"github.com/guildhall-chat/guildhall/bridge/bottest"
)

func TestPingGetsAReply(t *testing.T) {
	hall := bottest.New(t)
	a := agent{hall.URL, hall.Token, hall.GuildID}
	socket, err := a.connect(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = a.listen(t.Context(), socket) }()

	ana := hall.Person("ana")
	ana.Say("hello")
	ping := ana.Say("ping")
	if pong := ana.Expect("pong"); pong.ReplyToID != ping.ID {
		t.Errorf("the pong answers %q, want %q", pong.ReplyToID, ping.ID)
	}
}
