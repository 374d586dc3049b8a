package bridge_test

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/gorilla/websocket"

	"github.com/guildhall-chat/guildhall/bridge"
)

func TestUseRedirectsOneSession(t *testing.T) {
	t.Parallel()
	server := newStandIn(t, httptest.NewServer, "/chat")
	dialServerOnly := func(ctx context.Context, network, address string) (net.Conn, error) {
		if address != server.Listener.Addr().String() {
			return nil, errors.New("missed redirect")
		}
		return new(net.Dialer).DialContext(ctx, network, address)
	}
	transport := &http.Transport{DialContext: dialServerOnly}
	shared := &http.Client{Transport: transport, Timeout: patience}
	session := must(discordgo.New("Bot " + botToken))
	session.Client, session.Dialer = shared, &websocket.Dialer{NetDialContext: dialServerOnly}
	if err := bridge.Use(session, server.address()); err != nil {
		t.Fatal(err)
	}
	if shared.Transport != transport || session.Client.Timeout != patience {
		t.Error("Use changed a shared client, or lost its settings")
	}
	avatar := get(session.Client, discordgo.EndpointUserAvatar("1", "a"))
	if want := server.echo("/discord/cdn/avatars/1/a.png"); avatar != want {
		t.Errorf("avatar: got %q, want %q", avatar, want)
	}

	session.AddHandler(func(s *discordgo.Session, m *discordgo.MessageCreate) {
		_, _ = s.ChannelMessageSend(m.ChannelID, "Pong!")
	})
	if err := session.Open(); err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	select {
	case <-server.posted:
	case <-time.After(patience):
		t.Fatal("no answer")
	}
}
