package models

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

func TestPermissionsFollowDiscordsOrder(t *testing.T) {
	const guild, owner, ana, red, blue, admin = 1, 2, 3, 4, 5, 6
	const talk = ViewChannel | SendMessages
	everyoneDenied := Overwrite{ID: guild, Deny: SendMessages}
	for name, c := range map[string]struct {
		account    ID
		roles      []ID
		overwrites []Overwrite
		timedOut   bool
		want       Permissions
	}{
		"everyone":                 {ana, nil, nil, false, talk},
		"roles add up":             {ana, []ID{red, blue}, nil, false, talk | KickMembers | BanMembers},
		"a deleted role":           {ana, []ID{99}, nil, false, talk},
		"everyone's overwrite":     {ana, nil, []Overwrite{everyoneDenied}, false, ViewChannel},
		"a role's beats that":      {ana, []ID{red}, []Overwrite{{ID: red, Allow: SendMessages}, everyoneDenied}, false, talk | KickMembers},
		"among roles, allow wins":  {ana, []ID{red, blue}, []Overwrite{{ID: red, Allow: Speak}, {ID: blue, Deny: Speak}}, false, talk | KickMembers | BanMembers | Speak},
		"a member's comes last":    {ana, []ID{red}, []Overwrite{{ID: ana, Type: MemberOverwrite, Deny: Speak}, {ID: red, Allow: Speak}}, false, talk | KickMembers},
		"none makes an admin":      {ana, nil, []Overwrite{{ID: guild, Allow: Administrator}}, false, talk},
		"a timeout":                {ana, []ID{red}, nil, true, ViewChannel},
		"an administrator is free": {ana, []ID{admin}, []Overwrite{everyoneDenied}, true, AllPermissions},
		"so is the owner":          {owner, nil, []Overwrite{everyoneDenied}, true, AllPermissions},
	} {
		rules := Rules{GuildID: guild, OwnerID: owner, Overwrites: c.overwrites, Roles: map[ID]Permissions{
			guild: talk, red: KickMembers, blue: BanMembers, admin: Administrator,
		}}
		if got := rules.Permissions(c.account, c.roles, c.timedOut); got != c.want {
			t.Errorf("%s: got %b, want %b", name, got, c.want)
		}
	}
}

func seeded(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("1")
	}
	rapid.Check(t, property)
}

func TestShortcutsForEventsAgreeWithTheFullRules(t *testing.T) {
	seeded(t, func(t *rapid.T) {
		bits := rapid.SampledFrom([]Permissions{0, 0, ViewChannel, ViewChannel | Speak, Speak, Administrator})
		ids := rapid.Map(rapid.IntRange(1, 5), func(n int) ID { return ID(n) })
		rules := &Rules{GuildID: 1, OwnerID: 5, Roles: rapid.MapOf(ids, bits).Draw(t, "roles")}
		for _, id := range rapid.SliceOfDistinct(ids, rapid.ID).Draw(t, "targets") {
			rules.Overwrites = append(rules.Overwrites, Overwrite{
				ID: id, Type: OverwriteType(rapid.IntRange(0, 1).Draw(t, "type")),
				Allow: bits.Draw(t, "allow"), Deny: bits.Draw(t, "deny"),
			})
		}
		account, roles := ids.Draw(t, "account"), rapid.SliceOf(ids).Draw(t, "held")
		sees := rules.Permissions(account, roles, false).Has(ViewChannel)
		if rules.Narrow(ViewChannel).Permissions(account, roles, false).Has(ViewChannel) != sees {
			t.Fatal("the narrowed rules give another answer")
		}
		if rules.GrantsEveryone(ViewChannel) && !sees {
			t.Fatal("a channel that is open to all is closed to one")
		}
	})
}

func TestANativeWriteKeepsWhatItCannotExpress(t *testing.T) {
	seeded(t, func(t *rapid.T) {
		stored := Permissions(rapid.Int64().Draw(t, "stored")) & AllPermissions
		view := NativePermissions(rapid.Int64().Draw(t, "view")) & AllPermissions.Native()
		written := stored.WithNative(view)
		inexpressible := AllPermissions &^ Permissions(0).WithNative(AllPermissions.Native())
		if written.Native() != view || written&inexpressible != stored&inexpressible {
			t.Fatalf("writing %b over %b gave %b", view, stored, written)
		}
		if stored.WithNative(stored.Native()) != stored || stored.WithDiscord(stored.Discord()) != stored {
			t.Fatal("writing back what was read changed something")
		}
	})
	if got := AllPermissions.Native(); got != 1<<14-1|1<<62 {
		t.Errorf("the native bits are %b", got)
	}
}
