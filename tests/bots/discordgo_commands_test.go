//go:build linux

package bots

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/guildhall-chat/guildhall/bridge/bottest"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func (e example) wantNoCommands() {
	e.t.Helper()
	testkit.Equal(e.t, e.owner.Get("/guilds/"+e.GuildID+"/channels/"+e.ChannelID+"/commands").String(), "[]")
}

func slashCommands(e example) {
	bot, ana := e.start("-token", e.Token, "-guild", e.GuildID), e.ana
	// These two unfold over fifteen seconds, so they go first.
	surprise := ana.Command("followups").Expect("Surprise!")
	testkit.Equal(e.t, surprise.Ephemeral, true)
	followUp := ana.Expect("after 5 seconds it will be edited")
	response := ana.Command("responses", bottest.Options{"resp-type": 4}).Expect("You just responded")

	ana.Command("basic-command").Expect("your first slash command")
	testkit.Equal(e.t, string(ana.Command("basic-command-with-files").File("test.txt")), "Hello Discord!!")
	ana.Command("subcommands subcommand").Expect("The top-level subcommand is executed")
	ana.Command("subcommands subcommand-group nested-subcommand").Expect("nested commands too")
	testkit.Equal(e.t, ana.Command("responses", bottest.Options{"resp-type": 5}).Loading, true)
	ana.Command("localized-command").Expect("Hi! This is a localized message")
	ana.Locale = "zh-CN"
	ana.Command("localized-command", bottest.Options{"localized-option": 2}).Expect("你好")

	role := e.owner.Call(http.StatusCreated, "POST /guilds/"+e.GuildID+"/roles", testkit.O{"name": "crew"}).Str("id")
	echo := ana.Command("options", bottest.Options{
		"string-option": "text", "integer-option": 7, "number-option": 2.5, "bool-option": false,
		"channel-option": e.ChannelID, "user-option": e.Owner, "role-option": role,
	}).Expect("> string-option: text\n> integer-option: 7\n> number-option: 2.500000\n> bool-option: false")
	raw := e.agent.Discord.Get("/channels/" + e.ChannelID + "/messages/" + echo.ID).Str("content")
	ids := fmt.Sprintf("<#%s>\n> user-option: <@%s>\n> role-option: <@&%s>", e.ChannelID, e.Owner.ID, role)
	testkit.Equal(e.t, strings.Contains(raw, ids), true)

	e.Owner.Command("permission-overview").Expect("No permission overwrites")
	for _, command := range e.agent.Get("/guilds/" + e.GuildID + "/commands").List("") {
		if command.Str("name") == "permission-overview" {
			path := "/guilds/" + e.GuildID + "/agents/" + e.AppID + "/command-permissions/" + command.Str("id")
			rule := testkit.O{"id": ana.ID, "type": 2, "permission": true}
			e.owner.Call(http.StatusOK, "PUT "+path, testkit.O{"permissions": []testkit.O{rule}})
		}
	}
	ana.Command("permission-overview").Expect("Users\n- ☑ <@!" + ana.ID + ">")

	followUp.Expect("self-destruct").ExpectDeleted()
	ana.Expect("take a unicorn")
	response.Expect("now you know how to create and edit responses").ExpectDeleted()
	e.interrupt(bot)
	e.wantNoCommands()
}

func components(e example) {
	bot, ana := e.start("-token", e.Token, "-guild", e.GuildID, "-app", e.AppID), e.ana
	question := ana.Command("buttons").Expect("Are you comfortable with buttons")
	question.Press("Yes").Expect("Great!")
	testkit.Equal(e.t, question.Press("No").Expect("Huh.").Control("Discord Gophers").URL != "", true)

	single := ana.Command("selects single")
	single.Choose("select", "Go").Expect("This is the way.")
	single.Choose("select", "Python").Expect("It is not the way to go.")
	ana.Expect("Try calling `/selects multi`")
	ana.Command("selects multi").Choose("stackoverflow_tags", "Go", "JS").Expect("/questions/tagged/go+javascript")
	ana.Expect("But wait, there is more!")
	ana.Command("selects auto-populated").Choose("channel_select", e.ChannelID).Expect("Your choice was <#" + e.ChannelID)
	testkit.Equal(e.t, len(e.Owner.Messages()), 0) // All of it was ephemeral.
	e.interrupt(bot)
}

func autocomplete(e example) {
	bot, ana := e.start("-token", e.Token), e.ana
	testkit.Equal(e.t, len(ana.Autocomplete("single-autocomplete", "autocomplete-option", "")), 5)
	choices := ana.Autocomplete("single-autocomplete", "autocomplete-option", "typed")
	testkit.Equal(e.t, choices[5], bottest.Choice{Name: "typed", Value: "choice_custom"})
	ana.Command("single-autocomplete", bottest.Options{"autocomplete-option": choices[1].Value}).
		Expect(`You picked "autocomplete_is_best"`)

	first := bottest.Options{"autocomplete-option-1": "one"}
	testkit.Equal(e.t, ana.Autocomplete("multi-autocomplete", "autocomplete-option-1", "o")[4].Value, "choice_custom")
	testkit.Equal(e.t, ana.Autocomplete("multi-autocomplete", "autocomplete-option-2", "t", first)[4].Value,
		"choice_custom_2")
	ana.Command("multi-autocomplete", first, bottest.Options{"autocomplete-option-2": "two"}).
		Expect("Option 1: one\nOption 2: two")
	e.interrupt(bot)
	e.wantNoCommands()
}

func contextMenus(e example) {
	bot, bo := e.start("-token", e.Token, "-guild", e.GuildID, "-app", e.AppID), e.Person("bo")
	question := bo.Say("generic type aliases")
	for name, link := range map[string]string{
		"google-it": "google.com/search?q=", "stackoverflow-it": "stackoverflow.com/search?q=",
		"godoc-it": "pkg.go.dev/search?q=", "discordjs-it": "stable/search?query=", "discordpy-it": "search.html?q=",
	} {
		e.ana.MessageMenu(name, question.ID).Expect(link + "generic+type+aliases")
	}
	e.ana.UserMenu("rickroll-em", bo.ID).Expect("Operation rickroll has begun")
	bo.DM().Expect("@" + e.ana.Handle + " sent you this")
	e.interrupt(bot)
	e.wantNoCommands()
}

func modals(e example) {
	results := e.Channel("results", "text")
	bot := e.start("-token", e.Token, "-guild", e.GuildID, "-app", e.AppID, "-results", results)
	e.ana.Command("modals-survey").Expect("Modals survey").
		Submit(bottest.Fields{"What is your opinion on them?": "They do the job", "suggestions": "More\nfields"}).
		Expect("Thank you for taking your time")
	e.Owner.In(results).Expect(
		"From @" + e.ana.Handle + "\n\n**Opinion**:\nThey do the job\n\n**Suggestions**:\nMore\nfields")
	e.interrupt(bot)
	e.wantNoCommands()
}
