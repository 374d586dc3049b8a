package community

import (
	"bytes"
	"image/png"
	"path"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
	"github.com/guildhall-chat/guildhall/models"
)

func TestWelcomeScreenAndOnboarding(t *testing.T) {
	h := newHall(t)
	screen, onboarding, staff := h.Path+"/welcome-screen", h.Path+"/onboarding", h.hidden()
	h.ana.Refused(404, 10069, "GET "+screen, nil)
	h.bo.Refused(403, 50013, "PATCH "+screen, O{"enabled": true})
	h.ana.Refused(400, 50035, "PATCH "+screen, O{"welcome_channels": []O{{"channel_id": staff, "description": "x"}}})
	h.ana.Call(200, "PATCH "+screen, O{
		"description":      "Hello",
		"welcome_channels": []O{{"channel_id": h.General, "description": "Chat", "emoji_name": "👋"}},
	})
	h.bo.Refused(403, 50013, "GET "+screen, nil)
	h.bo.Get(h.Path + "/new-member-welcome").Like(`{"enabled":false,"resource_channels":[]}`)
	h.ana.Call(200, "PATCH "+screen, O{"enabled": true})
	testkit.Equal(t, strings.Contains(h.discord.Next("GUILD_UPDATE").Str("features"), "WELCOME_SCREEN_ENABLED"), true)
	h.bo.Get(screen).Like(`{"description":"Hello","welcome_channels":[{"emoji_name":"👋"}]}`)
	h.bo.Get(h.Path + "/new-member-welcome").
		Like(`{"welcome_message":{"message":"Hello"},"resource_channels":[{"title":"general"}]}`)

	h.bo.Get(onboarding).Like(`{"enabled":false,"prompts":[],"default_channel_ids":[]}`)
	tea, coffee := h.role(0), h.role(0)
	plan := O{"enabled": true, "prompts": []O{{
		"id": "0", "title": "Drink?", "single_select": true, "required": true, "options": []O{
			{"title": "Tea", "role_ids": []string{tea}, "emoji_name": "🍵"},
			{"title": "Coffee", "role_ids": []string{coffee}},
		},
	}}}
	h.ana.Refused(400, 350000, "PUT "+onboarding, plan)
	plan["default_channel_ids"] = []string{h.General}
	h.role(models.ManageGuild|models.ManageRoles, h.bot)
	h.bot.Refused(403, 50013, "PUT "+onboarding, plan) // The roles outrank the bot's.
	saved := h.ana.Call(200, "PUT "+onboarding, plan).Like(`{"prompts":[{"options":[{"emoji":{"name":"🍵"}},{}]}]}`)
	options := saved.At("prompts.0.options").Pluck("id")
	testkit.Equal(t, h.ana.Call(200, "PUT "+onboarding, saved.Value).String(), saved.String())
	testkit.Equal(t, h.audited(167), 1)

	answer := "POST " + onboarding + "-responses"
	h.bo.Refused(400, 50035, answer, O{"onboarding_responses": options})
	h.bo.Refused(400, 50035, answer, O{})
	h.bo.Call(200, answer, O{"onboarding_responses": options[:1]}).Like(`{"roles":[%q]}`, tea)
	h.bo.Call(200, answer, O{"onboarding_responses": options[1:]})
	h.ana.Get(h.Path+"/members/"+h.bo.ID).Like(`{"roles":[%q],"flags":2}`, coffee)
	h.ana.Call(204, "DELETE "+h.Path+"/roles/"+tea, nil)
	h.bo.Get(onboarding).Like(`{"enabled":true,"prompts":[{"options":[{"role_ids":[]},{}]}]}`)
}

func TestWidget(t *testing.T) {
	h := newHall(t)
	widget := h.Path + "/widget"
	h.channel(O{"name": "Lounge", "type": 2})
	h.channel(O{"name": "Office", "type": 2, "permission_overwrites": h.closed()})
	h.anyone.Refused(403, 50004, "GET "+widget+".json", nil)
	h.anyone.Refused(403, 50004, "GET "+widget+".png", nil)
	h.bo.Refused(403, 50013, "PATCH "+widget, O{"enabled": true})
	h.agent.Identify(1)
	for !h.discord.Next("PRESENCE_UPDATE").Matches(`{"user":{"id":%q}}`, h.bot.ID) {
		continue
	}
	h.ana.Call(200, "PATCH "+widget, O{"enabled": true, "channel_id": h.General})
	h.discord.Next("GUILD_UPDATE").Like(`{"widget_enabled":true}`)
	h.ana.Get(widget).Like(`{"enabled":true,"channel_id":%q}`, h.General)
	shown := h.anyone.Get(widget + ".json").Like(
		`{"name":"Hall","presence_count":2,"channels":[{"name":"Lounge"}],"members":[{"id":"0"},{"username":"Tarot"}]}`)
	h.anyone.Do("GET "+strings.TrimPrefix(shown.Str("members.0.avatar_url"), h.server.URL+"/discord"), nil).Want(200)
	invite := "/invites/" + path.Base(shown.Str("instant_invite"))
	h.bo.Get(invite).Like(`{"channel":{"id":%q}}`, h.General)

	picture, err := png.Decode(bytes.NewReader(h.anyone.Do("GET "+widget+".png?style=banner2", nil).Want(200).Body))
	testkit.Must(t, err)
	testkit.Equal(t, picture.Bounds().Dx(), 320)
	h.anyone.Refused(400, 50035, "GET "+widget+".png?style=poster", nil)
	h.ana.Call(200, "PATCH "+widget, O{"enabled": false})
	h.bo.Refused(404, 10006, "GET "+invite, nil)
}

func TestTemplates(t *testing.T) {
	h := newHall(t)
	all := h.Path + "/templates"
	h.hidden()
	h.bot.Refused(403, 50013, "POST "+all, O{"name": "Club"})
	role := h.role(models.ManageGuild, h.bot)
	category := h.channel(O{"name": "Topics", "type": 4})
	h.channel(O{
		"name": "help", "type": 15, "parent_id": category, "available_tags": []O{{"name": "open"}},
		"permission_overwrites": []O{{"id": role, "type": 0, "allow": "2048"}, {"id": h.bo.ID, "type": 1, "deny": "2048"}},
	})
	made := h.bot.Call(200, "POST "+all, O{"name": "Club"})
	testkit.Equal(t, made.At("serialized_source_guild.channels").Pluck("name"), []string{"general", "Topics", "help"})
	testkit.Equal(t, strings.Contains(made.String(), `"icon_hash":null`), true)
	made.At("serialized_source_guild.channels.0").Like(`{"default_auto_archive_duration":4320}`)
	one, shared := all+"/"+made.Str("code"), "/guilds/templates/"+made.Str("code")
	h.ana.Refused(400, 30031, "POST "+all, O{"name": "Again"})
	h.bot.Get(all).Like(`[{"is_dirty":false}]`)
	h.ana.Call(200, "PATCH "+one, O{"description": "For clubs"}).Like(`{"name":"Club","is_dirty":true}`)
	h.ana.Call(200, "PUT "+one, nil).Like(`{"is_dirty":false}`)

	built := h.bo.Call(201, "POST "+shared, O{"name": "Copy"}).Like(`{"name":"Copy","owner_id":%q}`, h.bo.ID)
	channels := h.bo.Get("/guilds/" + built.Str("id") + "/channels")
	channels.Like(`[{"id":%q},{"name":"staff","permission_overwrites":[{"id":%q}]},{"name":"Topics"},
		{"parent_id":%q,"permission_overwrites":[{"id":%q}],"available_tags":[{"name":"open"}]}]`,
		built.Str("system_channel_id"), built.Str("id"), channels.Str("2.id"), built.Str("roles.1.id"))
	h.anyone.Get(shared).Like(`{"description":"For clubs","usage_count":1,"is_dirty":null}`)
	h.bo.Refused(404, 10057, "DELETE /guilds/"+built.Str("id")+"/templates/"+made.Str("code"), nil)
	h.ana.Call(200, "DELETE "+one, nil)
	h.anyone.Refused(404, 10057, "GET "+shared, nil)
	testkit.Equal(t, h.audited(1), 4)
}
