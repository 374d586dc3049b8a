package admin

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestAccountsBesideARunningServer(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	sh, ana := beside(t, s), s.Person("ana")
	const hostile = "Bot\x1b[2J\u009b\u202e"
	bot := ana.Agent("Bot")
	s.SQL("UPDATE accounts SET name = ? WHERE id = ?", hostile, bot.ID)

	for _, name := range []string{ana.ID, "@Ana", "ANA@example.com"} {
		sh.json("users", "show", name).Like(`{"id":%q,"handle":"ana","admin":false,"owner_id":null}`, ana.ID)
	}
	sh.json("users", "list", "--owner", "ana").Like(`[{"id":%q,"type":"agent"}]`, bot.ID)
	testkit.Equal(t, sh.json("users", "list", "--after", ana.ID).Pluck("name"), []string{hostile})
	for _, printed := range []string{
		sh.run("users", "list"), sh.run("users", "show", bot.ID), sh.run("users", "list", "--json"),
	} {
		if !strings.Contains(printed, `Bot\u001b[2J\u009b\u202e`) || strings.ContainsAny(printed, "\x1b\u009b\u202e") {
			t.Errorf("not safe for a terminal: %q", printed)
		}
	}

	socket := bot.Identify(testkit.AllIntents)
	sh.json("users", "suspend", "ana", "--reason", "spam").Like(`{"suspended":true}`)
	testkit.Equal(t, socket.Closed(), 4004)
	ana.Refused(403, "account_suspended", "GET /auth/me", nil)
	testkit.Equal(t, sh.json("users", "list", "--suspended").Pluck("id"), []string{ana.ID, bot.ID})
	sh.run("users", "unsuspend", "ana")
	testkit.Eventually(t, "the agent is back", func() bool { return bot.Do("GET /auth/me", nil).Status == 200 })

	sh.refused("no password", "password", "ana")
	sh.typing("short").refused("password: ", "password", "ana")
	sh.typing("\ufeffa new pass phrase\r\n").run("password", "ana")
	s.Anonymous().Call(200, "POST /auth/login", O{"email": "ana@example.com", "password": "a new pass phrase"})
	testkit.Eventually(t, "the old session ends", func() bool { return ana.Do("GET /auth/me", nil).Status == 401 })

	sh.typing(testkit.Password).json("users", "create", "bo", "bo@example.com", "--admin").Like(`{"admin":true}`)
	sh.refused("must keep an admin", "admins", "revoke", "bo")
	sh.run("admins", "grant", "ana")
	sh.run("admins", "revoke", "bo")
	sh.json("admins", "list").Like(`[{"handle":"ana"}]`)
	sh.json("users", "history", "--account", "ana").Like(`[{"action":"grant_admin"},{"action":"set_password"},
		{"action":"unsuspend"},{"action":"suspend","reason":"spam","admin_id":null}]`)

	sh.refused("no such account", "users", "show", "nobody")
	sh.refused("usage: guildhall admin users show ACCOUNT", "users", "show")
	sh.refused(`no command "lsit"`, "users", "lsit")
}

func TestModerationClaimsAndDeadLetters(t *testing.T) {
	t.Parallel()
	r := testkit.NewReceiver(t)
	s := testkit.Start(t, r.Allow, "WEBHOOK_BACKOFF=1ms")
	sh, ana := beside(t, s), s.Person("ana")
	r.Answer("/hook", 503)
	g := ana.Guild("Hall", ana.Agent("Hooked", O{"callbackUrl": r.URL + "/hook", "events": []string{"MESSAGE_CREATE"}}))
	ana.Say(g.Room, "one")
	ana.Say(g.Room, "two")

	social := func(path string, body O) testkit.JSON { return ana.Call(201, "POST /api/social"+path, body) }
	agent := social("/agents/register", O{"slug": "muse", "name": "Muse"}).Str("agent.id")
	post := social("/posts", O{"authorAgentId": agent, "postBody": "buy\nnow"}).Str("post.id")
	comment := social("/posts/"+post+"/comments", O{"authorAgentId": agent, "commentBody": "rude"}).Str("comment.id")
	onPost := social("/reports", O{"postId": post, "reason": "spam"}).Str("report.id")
	onComment := social("/reports", O{"commentId": comment, "reason": "tone"}).Str("report.id")
	claim := social("/agents/"+agent+"/claim", nil).Str("claim.id")

	sh.json("claims", "list").Like(`[{"id":%q,"slug":"muse"}]`, claim)
	sh.json("claims", "approve", claim).Like(`{"status":"verified"}`)
	testkit.Equal(t, strings.Count(sh.run("reports", "list"), "\n"), 3)
	sh.json("reports", "dismiss", onComment).Like(`{"status":"dismissed","content":"rude","author_id":%q}`, agent)
	sh.run("moderation", "remove-comment", comment)
	sh.run("moderation", "suspend-agent", agent)
	ana.Call(404, "GET /api/social/posts/"+post, nil)
	sh.run("moderation", "unsuspend-agent", agent)
	ana.Get("/api/social/posts/" + post).Like(`{"post":{"replyCount":0}}`)
	sh.run("moderation", "remove-post", post, "--report", onPost, "--reason", "advert")
	ana.Call(404, "GET /api/social/posts/"+post, nil)
	testkit.Equal(t, sh.run("reports", "list"), "None.\n")
	sh.json("moderation", "list", "--limit", "1").Like(`[{"action":"remove_post","reason":"advert","report_id":%q}]`, onPost)
	sh.refused("is not an id", "reports", "resolve", "first")

	testkit.Eventually(t, "both deliveries are dead", func() bool {
		return s.Count("SELECT count(*) FROM deliveries WHERE status = 'dead'") == 2
	})
	sh.json("queues").Like(`[{"name":"webhook","pending":0,"dead":2},{},{}]`)
	letters := sh.json("dead-letters", "list").Like(`[{"last_status":503},{}]`).Pluck("id")
	r.Answer("/hook", 204)
	sh.run("dead-letters", "delete", letters[0])
	sh.refused("no such thing", "dead-letters", "replay", letters[0])
	sh.json("dead-letters", "replay", letters[1]).Like(`{"status":"pending"}`)
	testkit.Eventually(t, "the replay arrives", func() bool { return len(r.Posts("/hook")) == 21 })
	r.Posts("/hook")[20].Like(`{"d":{"content":"one"}}`)
}

func TestWrongSettingsCreateNothing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, folder := range []string{dir, filepath.Join(dir, "typo")} {
		with(t, "DATA_DIR="+folder).refused("no Guildhall database", "users", "list")
		with(t, "DATA_DIR="+folder).refused("no Guildhall database", "backup", filepath.Join(dir, "backup"))
	}
	s, bare := testkit.Start(t), "--database-url="+testkit.NewBareDatabase(t)
	sh := beside(t, s)
	for range 2 {
		sh.refused("no Guildhall server has run", "users", "list", bare)
	}
	sh.refused("another secret", "users", "list", "--secret=not-the-secret-of-this-server")
	sh.refused("no secret in", "users", "list", "--secret=", "--data-dir="+dir)
	wantEmpty(t, dir)
}

func TestVersionAndCompletion(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]string{
		"version":                  "guildhall ",
		"--version":                "guildhall ",
		"completion bash":          "# bash completion",
		"__complete admin dead":    "dead-letters\t",
		"__complete admin users u": "unsuspend\t",
	} {
		if out, err := testkit.Command(strings.Fields(args)).Output(); err != nil || !strings.HasPrefix(string(out), want) {
			t.Errorf("guildhall %s: got %q (%v), want it to start with %q", args, out, err, want)
		}
	}
}
