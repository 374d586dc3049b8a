//go:build unix

package bottest_test

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/bridge/bottest"
	"github.com/guildhall-chat/guildhall/internal/testkit/jail"
)

func TestHallsOnOneServer(t *testing.T) {
	t.Setenv("GUILDHALL_DATABASE_URL", "not for a throw-away server")
	var url string
	t.Run("while it runs", func(t *testing.T) {
		url = bottest.New(t).URL
		for name, test := range map[string]func(*testing.T, string){
			"messages": messages, "commands": slashCommands, "components": controls, "program": program,
			"failures": failures,
		} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				test(t, url)
			})
		}
	})
	if resp, err := http.Get(url + "/healthz"); err == nil {
		resp.Body.Close()
		t.Error("the server outlived its test")
	}
}

func withBot(t testing.TB, url string) (*bottest.Hall, *bottest.Person) {
	hall := bottest.Attach(t, url)
	hall.Use(newBot(""))
	return hall, hall.Person("ana")
}

func want[T comparable](t *testing.T, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Errorf("got %v, want %v", got, wanted)
	}
}

func messages(t *testing.T, url string) {
	hall, ana := withBot(t, url)
	bo := hall.Person("bo")
	ana.Say("say hello")
	first := ana.Expect("hello")
	want(t, first.Author.ID, hall.AppID)
	want(t, bo.Expect("hello").ID, first.ID)

	ana.Say("say again")
	checked := ana.Expect("again")
	bo.Say("say again")
	want(t, bo.Expect("again").ID != checked.ID, true)

	side := hall.Channel("side", "text")
	ana.In(side).Say("say aside")
	ana.DM().Say("say in private")
	want(t, ana.DM().Expect("").Content, "in private")
	want(t, bo.In(side).Expect("").Content, "aside")
	ana.Say("hi <@" + hall.AppID + ">")
	ana.Expect("you called " + hall.AppID)

	first.React("👍")
	first.ExpectDeleted()

	refusal, _ := errors.AsType[*bottest.Error](ana.Do("DELETE /guilds/"+hall.GuildID+"/channels/"+side, nil, nil))
	want(t, fmt.Sprint(refusal.Status, " ", refusal.Code), "403 missing_permission")
}

func slashCommands(t *testing.T, url string) {
	hall, ana := withBot(t, url)
	ana.Locale = "de"
	options := bottest.Options{"file": []byte("a file"), "at": hall.Owner, "loud": false, "word": "hi"}
	ana.Command("/echo all back", options).Expect("echo [word=hi loud=false at=" + hall.Owner.ID + " file=a file] in de")
	choices := ana.Autocomplete("echo all back", "word", "h", bottest.Options{"loud": true})
	want(t, fmt.Sprint(choices), "[{word=h loud=true first}]")

	slow := ana.Command("slow")
	want(t, slow.Loading, true)
	slow.Expect("half way").Expect("done")
	want(t, ana.Expect("").Content, "one more thing")

	secret := ana.Command("secret").Expect("for your eyes")
	want(t, secret.Ephemeral, true)
	isSecret := func(m *bottest.Message) bool { return m.ID == secret.ID }
	want(t, slices.ContainsFunc(ana.Messages(), isSecret), true)
	want(t, slices.ContainsFunc(hall.Owner.Messages(), isSecret), false)

	ana.UserMenu("Inspect", hall.Owner.ID).Expect("[" + hall.Owner.Handle + "]")
	ana.MessageMenu("Inspect", hall.Owner.Say("look here").ID).Expect("[look here]")
	ana.DM().Command("slow").Expect("done")
}

func controls(t *testing.T, url string) {
	hall, ana := withBot(t, url)
	panel := ana.Command("panel")
	want(t, panel.Text(), "Panel\nState\nidle")
	want(t, string(panel.File("notes.txt")), "some notes")
	panel.Choose("Pick some", "Apple", "p").Expect("fruit [a p]")
	want(t, panel.Press("Now").Expect("updated now").ID, panel.ID)
	want(t, panel.Press("later").Expect("updated").Content, "updated later")

	form := hall.Owner.Expect("Panel").Press("Open").Expect("Sign up")
	want(t, form.Control("Your name").CustomID, "name")
	form.Submit(bottest.Fields{"Your name": "Olga"}).Expect("form [Olga]")
}

func program(t *testing.T, url string) {
	if runtime.GOOS != "linux" {
		t.Skip("a compiled Go bot can be redirected on Linux only")
	}
	hall, cell := bottest.Attach(t, url), jail.New(t, url)
	folder, err := filepath.EvalSymlinks(t.TempDir())
	must(err)
	hall.Env, hall.Dir = cell.Env("HOME_GUILD={guild}"), folder
	self, err := os.Executable()
	must(err)
	for _, word := range []string{"first run", "second run"} {
		bot := hall.Run(cell.Command(self, "bot", "{token}", "-a={app}", "{channel}")...)
		hall.Owner.Say("say " + word)
		hall.Owner.Expect(word)
		want(t, bot.Stop(), 7)
		want(t, bot.Output(),
			fmt.Sprintf("started with [%s -a=%s %s] %s %s\n", hall.Token, hall.AppID, hall.ChannelID, hall.GuildID, folder))
	}
}

func failures(t *testing.T, url string) {
	const brief = 100 * time.Millisecond
	wantFailure(t, func(t testing.TB) {
		hall, ana := withBot(t, url)
		ana.DM().Say("say psst")
		ana.DM().Expect("psst")
		panel := ana.Command("panel").Press("Now")
		panel.React("👍")
		panel.ExpectDeleted()
		hall.Timeout = brief
		ana.Expect("psst")
	}, `saw no new message from the bot with "psst" in #general`, "] ana: say psst", "] Bot: psst", " uses /panel",
		"[#general] Bot: Panel", "(file notes.txt) [Now] [Later] [Open] [fruit]", " presses [Now]",
		"(edited) Bot: updated now", "(deleted) Bot: updated now")

	for text, step := range map[string]func(*bottest.Person, *bottest.Message){
		`no command "missing" within 100ms, only [`: func(p *bottest.Person, _ *bottest.Message) { p.Command("missing") },
		"did not answer within the 3 seconds":       func(p *bottest.Person, _ *bottest.Message) { p.Command("mute") },
		"has no such option":                        func(p *bottest.Person, _ *bottest.Message) { p.Command("echo some") },
		`did not come to say "busy"`:                func(_ *bottest.Person, m *bottest.Message) { m.Expect("busy") },
		`there is no "Never" in: Bot: Panel`:        func(_ *bottest.Person, m *bottest.Message) { m.Press("Never") },
		"this is not a modal":                       func(_ *bottest.Person, m *bottest.Message) { m.Submit(nil) },
	} {
		wantFailure(t, func(t testing.TB) {
			hall, ana := withBot(t, url)
			panel := ana.Command("panel")
			hall.Timeout = brief
			step(ana, panel)
		}, text)
	}

	wantFailure(t, func(t testing.TB) { bottest.Attach(t, url).Run("sh", "-c", "echo no database; exit 3") },
		"the bot exited before it connected", "the output of the bot:\nno database", "(exit code 3)")
}

func TestAServerThatCannotStartSaysWhy(t *testing.T) {
	wantFailure(t, func(t testing.TB) { bottest.New(t, "GUILDHALL_LISTN=x") }, "did not start", "is not a setting")
	t.Setenv("GUILDHALL_BIN", filepath.Join(t.TempDir(), "absent"))
	wantFailure(t, func(t testing.TB) { bottest.New(t) }, "absent did not start", "no such file")
}

// wantFailure runs a test that must fail, and checks what it prints.
func wantFailure(t *testing.T, test func(testing.TB), texts ...string) {
	t.Helper()
	doomed := &recorder{}
	t.Run("doomed", func(t *testing.T) {
		doomed.TB = t
		done := make(chan struct{})
		go func() {
			defer close(done)
			test(doomed)
		}()
		<-done
	})
	for _, text := range texts {
		if printed := doomed.printed.String(); !doomed.failed || !strings.Contains(printed, text) {
			t.Errorf("want a failure that prints %q, got:\n%s", text, printed)
		}
	}
}

// recorder keeps a failure from the real test.
type recorder struct {
	testing.TB
	failed  bool
	printed strings.Builder
}

func (r *recorder) Failed() bool { return r.failed }

func (r *recorder) Logf(format string, args ...any) { fmt.Fprintf(&r.printed, format+"\n", args...) }

func (r *recorder) Fatalf(format string, args ...any) {
	r.failed = true
	r.Logf(format, args...)
	runtime.Goexit()
}
