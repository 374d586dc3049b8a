package web

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"github.com/bwmarrin/discordgo"
	"github.com/go-rod/rod/lib/input"

	"github.com/guildhall-chat/guildhall/bridge"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestTwoPeopleChat(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo := s.Person("ana"), s.Person("bo")
	g := ana.Guild("Workshop", bo)
	ana.Call(http.StatusCreated, "POST /identities", O{"displayName": "Narrator"})
	other := g.Path + "/channels/" + ana.Call(http.StatusCreated, "POST "+g.Path+"/channels", O{"name": "plans"}).Str("id")
	for i := range 70 {
		bo.Say(g.Room, fmt.Sprintf("old %d.", i))
	}
	browser := launch(t)
	a, b := visit(t, browser, ana).openRoom(g.Room), visit(t, browser, bo).openRoom(g.Room)
	a.see("#members .online", "bo")

	a.gone(".message", "old 0.")
	a.until(`(document.querySelector(".timeline").scrollTop = 0, `+shown+"?.id)", ".message", "old 0.")
	a.click(`.message:not(.continued) > .body > header a`, "")
	a.see(".message.sought", "old 0.")
	a.click(".banner", "Go to the newest")
	a.see("[data-connected]", "old 69.")

	b.write("hello @an")
	a.see("#typing", "bo is typing")
	b.see("#picker li", "@ana")
	b.press(input.Tab)
	b.write("**there**")
	b.press(input.Enter)
	a.see(".message.pinged strong", "there")

	// From the message box to a reply without the mouse.
	a.press(input.ArrowUp, input.Tab, input.Tab, input.Enter)
	a.see("#replying", "Replying to bo")
	a.write("hi back")
	a.press(input.Enter)
	b.see(".message:has(.context)", "hi back")
	a.use("Edit", "hi back")
	a.submit("Save", "content", "hi again")
	b.see(".message:has(.notes)", "hi again")
	b.use("React", "hi again")
	b.click("dialog button", "🎉")
	a.click(".reactions [aria-pressed=false]", "1")
	b.see(".reactions [aria-pressed=true]", "2")
	a.use("More", "hi again")
	a.review("message-menu")
	a.click("dialog button", "Delete")
	b.gone(".message", "hi again")

	file := filepath.Join(t.TempDir(), "notes.txt")
	testkit.Must(t, os.WriteFile(file, []byte("some notes"), 0o600))
	a.page.MustElement("#composer [type=file]").MustSetFiles(file, pictureFile(t))
	a.page.MustElement("#composer select").MustSelect("Narrator")
	a.say("a file")
	b.see(`.message[data-name=Narrator] a[download]`, "notes.txt")
	b.until(`document.querySelector(".picture img").naturalWidth === 240`)

	a.click(`[aria-label="Create a poll"]`, "")
	a.submit("Post", "question", "Lunch?", "answers", "Soup\nSalad")
	b.click(".poll label", "Salad")
	b.click(".poll button", "Vote")
	a.see(".poll", "1 vote")
	a.review("poll")

	bo.Say(other, "elsewhere")
	a.click(".place.unread", "plans")
	a.see(".message", "elsewhere")
	testkit.Eventually(t, "the read mark", func() bool { return ana.Get(g.Path+"/unread").Int("1.unread") == 0 })
	a.use("More", "elsewhere")
	a.submit("Start a thread", "name", "Details")
	a.see(".place.nested[aria-current]", "Details")
	a.click("button", "Thread settings")
	a.click("dialog button", "Archive")
	a.see(".bar .tag", "Archived")

	peer := s.Peer()
	s.Kill()
	b.see("#offline", "Reconnecting")
	ana.On(peer).Say(g.Room, "while the socket was down")
	b.say("unsent")
	b.see("#composer .error", "cannot be reached")
	peer.Stop()
	s.Restart()
	b.see(".message", "while the socket was down")
	b.gone("#offline", "")
	b.press(input.Enter)
	b.see(".message", "unsent")

	a.open("/app/friends").submit("Send request", "handle", "bo")
	a.see("#friends", "Take back")
	b.open("/app/friends").click("button", "Accept")
	b.see("#friends button", "Remove")
	b.review("friends")
	b.click("#friends button", "Message")
	b.say("in private")
	a.click(".place.unread", "bo")
	a.see(".message", "in private")
	b.say("and live")
	a.see(".message", "and live")

	s.Person("cy")
	group := ana.Call(http.StatusCreated, "POST /dms/group", O{"recipientIds": []string{bo.ID, s.Person("di").ID}})
	a.openRoom("/dms/"+group.Str("id")).click("button", "Group settings")
	a.submit("Add", "accountId", "@cy")
	a.see("#members", "cy")
	a.review("group")

	b.openRoom(g.Room)
	ana.Call(http.StatusOK, "DELETE "+g.Path+"/members/"+bo.ID, nil)
	b.see("h1", "Create or join a guild")
	b.review("new-guild")
	b.submit("Join", "code", s.URL+"/app/invite/"+ana.Call(http.StatusCreated, "POST "+g.Path+"/invites", O{}).Str("code"))
	b.see("h1", "general")
}

func TestCommandOptionsMenusAndEmbeds(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t)
	ana, bo := s.Register("ana", O{"displayName": "Ana"}), s.Register("bo", O{"displayName": "Bo"})
	bot := ana.Agent("Shipmate")
	g := ana.Guild("Workshop", bo, bot)
	for _, name := range []string{"releases", "ideas"} {
		ana.Call(http.StatusCreated, "POST "+g.Path+"/channels", O{"name": name})
	}
	// An option named "dataset" would hide a property of its form, if it were named so in the page.
	bot.Discord.Call(http.StatusOK, "PUT /applications/"+bot.ID+"/commands", `[{"name": "Quote", "type": 3},
		{"name": "deploy", "description": "Deploy a service", "options": [{"type": 1, "name": "plan", "description": "Plan it",
		"options": [{"type": 3, "name": "service", "description": "What to deploy", "required": true, "autocomplete": true},
			{"type": 4, "name": "dataset", "description": "How many", "max_value": 9},
			{"type": 6, "name": "reviewer", "description": "Who approves"}]}]}]`)
	session, err := discordgo.New("Bot " + bot.Discord.Token)
	testkit.Must(t, err)
	testkit.Must(t, bridge.Use(session, s.URL))
	deferred := make(chan *discordgo.Interaction, 1)
	session.AddHandler(func(s *discordgo.Session, i *discordgo.InteractionCreate) {
		if err := s.InteractionRespond(i.Interaction, shipmate(i.Interaction, deferred)); err != nil {
			t.Error(err)
		}
	})
	testkit.Must(t, session.Open())
	defer session.Close()

	asked := bo.Say(g.Room, "The search fix is merged. Can we get `v2.4.0` out **today**?").Str("id")
	answer := O{"content": "Yes, I'll ask the bot for a plan.", "replyToId": asked}
	ana.Call(http.StatusCreated, "POST "+g.Room+"/messages", answer)
	a := visit(t, launch(t), ana).openRoom(g.Room)
	a.say("/deploy plan se")
	a.see("dialog .picker", "Search (se)")
	a.review("command")
	a.press(input.Enter)
	a.page.MustElement(`[name="bot:reviewer"]`).MustSelect("Bo")
	a.submit("Run", "bot:dataset", "12")
	a.see(`label:has([name="bot:dataset"]) .error`, "9 or less")
	a.submit("Run", "bot:dataset", "3")
	a.see(".thinking", "Shipmate is thinking")

	i := <-deferred
	given := i.ApplicationCommandData().Options[0].Options
	bot.Discord.Call(http.StatusOK, "PATCH /webhooks/"+bot.ID+"/"+i.Token+"/messages/@original", fmt.Sprintf(`{
		"embeds": [{"title": "Deploy %v v2.4.0", "color": 2850154, "footer": {"text": "Rolls back by itself if errors rise"},
			"description": "All **214 checks** passed.\n- Rank exact matches first\n- Fix paging past the last result",
			"fields": [{"name": "Target", "value": "production", "inline": true}, {"name": "Copies", "value": "%v", "inline": true},
				{"name": "Reviewer", "value": "<@%v>", "inline": true}]}],
		"components": [{"type": 1, "components": [{"type": 2, "style": 1, "label": "Deploy", "custom_id": "go"},
			{"type": 2, "style": 2, "label": "Try on staging", "custom_id": "try"},
			{"type": 2, "style": 5, "label": "Changes", "url": "https://example.com/changes"}]}]}`,
		given[0].Value, given[1].Value, given[2].Value))
	a.see(".embed .title", "Deploy search v2.4.0")
	a.see(".embed dd", "3")
	a.see(".embed .mention", "@Bo")
	done := bo.Say(g.Room, "Looks right to me. Go ahead!").Str("id")
	ana.Call(http.StatusOK, "PUT "+g.Room+"/messages/"+done+"/reactions/🚀", nil)
	a.see(".reactions", "1")
	a.click("#composer textarea", "")
	a.review("chat")

	a.use("More", "Looks right")
	a.click("dialog button", "Quote")
	a.see(".message blockquote", "Looks right to me")

	a.click("a.context", "Can we get v2.4.0 out today?")
	a.see(".message.sought", "The search fix")
	bo.Say(g.Room, "still live")
	a.see(".message", "still live")
	a.resize(390)
	a.gone(".place", "ideas")
	a.click("[aria-label=Navigation]", "")
	a.review("drawer")
	a.resize(390)
	a.click(".place", "ideas")
	a.see("h1", "ideas")
}

func shipmate(i *discordgo.Interaction, deferred chan<- *discordgo.Interaction) *discordgo.InteractionResponse {
	data := i.ApplicationCommandData()
	switch {
	case i.Type == discordgo.InteractionApplicationCommandAutocomplete:
		choice := &discordgo.ApplicationCommandOptionChoice{
			Name: "Search (" + data.Options[0].Options[0].StringValue() + ")", Value: "search",
		}
		return &discordgo.InteractionResponse{
			Type: discordgo.InteractionApplicationCommandAutocompleteResult,
			Data: &discordgo.InteractionResponseData{Choices: []*discordgo.ApplicationCommandOptionChoice{choice}},
		}
	case data.TargetID != "":
		return &discordgo.InteractionResponse{
			Type: discordgo.InteractionResponseChannelMessageWithSource,
			Data: &discordgo.InteractionResponseData{Content: "> " + data.Resolved.Messages[data.TargetID].Content},
		}
	}
	deferred <- i
	return &discordgo.InteractionResponse{Type: discordgo.InteractionResponseDeferredChannelMessageWithSource}
}
