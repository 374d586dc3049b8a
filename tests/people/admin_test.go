package people

import (
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestAdministeringAccounts(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	root, ana := s.Admin().Discord, s.Person("ana")
	bot, rogue := ana.Agent("Tarot"), ana.Agent("Rogue")
	of := func(c *testkit.Client) string { return " /admin/accounts/" + c.ID }
	for _, route := range []string{
		"GET /admin/accounts", "POST /admin/accounts", "GET /admin/account-actions",
		"GET" + of(root), "PATCH" + of(ana), "PUT" + of(root) + "/suspension",
	} {
		ana.Discord.Refused(403, 50013, route, nil)
	}
	root.Get("/admin/accounts?query=ANA@").Like(`[{"id":%q}]`, ana.ID)
	root.Get("/admin/accounts?type=agent&limit=1&after="+bot.ID).Like(`[{"id":%q,"owner_id":%q}]`, rogue.ID, ana.ID)

	socket := bot.Identify(0)
	root.Call(204, "PUT"+of(rogue)+"/suspension", nil)
	root.Call(204, "PUT"+of(ana)+"/suspension", nil, "X-Audit-Log-Reason", "spam")
	testkit.Equal(t, socket.Closed(), 4004)
	ana.Refused(403, "account_suspended", "GET /auth/me", nil)
	bot.Refused(403, "account_suspended", "GET /auth/me", nil)
	root.Call(400, "DELETE"+of(bot)+"/suspension", nil)
	root.Call(204, "DELETE"+of(ana)+"/suspension", nil)
	bot.Get("/auth/me")
	root.Get("/admin/accounts?suspended=true").Like(`[{"id":%q}]`, rogue.ID)

	root.Call(400, "PATCH"+of(root), O{"admin": false})
	root.Call(400, "PUT"+of(root)+"/suspension", nil)
	root.Call(400, "PATCH"+of(bot), O{"admin": true})
	root.Call(200, "PATCH"+of(ana), O{"admin": true, "password": "another password"})
	ana.Refused(401, "unauthenticated", "GET /auth/me", nil)
	s.Anonymous().Call(200, "POST /auth/login", O{"email": "ana@example.com", "password": "another password"}).
		Like(`{"isAdmin":true}`)
	root.Get("/admin/account-actions?target_id="+ana.ID).Like(`[{"action":"grant_admin"},{"action":"set_password"},
		{"action":"unsuspend"},{"action":"suspend","reason":"spam","user_id":%q}]`, root.ID)

	root.Call(201, "POST /admin/accounts", O{"email": "cy@example.com", "password": testkit.Password, "username": "cy"})
	root.Get("/admin/accounts/cy@example.com").Like(`{"username":"cy","admin":false}`)
	root.Call(200, "PATCH"+of(root), O{"admin": false})
	root.Refused(403, 50013, "GET /admin/accounts", nil)
}
