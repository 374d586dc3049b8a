// Package bridge gets a Discord bot to talk to a Guildhall server.
//
// [Run] starts an unchanged Go, Node or Python bot as a child process and redirects its Discord traffic.
// [Use] redirects one discordgo session from within the bot's own code.
package bridge

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/bwmarrin/discordgo"

	"github.com/guildhall-chat/guildhall/bridge/internal/route"
)

// Use points one session's REST calls, CDN downloads and gateway at the server at serverURL. Call it before
// Open, and after any change to session.Client. It gives the session a copy of its HTTP client, so other
// sessions, shared clients and discordgo's Endpoint variables stay as they are.
func Use(session *discordgo.Session, serverURL string) error {
	if session == nil {
		return errors.New("bridge.Use needs a session")
	}
	server, err := route.ParseServer(serverURL)
	if err != nil {
		return err
	}
	client := *cmp.Or(session.Client, http.DefaultClient)
	next := client.Transport
	if next == nil {
		next = http.DefaultTransport
	}
	client.Transport = &route.Transport{Server: server, Gateway: server.Gateway(), Next: next}
	session.Client = &client
	return nil
}
