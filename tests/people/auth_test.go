package people

import (
	"fmt"
	"maps"
	"net/http"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func newcomer(handle string, more O) O {
	body := O{"email": handle + "@example.com", "password": testkit.Password, "handle": handle}
	maps.Copy(body, more)
	return body
}

func TestRegistrationModesAndTheSetupToken(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, "REGISTRATION=invite")
	anyone := s.Anonymous()
	anyone.Refused(403, "invite_required", "POST /auth/register", newcomer("bo", nil))
	anyone.Refused(403, "invalid_setup_token", "POST /auth/register", newcomer("bo", O{"setupToken": "guess"}))
	testkit.Equal(t, race(t, 4, func(i int) (*testkit.Reply, error) {
		return anyone.Try("POST /auth/register", newcomer(fmt.Sprint("root", i), O{"setupToken": testkit.SetupToken}))
	}), map[int]int{201: 1, 403: 3})

	var email string
	testkit.Must(t, s.DB.QueryRow("SELECT email FROM accounts WHERE is_admin").Scan(&email))
	root := anyone.WithToken(anyone.Do("POST /auth/login", O{"email": email, "password": testkit.Password}).Session())
	g := root.Guild("Hall")
	code := root.Call(201, "POST "+g.Path+"/invites", O{"maxUses": 1}).Str("code")
	anyone.Refused(404, "invite_not_found", "POST /auth/register", newcomer("bo", O{"inviteCode": "none"}))
	s.Register("bo", O{"inviteCode": code}).Listen(g.Path).Ready.Like(`{"guild":{"name":"Hall"}}`)
	anyone.Refused(410, "invite_exhausted", "POST /auth/register", newcomer("cy", O{"inviteCode": code}))
	testkit.Equal(t, s.Count("SELECT count(*) FROM accounts"), 2)

	s.Restart("REGISTRATION=closed")
	anyone.Refused(403, "registration_closed", "POST /auth/register", newcomer("cy", O{"inviteCode": code}))
}

func TestLoggingIn(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, "RATE_LIMITS=on")
	anyone := s.Anonymous()
	ana := s.Register("Ana", nil)
	ana.Get("/auth/me").Like(`{"handle":"ana","email":"ana@example.com","type":"human","identities":[]}`)
	anyone.Refused(409, "handle_taken", "POST /auth/register", newcomer("ANA", O{"email": "other@example.com"}))
	anyone.Refused(409, "email_taken", "POST /auth/register", newcomer("other", O{"email": "ANA@example.com"}))
	anyone.Refused(400, "invalid_request", "POST /auth/register", newcomer("other", O{"password": "short"}))

	right := O{"email": " ANA@Example.com", "password": testkit.Password}
	reply := anyone.Do("POST /auth/login", right, "X-Forwarded-Proto", "https").Want(200)
	cookie, err := http.ParseSetCookie(reply.Header.Get("Set-Cookie"))
	testkit.Must(t, err)
	if !cookie.HttpOnly || !cookie.Secure || cookie.SameSite != http.SameSiteLaxMode {
		t.Fatalf("the cookie is too open: %s", cookie)
	}
	jar, foreign := "kith_session="+cookie.Value, "https://other.example"
	anyone.Call(201, "POST /auth/tokens", O{"name": "a"}, "Cookie", jar, "Origin", s.URL)
	anyone.Refused(403, "origin_not_allowed", "POST /auth/tokens", O{"name": "a"}, "Cookie", jar, "Origin", foreign)
	_, status := anyone.Dial("/users/@me/gateway", "Cookie", jar, "Origin", foreign)
	testkit.Equal(t, status, 403)

	for range 10 {
		anyone.Refused(401, "invalid_credentials", "POST /auth/login", O{"email": "ana@example.com", "password": "wrong"})
	}
	anyone.Refused(429, "rate_limited", "POST /auth/login", right)
}

func TestRevokedCredentialsCloseSocketsOnEveryNode(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	peer := s.Peer()
	ana := s.Person("ana")
	bot := ana.Agent("Tarot")
	personal := ana.Call(201, "POST /auth/tokens", O{"name": "script"})
	ana.Get("/auth/tokens").Like(`[{"name":"script"}]`)
	second := s.Anonymous().Do("POST /auth/login", O{"email": "ana@example.com", "password": testkit.Password}).Session()

	revokes := func(holder *testkit.Client, revoke func(), spellings ...string) {
		t.Helper()
		var sockets []*testkit.Socket
		for _, token := range spellings {
			c := holder.WithToken(token).On(peer)
			c.Get("/auth/me").Like(`{"id":%q}`, holder.ID)
			c.Discord.Get("/users/@me").Like(`{"id":%q}`, holder.ID)
			sockets = append(sockets, c.Listen("/users/@me"), c.Identify(0))
		}
		revoke()
		for _, socket := range sockets {
			testkit.Equal(t, socket.Closed(), 4004)
		}
		for _, token := range spellings {
			holder.WithToken(token).On(peer).Refused(401, "unauthenticated", "GET /auth/me", nil)
		}
	}
	revokes(bot, func() { ana.Call(200, "POST /agents/"+bot.ID+"/rotate", nil) }, bot.Token, bot.Discord.Token)
	revokes(ana, func() { ana.Call(200, "DELETE /auth/tokens/"+personal.Str("id"), nil) },
		personal.Str("token"), personal.Str("discordToken"))
	revokes(ana, func() { ana.WithToken(second).Call(200, "POST /auth/logout", nil) }, second)
	revokes(ana, func() {
		ana.Call(200, "POST /auth/password", O{"currentPassword": testkit.Password, "password": "another password"})
	}, ana.Token)
	s.Anonymous().Call(200, "POST /auth/login", O{"email": "ana@example.com", "password": "another password"})
}
