package bottest_test

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"testing"

	dg "github.com/bwmarrin/discordgo"
)

// TestMain lets the test binary play a compiled bot.
func TestMain(m *testing.M) {
	if len(os.Args) < 2 || os.Args[1] != "bot" {
		os.Exit(m.Run())
	}
	stop := make(chan os.Signal, 1)
	signal.Notify(stop, syscall.SIGTERM)
	folder, _ := os.Getwd()
	fmt.Println("started with", os.Args[2:], os.Getenv("HOME_GUILD"), folder)
	must(newBot("Bot " + os.Getenv("DISCORD_TOKEN")).Open())
	<-stop
	os.Exit(7)
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

type (
	option     = dg.ApplicationCommandOption
	components = []dg.MessageComponent
	data       = dg.InteractionResponseData
)

func declare(kind dg.ApplicationCommandOptionType, name string, inside ...*option) *option {
	return &option{Type: kind, Name: name, Description: name, Options: inside, Autocomplete: name == "word"}
}

var commands = []*dg.ApplicationCommand{
	{Name: "panel", Description: "Shows controls"},
	{Name: "slow", Description: "Thinks first"},
	{Name: "secret", Description: "Whispers"},
	{Name: "mute", Description: "Never answers"},
	{Name: "echo", Description: "Repeats its options", Options: []*option{
		declare(dg.ApplicationCommandOptionSubCommandGroup, "all", declare(dg.ApplicationCommandOptionSubCommand, "back",
			declare(dg.ApplicationCommandOptionString, "word"), declare(dg.ApplicationCommandOptionBoolean, "loud"),
			declare(dg.ApplicationCommandOptionUser, "at"), declare(dg.ApplicationCommandOptionAttachment, "file"))),
	}},
	{Name: "Inspect", Type: dg.UserApplicationCommand},
	{Name: "Inspect", Type: dg.MessageApplicationCommand},
}

// newBot returns a bot with one of everything.
func newBot(token string) *dg.Session {
	session, err := dg.New(token)
	must(err)
	session.AddHandler(func(s *dg.Session, ready *dg.Ready) {
		_, _ = s.ApplicationCommandBulkOverwrite(ready.User.ID, "", commands)
	})
	session.AddHandler(func(s *dg.Session, m *dg.MessageCreate) {
		if word, found := strings.CutPrefix(m.Content, "say "); found {
			_, _ = s.ChannelMessageSend(m.ChannelID, word)
		} else if len(m.Mentions) > 0 && !m.Author.Bot {
			_, _ = s.ChannelMessageSend(m.ChannelID, "you called "+m.Mentions[0].ID)
		}
	})
	session.AddHandler(func(s *dg.Session, r *dg.MessageReactionAdd) { _ = s.ChannelMessageDelete(r.ChannelID, r.MessageID) })
	session.AddHandler(func(s *dg.Session, event *dg.InteractionCreate) { answer(s, event.Interaction) })
	return session
}

func answer(s *dg.Session, i *dg.Interaction) {
	respond := func(kind dg.InteractionResponseType, d data) {
		_ = s.InteractionRespond(i, &dg.InteractionResponse{Type: kind, Data: &d})
	}
	reply := func(d data) { respond(dg.InteractionResponseChannelMessageWithSource, d) }
	var name string
	var values []string
	switch used := i.Data.(type) {
	case dg.ApplicationCommandInteractionData:
		name, values = used.Name, describe(used)
	case dg.MessageComponentInteractionData:
		name, values = used.CustomID, used.Values
	case dg.ModalSubmitInteractionData:
		name, values = used.CustomID, []string{used.Components[0].(*dg.ActionsRow).Components[0].(*dg.TextInput).Value}
	}
	summary := fmt.Sprint(name, " ", values, " in ", string(i.Locale))
	switch {
	case i.Type == dg.InteractionApplicationCommandAutocomplete:
		choices := []*dg.ApplicationCommandOptionChoice{{Name: strings.Join(values, " "), Value: "first"}}
		respond(dg.InteractionApplicationCommandAutocompleteResult, data{Choices: choices})
	case name == "mute":
	case name == "secret":
		reply(data{Content: "for your eyes", Flags: dg.MessageFlagsEphemeral})
	case name == "panel":
		reply(panel())
	case name == "slow":
		respond(dg.InteractionResponseDeferredChannelMessageWithSource, data{})
		_, _ = s.InteractionResponseEdit(i, &dg.WebhookEdit{Content: new("half way")})
		_, _ = s.InteractionResponseEdit(i, &dg.WebhookEdit{Content: new("done")})
		_, _ = s.FollowupMessageCreate(i, true, &dg.WebhookParams{Content: "one more thing"})
	case name == "now":
		respond(dg.InteractionResponseUpdateMessage, data{Content: "updated now", Components: panel().Components})
	case name == "later":
		_ = s.InteractionRespond(i, &dg.InteractionResponse{Type: dg.InteractionResponseDeferredMessageUpdate})
		_, _ = s.InteractionResponseEdit(i, &dg.WebhookEdit{Content: new("updated later")})
	case name == "open":
		input := dg.TextInput{CustomID: "name", Label: "Your name", Style: dg.TextInputShort}
		respond(dg.InteractionResponseModal, data{CustomID: "form", Title: "Sign up", Components: components{row(input)}})
	default:
		reply(data{Content: summary})
	}
}

func describe(used dg.ApplicationCommandInteractionData) (values []string) {
	switch {
	case used.TargetID != "" && used.Resolved.Messages[used.TargetID] != nil:
		return []string{used.Resolved.Messages[used.TargetID].Content}
	case used.TargetID != "":
		return []string{used.Resolved.Users[used.TargetID].Username}
	case len(used.Options) == 0:
		return nil
	}
	for _, given := range used.Options[0].Options[0].Options {
		if given.Name == "file" {
			resp, err := http.Get(used.Resolved.Attachments[given.Value.(string)].URL)
			must(err)
			content, _ := io.ReadAll(resp.Body)
			must(resp.Body.Close())
			given.Value = string(content)
		}
		values = append(values, fmt.Sprint(given.Name, "=", given.Value))
	}
	return values
}

func row(inside ...dg.MessageComponent) dg.ActionsRow { return dg.ActionsRow{Components: inside} }

func panel() data {
	return data{
		Embeds: []*dg.MessageEmbed{{Title: "Panel", Fields: []*dg.MessageEmbedField{{Name: "State", Value: "idle"}}}},
		Files:  []*dg.File{{Name: "notes.txt", Reader: strings.NewReader("some notes")}},
		Components: components{
			row(dg.Button{Label: "Now", CustomID: "now"}, dg.Button{Label: "Later", CustomID: "later"},
				dg.Button{Label: "Open", CustomID: "open"}),
			row(dg.SelectMenu{CustomID: "fruit", Placeholder: "Pick some", MaxValues: 2, Options: []dg.SelectMenuOption{
				{Label: "Apple", Value: "a"}, {Label: "Pear", Value: "p"},
			}}),
		},
	}
}
