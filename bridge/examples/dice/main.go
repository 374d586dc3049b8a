// Command dice is an ordinary discordgo bot with a slash command, a button and a modal. Its test uses bottest.
//
//	guildhall try -- go run ./bridge/examples/dice
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"

	"github.com/bwmarrin/discordgo"
)

const maxSides = 1000

func main() {
	session, err := newBot(os.Getenv("DISCORD_TOKEN"))
	if err == nil {
		err = session.Open()
	}
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	<-ctx.Done()
}

func newBot(token string) (*discordgo.Session, error) {
	session, err := discordgo.New("Bot " + token)
	if err != nil {
		return nil, err
	}
	session.AddHandler(register)
	session.AddHandler(func(s *discordgo.Session, event *discordgo.InteractionCreate) {
		if err := s.InteractionRespond(event.Interaction, answer(event.Interaction)); err != nil {
			log.Print(err)
		}
	})
	return session, nil
}

func register(s *discordgo.Session, ready *discordgo.Ready) {
	_, err := s.ApplicationCommandCreate(ready.User.ID, "", &discordgo.ApplicationCommand{
		Name: "roll", Description: "Roll a die",
		Options: []*discordgo.ApplicationCommandOption{{
			Type: discordgo.ApplicationCommandOptionInteger, Name: "sides", Description: "How many sides", Required: true,
		}},
	})
	if err != nil {
		log.Print(err)
	}
}

func answer(i *discordgo.Interaction) *discordgo.InteractionResponse {
	switch data := i.Data.(type) {
	case discordgo.ApplicationCommandInteractionData:
		return roll(strconv.FormatInt(data.Options[0].IntValue(), 10))
	case discordgo.MessageComponentInteractionData:
		if sides, again := strings.CutPrefix(data.CustomID, "again:"); again {
			return roll(sides)
		}
	case discordgo.ModalSubmitInteractionData:
		if inputs, ok := data.Components[0].(*discordgo.ActionsRow); ok {
			if sides, ok := inputs.Components[0].(*discordgo.TextInput); ok {
				return roll(sides.Value)
			}
		}
	}
	return &discordgo.InteractionResponse{Type: discordgo.InteractionResponseModal, Data: &discordgo.InteractionResponseData{
		CustomID: "die", Title: "Another die",
		Components: row(discordgo.TextInput{CustomID: "sides", Label: "Sides", Style: discordgo.TextInputShort}),
	}}
}

func roll(text string) *discordgo.InteractionResponse {
	var reply discordgo.InteractionResponseData
	if sides, err := strconv.Atoi(text); err != nil || sides < 2 || sides > maxSides {
		reply.Content, reply.Flags = fmt.Sprintf("A die has 2 to %d sides.", maxSides), discordgo.MessageFlagsEphemeral
	} else {
		reply.Content = fmt.Sprintf("d%d: %d", sides, 1+rand.IntN(sides))
		reply.Components = row(
			discordgo.Button{Label: "Again", CustomID: "again:" + text},
			discordgo.Button{Label: "Another die", CustomID: "other", Style: discordgo.SecondaryButton},
		)
	}
	return &discordgo.InteractionResponse{Type: discordgo.InteractionResponseChannelMessageWithSource, Data: &reply}
}

func row(components ...discordgo.MessageComponent) []discordgo.MessageComponent {
	return []discordgo.MessageComponent{discordgo.ActionsRow{Components: components}}
}
