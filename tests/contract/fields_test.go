package contract

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestObjectsHaveTheirDocumentedFields(t *testing.T) {
	t.Parallel()
	ana := testkit.Start(t).Person("ana")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)
	dm := "/dms/" + bot.Call(201, "POST /dms", O{"recipientId": ana.ID}).Str("id")
	said := bot.Say(g.Room, "hello")
	said.Like(`{"replyToId":null,"editedAt":null,"clientNonce":null,"reactions":[],"author":{"avatarUrl":null,"color":null}}`)
	if joined := bot.Created.Int("account.createdAt"); joined < 1e12 || said.Int("createdAt") < joined {
		t.Errorf("times are not in milliseconds: %s", said)
	}
	objects := map[string]testkit.JSON{
		"Account":       bot.Get("/auth/me"),
		"Identity":      bot.Call(201, "POST /identities", O{"displayName": "Moon"}),
		"Message":       said,
		"DirectMessage": bot.Say(dm, "hello"),
		"Author":        said.At("author"),
		"Member":        ana.Call(200, "PUT "+g.Path+"/members/"+bot.ID+"/roles", O{"roleIds": []string{}}),
		"GuildState":    bot.Get(g.Path),
	}
	promised := documented(t, "Objects")
	testkit.Equal(t, sortedKeys(objects), sortedKeys(promised))
	for name, object := range objects {
		for _, field := range codeSpan.FindAllStringSubmatch(promised[name], -1) {
			if !object.Has(field[1]) {
				t.Errorf("%s lacks %s: %s", name, field[1], object)
			}
		}
	}

	for name, bit := range documented(t, "Permissions") {
		shift, err := strconv.Atoi(bit)
		testkit.Must(t, err)
		value := strconv.FormatInt(1<<shift, 10)
		ana.Call(201, "POST "+g.Path+"/roles", O{"name": name, "permissions": value}).Like(`{"permissions":%q}`, value)
	}
}

func TestFieldsKeepToTheirLimits(t *testing.T) {
	t.Parallel()
	ana := testkit.Start(t).Person("ana")
	bot := ana.Agent("Tarot")
	g := ana.Guild("Hall", bot)
	group := "/dms/" + ana.Call(201, "POST /dms/group", O{"recipientIds": []string{bot.ID}}).Str("id")
	face := "/identities/" + ana.Call(201, "POST /identities", O{"displayName": "Moon"}).Str("id")

	for i, c := range []struct {
		route, field string
		least, most  int
	}{
		{"POST /agents", "displayName", 1, 80},
		{"POST /agents", "handle", 2, 32},
		{"POST /agents", "bio", 0, 500},
		{"PATCH /agents/" + bot.ID, "handle", 2, 32},
		{"POST /identities", "displayName", 1, 80},
		{"POST /identities", "pronouns", 0, 40},
		{"POST /identities", "bio", 0, 500},
		{"PATCH " + face, "displayName", 1, 80},
		{"PATCH /me/profile", "handle", 2, 32},
		{"PATCH /me/profile", "systemName", 0, 80},
		{"PATCH /me/profile", "systemBio", 0, 1000},
		{"PATCH /me/profile", "systemPronouns", 0, 40},
		{"POST " + g.Room + "/messages", "content", 1, 4000},
		{"POST " + group + "/messages", "content", 1, 4000},
		{"PATCH " + g.Room + "/messages/" + ana.Say(g.Room, "hello").Str("id"), "content", 1, 4000},
		{"PATCH " + group + "/messages/" + ana.Say(group, "hello").Str("id"), "content", 1, 4000},
		{"POST /dms/group", "name", 0, 100},
		{"PATCH " + group, "name", 0, 100},
	} {
		letter := "é" // Limits count characters, not bytes.
		if c.field == "handle" {
			letter = string(rune('a' + i))
		}
		for length, fits := range map[int]bool{c.least - 1: false, c.least: true, c.most: true, c.most + 1: false} {
			if length < 0 {
				continue
			}
			body := O{"displayName": "Sun", "recipientIds": []string{bot.ID}, c.field: strings.Repeat(letter, length)}
			if reply := ana.Do(c.route, body); fits && reply.Status > 201 || !fits && reply.Status != 400 {
				t.Errorf("%s with a %s of %d characters: got %d %.200s", c.route, c.field, length, reply.Status, reply.Body)
			}
		}
	}

	crowd := make([]string, 25)
	for i := range crowd {
		crowd[i] = ana.Agent("Extra").ID
	}
	ana.Call(201, "POST /dms/group", O{"recipientIds": crowd[:24]})
	ana.Call(200, "POST /presence/query", O{"ids": slices.Repeat(crowd, 20)})
	for _, c := range []struct {
		route string
		body  O
	}{
		{"POST /agents", O{}},
		{"POST /agents", O{"displayName": "Sun", "handle": "no spaces"}},
		{"POST /identities", O{}},
		{"POST /identities", O{"displayName": "Sun", "color": "red"}},
		{"PATCH /me/profile", O{"systemColor": "#12345"}},
		{"PUT /me/presence", O{"status": "offline"}},
		{"PUT /me/presence", O{}},
		{"POST /presence/query", O{"ids": append(slices.Repeat(crowd, 20), ana.ID)}},
		{"POST /dms", O{}},
		{"POST /dms/group", O{"recipientIds": crowd}},
		{"POST " + group + "/recipients", O{}},
		{"POST /friends/requests", O{}},
		{"POST " + g.Room + "/messages", O{}},
		{"POST " + g.Room + "/messages", O{"content": "hello", "clientNonce": "not a uuid"}},
		{"PATCH " + g.Room + "/messages/" + ana.Say(g.Room, "hello").Str("id"), O{}},
		{"PUT " + g.Path + "/members/" + bot.ID + "/roles", O{}},
		{"PUT " + g.Path + "/members/" + bot.ID + "/roles", O{"roleIds": slices.Repeat([]string{g.ID}, 101)}},
		{"GET " + g.Room + "/messages?limit=0", nil},
		{"GET " + g.Room + "/messages?limit=101", nil},
		{"GET " + group + "/messages?before=yesterday", nil},
	} {
		if reply := ana.Do(c.route, c.body); reply.Status != 400 || !reply.Has("error") {
			t.Errorf("%s %.100s: got %d %.200s", c.route, fmt.Sprint(c.body), reply.Status, reply.Body)
		}
	}
}

func TestPagesComeNewestLast(t *testing.T) {
	t.Parallel()
	ana := testkit.Start(t).Person("ana")
	dm := "/dms/" + ana.Call(201, "POST /dms", O{"recipientId": ana.Agent("Tarot").ID}).Str("id")
	for _, room := range []string{ana.Guild("Hall").Room, dm} {
		ids := make([]string, 52)
		for i := range ids {
			ids[i] = ana.Say(room, "hello").Str("id")
		}
		testkit.Equal(t, ana.Get(room+"/messages").Pluck("id"), ids[2:])
		testkit.Equal(t, ana.Get(room+"/messages?limit=100").Pluck("id"), ids)
		testkit.Equal(t, ana.Get(room+"/messages?limit=2&before="+ids[5]).Pluck("id"), ids[3:5])
	}
}
