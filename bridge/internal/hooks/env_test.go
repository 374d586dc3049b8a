package hooks

import (
	"net/url"
	"testing"
)

func TestNoProxyKeepsAllButWhatCoversDiscord(t *testing.T) {
	env := ParseEnv([]string{
		"NO_PROXY=*, .com,cord.com,DISCORD.COM:443,*.discord.gg,disc*,https://cdn.discordapp.com,.corp.test",
		"no_proxy=10.0.0.0/8,::1,localhost,notdiscord.com",
	})
	env.useProxy(&url.URL{Scheme: "http", Host: "127.0.0.1:1"})
	const want = "localhost,127.0.0.1,.corp.test,10.0.0.0/8,::1,notdiscord.com"
	if env["NO_PROXY"] != want || env[canonical("no_proxy")] != want {
		t.Errorf("got %v", env)
	}
}
