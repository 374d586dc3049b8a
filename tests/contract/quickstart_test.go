package contract

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// The commands are those in the manual, given to a shell as they stand.
func TestQuickstartRunsAsWritten(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("the quickstart needs curl")
	}
	s := testkit.Start(t)
	ana := s.Person("ana")
	g := ana.Guild("Hall")
	code := ana.Call(201, "POST "+g.Path+"/invites", O{}).Str("code")
	steps := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(section(t, "Quickstart"), -1)
	testkit.Equal(t, len(steps), 4)

	for _, base := range []string{s.URL, s.URL + "/api"} {
		env := append(os.Environ(), "no_proxy=*", "BASE="+base, "SESSION="+ana.Token, "CODE="+code, "G="+g.ID, "C="+g.General)
		run := func(step int) testkit.JSON {
			shell := exec.Command("sh", "-c", steps[step][1])
			shell.Env = env
			output, err := shell.Output()
			testkit.Must(t, err)
			return testkit.ParseJSON(t, output)
		}
		created := run(0).Like(`{"account":{"type":"agent","systemName":"Tarot","identities":[]}}`)
		id, token := created.Str("account.id"), created.Str("token")
		if !strings.HasPrefix(token, "kith_agent_") || !strings.HasPrefix(created.Str("webhookSecret"), "kith_whsec_") {
			t.Errorf("the secrets lack their prefixes: %s", created)
		}
		env = append(env, "TOKEN="+token)
		run(1).Like(`{"id":%q,"type":"agent","handle":null,"email":null,"emailVerified":false}`, id)
		run(2).Like(`{"guild":{"id":%q},"channels":[{"id":%q}],"roles":[{}],"emotes":[],"voiceStates":[]}`, g.ID, g.General)
		sent := run(3).Like(`{"content":"The cards are dealt. 🃏","author":{"accountId":%q,"displayName":"Tarot"}}`, id)
		ana.Get(g.Room+"/messages?limit=1").Like(`[%s]`, sent)
	}
}
