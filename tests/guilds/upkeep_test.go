package guilds

import (
	"log/slog"
	"testing"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// The sweeps run too seldom to wait for, so this test calls them on the server's stores.
func TestSweeps(t *testing.T) {
	h := newHall(t)
	guest, kept := h.s.Person("cy"), h.s.Person("di")
	code := h.ana.Discord.Call(200, "POST /channels/"+h.General+"/invites", O{"temporary": true}).Str("code")
	guest.Call(200, accept(code), nil)
	kept.Call(200, accept(code), nil)
	h.role(0, kept)
	h.s.SQL("UPDATE members SET seen_at = now() - interval '1 hour'")
	h.s.SQL("UPDATE invites SET expires_at = now() - interval '31 days' WHERE code = ?", code)
	h.s.SQL("UPDATE audit_entries SET id = id >> 20 WHERE action = 30")

	p, err := platform.Open(t.Context(), configs.Settings{
		DatabaseURL: h.s.Setting("DATABASE_URL"), RedisURL: h.s.Setting("REDIS_URL"), Secret: h.s.Setting("SECRET"),
		DatabaseConnections: 4,
	}, slog.New(slog.DiscardHandler))
	testkit.Must(t, err)
	defer p.Close()
	guilds := guild.New(p, access.New(p), account.New(p))
	testkit.Must(t, guilds.SweepTemporary(t.Context()))
	testkit.Must(t, guilds.SweepExpired(t.Context()))
	testkit.Must(t, (&audit.Service{Platform: p}).Sweep(t.Context()))

	h.native.Next("MEMBER_LEAVE").Like(`{"accountId":%q}`, guest.ID)
	h.ana.Get(h.Path).Like(`{"memberCount":4}`)
	guest.Refused(404, "invite_not_found", accept(code), nil)
	testkit.Equal(t, h.ana.Get(h.Path+"/audit-log").At("entries").Pluck("action"), []string{"25", "40", "40"})
}

func TestALargeGuildsStateIsCapped(t *testing.T) {
	h := newHall(t)
	h.s.SQL("INSERT INTO accounts (id, type, name) SELECT n, 'human', 'm' || n FROM generate_series(1, 10000) n")
	h.s.SQL("INSERT INTO members (guild_id, account_id, joined_at) SELECT ?, n, now() FROM generate_series(1, 10000) n", h.ID)
	late := h.ana.Agent("Late")
	state := late.Call(200, accept(h.invite(nil)), nil).Like(`{"memberCount":10004}`)
	testkit.Equal(t, len(state.List("members")), 1001)
	testkit.Equal(t, state.Str("members.1000.accountId"), late.ID)
	testkit.Equal(t, late.Get(h.Path+"/members?after=9998&limit=2").Pluck("accountId"), []string{"9999", "10000"})
}
