package interactions

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/guildhall-chat/guildhall/bridge"
	"github.com/guildhall-chat/guildhall/internal/testkit"
)

func TestDiscordgoDecodesAndAnswersEveryKind(t *testing.T) {
	h := newHall(t)
	session, err := discordgo.New("Bot " + h.bot.Discord.Token)
	testkit.Must(t, err)
	testkit.Must(t, bridge.Use(session, h.server.URL))
	session.AddHandler(func(s *discordgo.Session, i *discordgo.InteractionCreate) {
		if err := respond(s, i.Interaction); err != nil {
			t.Error(err)
		}
	})
	testkit.Must(t, session.Open())
	defer session.Close()
	registered, err := session.ApplicationCommandCreate(h.bot.ID, h.ID, &discordgo.ApplicationCommand{
		Name: "double", Description: "d", Options: []*discordgo.ApplicationCommandOption{
			{Type: discordgo.ApplicationCommandOptionInteger, Name: "n", Description: "d", Autocomplete: true},
		},
	})
	testkit.Must(t, err)
	use := func(request O) testkit.JSON { return start(t, h.bo, h.Room, request)(200) }

	use(O{"type": "command", "commandId": registered.ID, "options": []O{{"name": "n", "value": "21"}}}).
		Like(`{"response":{"message":{"content":"bo: 42"}}}`)
	use(O{"type": "autocomplete", "commandId": registered.ID, "options": []O{{"name": "n", "focused": true}}}).
		Like(`{"response":{"kind":"choices","choices":[]}}`)
	shown := use(O{"type": "component", "messageId": h.postLayout().Str("id"), "customId": "go"})
	use(O{"type": "modal", "interactionId": shown.Str("id"), "customId": "form", "fields": O{"name": "Bo"}}).
		Like(`{"response":{"message":{"content":"bo: 4 rows,Bo"}}}`)
}

func respond(s *discordgo.Session, i *discordgo.Interaction) error {
	var text string
	switch data := i.Data.(type) {
	case discordgo.MessageComponentInteractionData:
		name := discordgo.TextInput{CustomID: "name", Label: "Name", Style: discordgo.TextInputShort}
		row := discordgo.ActionsRow{Components: []discordgo.MessageComponent{name}}
		form := discordgo.InteractionResponseData{CustomID: "form", Title: "Form"}
		form.Components = append(form.Components, row)
		return s.InteractionRespond(i, &discordgo.InteractionResponse{
			Type: discordgo.InteractionResponseModal, Data: &form,
		})
	case discordgo.ModalSubmitInteractionData:
		text = fmt.Sprintf("%d rows", len(i.Message.Components))
		for _, row := range data.Components {
			text += "," + row.(*discordgo.ActionsRow).Components[0].(*discordgo.TextInput).Value
		}
	case discordgo.ApplicationCommandInteractionData:
		if data.Options[0].Focused {
			return s.InteractionRespond(i, &discordgo.InteractionResponse{
				Type: discordgo.InteractionApplicationCommandAutocompleteResult, Data: &discordgo.InteractionResponseData{},
			})
		}
		text = strconv.FormatInt(2*data.Options[0].IntValue(), 10)
	}
	return s.InteractionRespond(i, &discordgo.InteractionResponse{
		Type: discordgo.InteractionResponseChannelMessageWithSource,
		Data: &discordgo.InteractionResponseData{Content: i.Member.User.Username + ": " + text},
	})
}
