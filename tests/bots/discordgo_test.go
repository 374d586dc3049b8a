//go:build linux

package bots

import (
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const discordgo = "github.com/bwmarrin/discordgo"

// example is one of discordgo's examples, compiled as it stands in the module cache.
type example struct {
	*scene
	binary string
}

// start runs the example and waits until it is connected.
func (e example) start(args ...string) *testkit.Process {
	e.t.Helper()
	bot := e.launch(nil, append([]string{e.binary}, args...)...)
	e.AwaitBot()
	return bot
}

func TestDiscordgoExamples(t *testing.T) {
	t.Parallel()
	server := testkit.Start(t)
	for name, talk := range map[string]func(example){
		"slash_commands": slashCommands, "components": components, "autocomplete": autocomplete,
		"context_menus": contextMenus, "modals": modals, "dm_pingpong": dmPingPong, "avatar": avatar,
		"threads": threads, "auto_moderation": autoModeration, "scheduled_events": scheduledEvents,
		"stage_instance": stageInstance,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			talk(example{newScene(t, server.URL), testkit.BuildBot(t, discordgo+"/examples/"+name)})
		})
	}
}

func TestDiscordgoOwnSuite(t *testing.T) {
	t.Parallel()
	binary := filepath.Join(t.TempDir(), "discordgo.test")
	if output, err := exec.Command("go", "test", "-c", "-vet=off", "-o", binary, discordgo).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	s := newScene(t, testkit.Start(t).URL)
	personal := s.owner.Call(http.StatusCreated, "POST /auth/tokens", testkit.O{"name": "suite"}).Str("discordToken")
	suite := s.launch([]string{
		"DGB_TOKEN=Bot " + s.Token, "DG_OAUTH2_TOKEN=Bearer " + personal, "DG_ADMIN=" + s.ana.ID,
		"DG_GUILD=" + s.GuildID, "DG_CHANNEL=" + s.ChannelID, "DG_VOICE_CHANNEL=" + s.Channel("lounge", "voice"),
	}, binary, "-test.v")
	testkit.Equal(t, suite.Wait(), 0)

	output := suite.Output()
	if strings.Contains(output, "--- SKIP") || !strings.Contains(output, "--- PASS: TestOpenClose") {
		t.Error("the suite left out tests")
	}
	t.Log(strings.Count(output, "\n--- PASS"), "tests passed")
	messages := s.ana.Messages()
	testkit.Equal(t, messages[len(messages)-1].Content, "All done running REST API Tests!")
}

func dmPingPong(e example) {
	bot := e.start("-t", e.Token)
	bot.Await("Bot is now running")
	e.ana.Say("ping")
	testkit.Equal(e.t, e.ana.DM().Expect("").Content, "Pong!")
}

func avatar(e example) {
	file := filepath.Join(e.t.TempDir(), "avatar.png")
	testkit.Must(e.t, os.WriteFile(file, picture(e.t), 0o600))

	bot := e.launch(nil, e.binary, "-t", e.Token, "-f", file)
	testkit.Equal(e.t, bot.Wait(), 0)
	testkit.Equal(e.t, bot.Output(), "")
	var profile struct{ SystemName, SystemAvatar string }
	testkit.Must(e.t, e.ana.Do("GET /accounts/"+e.AppID+"/profile", nil, &profile))
	testkit.Equal(e.t, profile.SystemName, "Bot")
	testkit.Equal(e.t, e.owner.Do("GET "+profile.SystemAvatar, nil).Want(http.StatusOK).Body, picture(e.t))
}

func threads(e example) {
	e.start("-token", e.Token)
	threadID := e.ana.Say("ping").ID
	inThread := e.ana.In(threadID)
	inThread.Expect("pong")
	ping := inThread.Say("ping again")
	testkit.Equal(e.t, inThread.Expect("pong").ReplyToID, ping.ID)

	thread := func() testkit.JSON { return e.owner.Get("/guilds/" + e.GuildID + "/channels/" + threadID) }
	thread().Like(`{"name":"Pong game with %s","slowMode":10,"thread":{"autoArchiveMinutes":60}}`, e.ana.Handle)
	testkit.Eventually(e.t, "the idle game is closed", func() bool {
		return thread().Matches(`{"thread":{"archived":true,"locked":true}}`)
	})
}

func autoModeration(e example) {
	bot := e.start("-token", e.Token, "-guild", e.GuildID, "-channel", e.ChannelID)
	ana, send := e.owner.WithToken(e.ana.Token), "POST /channels/"+e.ChannelID+"/messages"
	ana.Discord.Refused(http.StatusBadRequest, 200000, send, testkit.O{"content": "concatenate"})
	e.ana.Expect("You have just triggered an auto moderation rule")

	// The example adds its second handler only after it has spoken, so a whole exchange comes first.
	e.ana.Say("concatenate")
	ana.Discord.Do(send, testkit.O{"content": "my cat"})
	e.ana.Expect("Nothing has changed, right?")
	e.ana.Expect("you've made it!")
	testkit.Equal(e.t, bot.Wait(), 0)

	guild := "/guilds/" + e.GuildID
	if e.agent.Discord.Get(guild+"/members/"+e.ana.ID).At("communication_disabled_until").Value == nil {
		e.t.Error("ana was not timed out")
	}
	testkit.Equal(e.t, e.agent.Discord.Get(guild+"/auto-moderation/rules").String(), "[]")
}

func scheduledEvents(e example) {
	bot := e.start("-token", e.Token, "-guild", e.GuildID, "-voice", e.Channel("lounge", "voice"))
	bot.Await("Created scheduled event: Amazing Event @ Discord Website")
	ana, events := e.owner.WithToken(e.ana.Token), "/guilds/"+e.GuildID+"/scheduled-events"
	ana.Get(events).Like(
		`[{"name":"Amazing Event @ Discord Website","location":"https://discord.com","channelId":null,"creatorId":%q}]`,
		e.AppID)
}

func stageInstance(e example) {
	stage := e.Channel("podium", "stage")
	bot := e.start("-token", e.Token, "-guild", e.GuildID, "-stage", stage)
	ana := e.owner.WithToken(e.ana.Token).Discord
	bot.Await("Amazing topic has been successfully created(?s:.*)has been successfully edited")
	ana.Get("/stage-instances/" + stage).Like(`{"topic":"New amazing topic"}`)
	testkit.Equal(e.t, bot.Wait(), 0)
	ana.Refused(http.StatusNotFound, 10067, "GET /stage-instances/"+stage, nil)
}
