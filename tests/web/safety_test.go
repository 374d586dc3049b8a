package web

import (
	"net/http"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const hostile = `"><img src=x onerror=alert(1)>`

func TestHostileMarkupStaysText(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, eve := s.Person("ana"), s.Register("eve", O{"displayName": hostile})
	bot := eve.Agent(hostile)
	g := eve.Guild(hostile, ana, bot)
	messages := "POST /channels/" + g.General + "/messages"
	bot.Discord.Call(http.StatusCreated, "POST /applications/"+bot.ID+"/commands", O{"name": "run", "description": hostile})
	eve.Say(g.Room, "<script>alert(1)</script> [click](javascript:alert(1)) <@"+eve.ID+"> ||secret||")
	a := visit(t, launch(t), ana).openRoom(g.Room)

	outside := O{"url": "https://example.com/tracker.png"}
	button := O{"type": 2, "style": 1, "label": hostile, "custom_id": hostile}
	bot.Discord.Call(http.StatusOK, messages, O{
		"embeds": []O{{
			"title": hostile, "description": hostile, "author": O{"name": hostile}, "footer": O{"text": hostile},
			"image": outside, "thumbnail": outside, "fields": []O{{"name": hostile, "value": hostile}},
		}},
		"components": []O{{"type": 1, "components": []O{button}}},
	})
	bot.Discord.Call(http.StatusOK, messages, O{"flags": 1 << 15, "components": []O{{
		"type": 17, "accent_color": 255,
		"components": []O{
			{"type": 9, "components": []O{{"type": 10, "content": "## " + hostile}}, "accessory": button},
			{"type": 14},
			{"type": 12, "items": []O{{"media": outside}}},
			{"type": 1, "components": []O{{"type": 7, "custom_id": "who"}}},
		},
	}}})
	a.see(".prose", "<script>alert(1)</script> [click](javascript:alert(1))")
	for _, place := range []string{
		"#places h2", "#members .place", ".name", ".mention", ".embed .title", ".byline", "dt", "dd", ".notes",
		".controls button", ".section .heading-2",
	} {
		a.see(place, hostile)
	}
	a.click(".spoiler", "")
	a.gone(".spoiler", "")
	a.click("#composer textarea", "")
	a.write("/")
	a.see("#picker", hostile)
	a.review("hostile")
	a.click(".name", hostile)
	a.see("dialog h2", hostile)
	a.click("[data-close]", "")
	a.click(".select", "")
	a.see("dialog label", hostile)
	made := a.until(`document.querySelectorAll("body :is(img, script, [onerror], [href^=javascript])").length`)
	testkit.Equal(t, made.Int(""), 0)
}

func TestPagesGuardThemselves(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo, nobody := s.Person("ana"), s.Person("bo"), s.Anonymous()
	g, bot := ana.Guild("Workshop"), ana.Agent("Helper")
	leadsTo := func(who *testkit.Client, path, want string) {
		t.Helper()
		testkit.Equal(t, who.Do("GET "+path, nil).Want(http.StatusSeeOther).Header.Get("Location"), want)
	}
	shows := func(who *testkit.Client, path string, status int, text string) {
		t.Helper()
		reply := who.Do("GET "+path, nil).Want(status)
		policy := reply.Header.Get("Content-Security-Policy")
		if !strings.Contains(string(reply.Body), text) || !strings.HasPrefix(policy, "default-src 'none'; script-src 'self';") {
			t.Errorf("%s lacks %q or a strict policy (%s):\n%s", path, text, policy, reply.Body)
		}
	}
	leadsTo(nobody, "/", "/app")
	leadsTo(nobody, "/app/agents", "/app/login?next=%2Fapp%2Fagents")
	leadsTo(ana, "/app"+g.Path, "/app"+g.Room)
	shows(nobody, "/app/login?next=//example.com", http.StatusOK, `data-go="/app"`)
	shows(nobody, "/app/register", http.StatusOK, "Create account")
	shows(nobody, "/app/nowhere", http.StatusNotFound, "Not Found")
	shows(nobody, "/app/static/old/js", http.StatusNotFound, "Not Found")
	shows(nobody, "/app/invite/unknown", http.StatusNotFound, "invite")
	for _, path := range []string{g.Room, g.Room + "/messages", g.Path + "/settings/members", "/admin/accounts"} {
		shows(bo, "/app"+path, http.StatusForbidden, "Forbidden")
	}
	shows(bo, "/app/agents/"+bot.ID, http.StatusNotFound, "Not Found")
	bo.Do("PATCH /app/admin/accounts/"+bo.ID, O{"admin": true}).Want(http.StatusForbidden)
	ana.Do("POST /app/agents", O{"displayName": "x"}, "Origin", "https://example.com").Want(http.StatusForbidden)
	bo.Do("POST /app/agents", O{"displayName": "x", "guildId": g.ID}).Want(http.StatusForbidden)
	bo.Get("/agents").Like("[]")

	for _, mount := range []string{"", "/api", "/discord", "/api/v10"} {
		shows(ana, mount+"/oauth2/authorize?scope=bot&permissions=2&client_id="+bot.ID, http.StatusOK, "Kick members")
	}
	shows(ana, "/oauth2/authorize?scope=identify&client_id="+bot.ID, http.StatusBadRequest, "not supported")
	shows(ana, "/oauth2/authorize?permissions=x&client_id="+bot.ID, http.StatusBadRequest, "Must be a number")
	s.Admin()
	leadsTo(nobody, "/app/setup?token="+testkit.SetupToken, "/app")
}
