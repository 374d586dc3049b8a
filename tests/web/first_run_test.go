package web

import (
	"regexp"
	"testing"

	"github.com/go-rod/rod/lib/input"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

const examples = "github.com/bwmarrin/discordgo/examples/"

func TestFromTheSetupLinkToAnUnchangedBot(t *testing.T) {
	t.Parallel()
	s := testkit.Start(t, "REGISTRATION=invite")
	browser := launch(t)
	ana := visit(t, browser, s.Anonymous()).open(s.Await(`(/app/setup\?token=\S+)\n`))

	ana.fill("displayName", "Ana", "email", "ana@example.com", "password", testkit.Password)
	ana.submit("Create account", "handle", "a")
	ana.see("label:has([name=handle][aria-invalid]) .error", "2 to 32")
	ana.review("setup")
	ana.submit("Create account", "handle", "ana")
	ana.see("button", "Create guild")
	ana.review("first-guild")
	ana.submit("Create guild", "name", "Workshop")
	ana.see("button", "Create bot")
	ana.review("first-bot")
	ana.submit("Create bot", "displayName", "Helper", "command", "./helper")
	line := ana.see("#credentials code", "guildhall run")
	want := regexp.MustCompile(`^DISCORD_TOKEN=(\S+) \S*guildhall run --server ` + s.URL + ` -- ./helper$`)
	pasted := want.FindStringSubmatch(line)
	if pasted == nil {
		t.Fatalf("the line to paste is %q", line)
	}
	ana.review("run-line")
	ana.click("a", "Open the chat")
	ana.see("[data-connected]", "general")

	token := pasted[1]
	bot := s.Anonymous().WithToken(token)
	flags := []string{"-token", token, "-app", bot.Get("/auth/me").Str("id"), "-guild", bot.Get("/guilds").Str("0.id")}
	buttons := s.RunBot(nil, append([]string{testkit.BuildBot(t, examples+"components")}, flags...)...)
	buttons.Await("Bot is up")
	ana.see("#members .online", "Helper")

	ana.write("/but")
	ana.see("#picker [aria-selected=true]", "Test the buttons")
	ana.review("picker")
	ana.press(input.Enter)
	ana.see(".message.ephemeral", "Are you comfortable with buttons")
	ana.click(".message button", "Yes")
	ana.see(".message", "Great! If you wanna know more")
	ana.say("/selects single")
	ana.click(".message .select", "")
	ana.click("dialog label", "Go")
	ana.review("select")
	ana.click("dialog button", "Choose")
	ana.see(".message", "This is the way.")
	ana.see(".message", "Anyways, now when you know")
	buttons.Stop()

	flags = append(flags, "-results", ana.until(`document.querySelector("[data-room]").dataset.room`).Str(""))
	s.RunBot(nil, append([]string{testkit.BuildBot(t, examples+"modals")}, flags...)...).Await("Bot is up")
	ana.open("/app").say("/modals-survey")
	ana.fill("bot:opinion", "They work in a browser")
	ana.review("modal")
	ana.click("dialog button", "Submit")
	ana.see(".message", "Thank you for taking your time")
	ana.see(".message.pinged", "They work in a browser")

	ana.click("a", "Invite people")
	ana.click("button", "Create invite")
	bo := visit(t, browser, s.Anonymous()).open(ana.see("dialog code", "/app/invite/"))
	bo.review("invite")
	bo.submit("Create account and join", "handle", "bo", "email", "bo@example.com", "password", testkit.Password)
	bo.see(".message .mention", "@Ana")
	bo.gone(".message", "Thank you for taking your time")

	bo.click(`[aria-label="Log out"]`, "")
	bo.see("h1", "Log in")
	bo.open("/app/register").review("register")
	bo.open("/app/agents").submit("Log in", "email", "bo@example.com", "password", "not the password")
	bo.see("form .error", "")
	bo.review("login")
	bo.submit("Log in", "password", testkit.Password)
	bo.see(".empty", "You have no agents yet")
}
