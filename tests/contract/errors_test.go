package contract

import (
	"bytes"
	"strconv"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// refusals maps each error code that a test has provoked to its status.
type refusals struct {
	t    *testing.T
	seen map[string]string
}

func (r refusals) provoke(who *testkit.Client, status int, code, route string, body any, headers ...string) testkit.JSON {
	r.t.Helper()
	reply := who.Do(route, body, headers...)
	if reply.Status != status || !reply.Matches(`{"error":%q}`, code) {
		r.t.Errorf("%s: got %d %s, want %d %s", route, reply.Status, reply.Body, status, code)
	}
	requireLimitHeaders(r.t, reply)
	r.seen[code] = strconv.Itoa(status)
	return reply.JSON
}

func TestEveryDocumentedErrorIsProvoked(t *testing.T) {
	t.Parallel()
	s, r := testkit.Start(t, "RATE_LIMITS=on"), refusals{t, map[string]string{}}
	ana, bo := s.Person("ana"), s.Person("bo")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)
	dm := "/dms/" + ana.Call(201, "POST /dms", O{"recipientId": bot.ID}).Str("id")

	r.ofRequests(ana)
	r.ofAccounts(ana, bo, bot)
	r.ofGuilds(g, bo, bot)
	r.ofConversations(dm, ana, bo, bot)
	r.ofMedia(bo)
	r.ofDatabaseFaults(g, bot)
	r.provoke(ana, 503, "voice_not_configured", "POST "+dm+"/voice/token", nil)
	s.Restart(brokenLiveKit(t)...)
	r.provoke(ana, 503, "voice_unavailable", "POST "+dm+"/voice/leave", nil)
	s.Await("level=WARN.*jobs are held up.*LiveKit is down") // An outage is no fault of the server's.

	testkit.Equal(t, r.seen, documented(t, "Errors"))
}

func (r refusals) ofRequests(ana *testkit.Client) {
	r.provoke(ana.Server.Anonymous(), 401, "unauthenticated", "GET /auth/me", nil)
	r.provoke(ana.WithToken("kith_agent_unknown"), 401, "unauthenticated", "GET /auth/me", nil)
	r.provoke(ana, 403, "origin_not_allowed", "POST /guilds", O{"name": "Hall"}, "Origin", "https://other.example")
	r.provoke(ana, 400, "invalid_json", "POST /guilds", `{"name":`)
	r.provoke(ana, 400, "invalid_request", "POST /guilds", O{"name": ""}).Like(`{"details":[{"path":["name"]}]}`)
	r.provoke(ana, 404, "not_found", "GET /nowhere", nil)
	r.provoke(ana, 405, "method_not_allowed", "DELETE /auth/me", nil)
}

func (r refusals) ofAccounts(ana, bo, bot *testkit.Client) {
	r.provoke(bot, 403, "agents_cannot_create_agents", "POST /agents", O{"displayName": "Sun"})
	r.provoke(bot, 403, "agents_cannot_create_agents", "POST /agents/"+bot.ID+"/rotate", nil)
	r.provoke(bo, 404, "not_found", "POST /agents/"+bot.ID+"/rotate", nil)
	r.provoke(bo, 404, "not_found", "GET /accounts/by-handle/nobody", nil)
	for _, route := range []string{"POST /agents", "PATCH /agents/" + bot.ID} {
		r.provoke(ana, 409, "handle_taken", route, O{"displayName": "Sun", "handle": "bo"})
		r.provoke(ana, 400, "unsafe_callback_url", route, O{"displayName": "Sun", "callbackUrl": "http://hooks.example/"})
		r.provoke(ana, 400, "invalid_asset_url", route, O{"displayName": "Sun", "avatarUrl": "https://other.example/a.png"})
	}
	r.provoke(bot, 409, "handle_taken", "PATCH /me/profile", O{"handle": "bo"})

	owner := ana.Agent("Landlord")
	owned := owner.Guild("Manor")
	r.provoke(ana, 409, "agent_owns_guilds", "DELETE /agents/"+owner.ID, nil).Like(`{"guildIds":[%q]}`, owned.ID)

	r.provoke(bo, 400, "cannot_delete_last_identity", "DELETE /identities/"+bo.ID, nil)
	face := bo.Call(201, "POST /identities", O{"displayName": "Moon"}).Str("id")
	bo.Call(201, "POST /identities", O{"displayName": "Star"})
	bo.Call(200, "POST /identities/"+face+"/default", nil)
	r.provoke(bo, 400, "cannot_delete_default", "DELETE /identities/"+face, nil)
	r.provoke(ana, 403, "identity_not_owned", "POST /dms", O{"recipientId": bo.ID, "asIdentityId": face})

	r.provoke(bo, 404, "user_not_found", "POST /friends/requests", O{"handle": "nobody"})
	r.provoke(bo, 400, "cannot_friend_self", "POST /friends/requests", O{"handle": "bo"})
	bo.Call(200, "POST /friends/requests", O{"accountId": bot.ID}).Like(`{"status":"accepted"}`)
	r.provoke(bo, 409, "already_friends", "POST /friends/requests", O{"accountId": bot.ID})
}

func (r refusals) ofGuilds(g *testkit.Guild, outsider, member *testkit.Client) {
	r.provoke(outsider, 403, "not_a_member", "GET "+g.Room+"/messages", nil)
	r.provoke(member, 403, "missing_permission", "POST "+g.Path+"/channels", O{"name": "mine"})
	r.provoke(member, 403, "identity_not_owned", "POST "+g.Room+"/messages", O{"content": "hi", "identityId": outsider.ID})
	r.provoke(member, 404, "channel_not_found", "GET "+g.Path+"/channels/1/messages", nil)
	r.provoke(member, 404, "message_not_found", "DELETE "+g.Room+"/messages/1", nil)
	r.provoke(g.Owner, 404, "member_not_found", "PUT "+g.Path+"/members/"+outsider.ID+"/roles", O{"roleIds": []string{}})

	invite := func(limits O) string { return g.Owner.Call(201, "POST "+g.Path+"/invites", limits).Str("code") }
	expired, spent := invite(O{"expiresIn": 60}), invite(O{"maxUses": 1})
	g.Owner.Server.SQL("UPDATE invites SET expires_at = now() - interval '1 second' WHERE code = ?", expired)
	g.Owner.Agent("Early").Call(200, "POST /guilds/invites/"+spent+"/accept", nil)
	r.provoke(outsider, 404, "invite_not_found", "GET /guilds/invites/nothing", nil)
	r.provoke(outsider, 404, "invite_not_found", "POST /guilds/invites/nothing/accept", nil)
	for code, reason := range map[string]string{expired: "invite_expired", spent: "invite_exhausted"} {
		r.provoke(outsider, 410, reason, "POST /guilds/invites/"+code+"/accept", nil)
		r.provoke(outsider, 410, "invite_unavailable", "GET /guilds/invites/"+code, nil)
	}
}

func (r refusals) ofConversations(dm string, ana, bo, bot *testkit.Client) {
	r.provoke(bo, 403, "not_a_participant", "GET "+dm+"/messages", nil)
	r.provoke(bot, 400, "cannot_dm_self", "POST /dms", O{"recipientId": bot.ID})
	r.provoke(bot, 404, "recipient_not_found", "POST /dms", O{"recipientId": "1"})
	r.provoke(bot, 404, "recipient_not_found", "POST /dms/group", O{"recipientIds": []string{"1"}})
	r.provoke(bot, 400, "no_recipients", "POST /dms/group", O{"recipientIds": []string{bot.ID}})
	r.provoke(ana, 400, "not_a_group", "POST "+dm+"/recipients", O{"accountId": bo.ID})
}

func (r refusals) ofMedia(who *testkit.Client) {
	const limit = 10 << 20
	text := bytes.Repeat([]byte("a"), limit+1)
	r.provoke(who, 415, "unsupported_media_type", "POST /media", "<svg/>", "Content-Type", "image/svg+xml")
	r.provoke(who, 415, "media_type_mismatch", "POST /media", picture(r.t), "Content-Type", "image/gif")
	r.provoke(who, 413, "too_large", "POST /media", text, "Content-Type", "text/plain")
	who.Call(201, "POST /media", text[:limit], "Content-Type", "text/plain")
	for range 16 {
		uploadPicture(r.t, who)
	}
	r.provoke(who, 429, "rate_limited", "POST /media", picture(r.t), "Content-Type", "image/png")
}

// ofDatabaseFaults has Postgres itself fail a statement, late in a transaction.
func (r refusals) ofDatabaseFaults(g *testkit.Guild, bot *testkit.Client) {
	s := g.Owner.Server
	s.SQL(`CREATE FUNCTION break() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'a private cause'; END $$;
		CREATE TRIGGER break BEFORE DELETE ON accounts FOR EACH ROW EXECUTE FUNCTION break();
		CREATE TRIGGER break BEFORE INSERT ON channels FOR EACH ROW EXECUTE FUNCTION break()`)

	r.provoke(g.Owner, 503, "agent_cleanup_failed", "DELETE /agents/"+bot.ID, nil)
	bot.Say(g.Room, "still here")

	// This node is meant to log an error, for which the test kit would fail one of its own.
	node := testkit.Spawn(r.t, s.Command("serve"))
	owner := g.Owner.On(testkit.At(r.t, "http://"+node.Await(`msg=serving .*listen=(\S+)\n`)))
	failed := r.provoke(owner, 500, "internal_error", "POST /guilds", O{"name": "Half"})
	testkit.Equal(r.t, fieldsOf(failed), []string{"error"})
	node.Await("level=ERROR.*a private cause")
	node.Kill()
	testkit.Equal(r.t, s.Count("SELECT count(*) FROM guilds WHERE name = 'Half'"), 0)

	s.SQL("DROP FUNCTION break CASCADE")
	g.Owner.Call(200, "DELETE /agents/"+bot.ID, nil).Like(`{"ok":true}`)
	r.provoke(bot, 401, "unauthenticated", "GET /auth/me", nil)
}
