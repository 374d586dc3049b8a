package route

import (
	"net/url"
	"testing"
)

func TestMap(t *testing.T) {
	server, err := ParseServer("https://hall.test/a%20b/")
	if err != nil {
		t.Fatal(err)
	}
	for from, want := range map[string]string{
		"https://discord.com/api/v10/users/@me?a=1;b":         "/discord/v10/users/@me?a=1;b",
		"https://Canary.Discord.com.:443/api/v9//voice":       "/discord/v9//voice",
		"https://ptb.discordapp.com/api/webhooks/1/t":         "/discord/webhooks/1/t",
		"https://discord.com/api/v10/m/%40original/a%2Fb%3Ac": "/discord/v10/m/%40original/a%2Fb%3Ac",
		"https://discord.com/api/v10/a%2Fb/é/@me":             "/discord/v10/a%2Fb/%C3%A9/@me",
		"https://discord.com/oauth2/authorize?client_id=1":    "/oauth2/authorize?client_id=1",
		"wss://gateway.discord.gg/?v=10&encoding=json":        "/discord/gateway?v=10&encoding=json",
		"wss://gateway-us-east1-b.discord.gg":                 "/discord/gateway",
		"https://cdn.discordapp.com/api/x.png":                "/discord/cdn/api/x.png",
		"https://media.discordapp.net/attachments/1/2/x":      "/discord/cdn/attachments/1/2/x",
		"https://discord.com/channels/1":                      "",
	} {
		discord, err := url.Parse(from)
		if err != nil || !IsDiscord(discord.Hostname()) {
			t.Fatalf("%s is not redirected: %v", from, err)
		}
		if got, ok := server.Map(discord); ok != (want != "") || ok && got.String() != "https://hall.test/a%20b"+want {
			t.Errorf("%s: got %v, want %q", from, got, want)
		}
	}
}

func TestLookalikesAreNotDiscord(t *testing.T) {
	for _, host := range []string{"", "notdiscord.com", "discord.com.test", "discordxcom", "status.discord.com"} {
		if IsDiscord(host) {
			t.Errorf("%q is redirected", host)
		}
	}
}

func TestParseServer(t *testing.T) {
	for address, want := range map[string]string{
		" localhost:8080/ ":     "http://localhost:8080",
		"HTTPS://hall.test":     "https://hall.test",
		"":                      "",
		"ws://hall.test":        "",
		"http://a:b@hall.test":  "",
		"http://hall.test/?x=1": "",
		"https://discord.com":   "",
	} {
		if got, err := ParseServer(address); (err != nil) != (want == "") || got.String() != want {
			t.Errorf("%q: got %q, %v; want %q", address, got, err, want)
		}
	}
}
