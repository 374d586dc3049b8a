package contract

import (
	"cmp"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// guardedRoute is a line of a table in testdata, whose format the native one explains.
type guardedRoute struct {
	route, body string
	// verdicts maps a caller to what they must get.
	verdicts map[string]string
	// reader is who can read the route, if it is a GET.
	reader string
}

func readGuards(t *testing.T, name string) (routes []guardedRoute) {
	var heading guardedRoute
	for line := range strings.Lines(readFile(t, "testdata/"+name)) {
		first, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		switch first {
		case "", "#":
		case "expect":
			heading = guardedRoute{verdicts: map[string]string{}}
			for pair := range strings.FieldsSeq(rest) {
				caller, verdict, _ := strings.Cut(pair, "=")
				heading.verdicts[caller] = verdict
			}
			heading.reader = cmp.Or(heading.verdicts["reader"], "owner")
			delete(heading.verdicts, "reader")
			for _, caller := range []string{"stranger", "outsider", "member"} {
				if heading.verdicts[caller] == "" {
					t.Fatalf("%q leaves out the %s", line, caller)
				}
			}
		default:
			path, body, _ := strings.Cut(rest, " ")
			for method := range strings.SplitSeq(first, "|") {
				routes = append(routes, guardedRoute{method + " " + path, body, heading.verdicts, heading.reader})
			}
		}
	}
	return routes
}

func requireCovered(t *testing.T, guards []guardedRoute, routes []string) {
	covered := map[string]bool{}
	for _, guard := range guards {
		route, _, _ := strings.Cut(guard.route, "?")
		covered[outline(route)] = true
	}
	for _, route := range routes {
		if !covered[outline(route)] {
			t.Errorf("the table lacks %s", route)
		}
	}
}

func TestWhoMayCallEachNativeRoute(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.addNativeThings()
	w.addSocialThings()
	guards := readGuards(t, "native-access.txt")
	requireCovered(t, guards, sortedKeys(operationsOf(t, w.owner.Get("/openapi.json"))))
	w.tryAll(guards, "error", map[string]*testkit.Client{
		"stranger": w.owner.Server.Anonymous(), "outsider": w.outsider, "member": w.member, "hidden": w.hidden,
		"owner": w.owner, "agent": w.agent, "outsiderAgent": w.outsiderAgent, "memberAgent": w.memberAgent,
	})
}

func TestWhoMayCallEachDiscordRoute(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.addDiscordThings()
	guards := readGuards(t, "discord-access.txt")
	inGuild := regexp.MustCompile(`/(guilds|channels|stage-instances|invites)\b|/webhooks/\{\w+\}$`)
	var served []string
	for route, status := range listedOperations(t) {
		if status != unsupported && inGuild.MatchString(route) {
			served = append(served, route)
		}
	}
	requireCovered(t, guards, served)
	w.tryAll(guards, "code", map[string]*testkit.Client{
		"stranger": w.owner.Server.Anonymous().Discord, "outsider": w.outsiderAgent.Discord,
		"member": w.memberAgent.Discord, "hidden": w.hidden.Discord, "owner": w.owner.Discord, "agent": w.agent.Discord,
	})
}

// tryAll also shows that none of the calls changed anything that the guild's audit log or history would show.
func (w *world) tryAll(guards []guardedRoute, errorField string, callers map[string]*testkit.Client) {
	record := func() string {
		return w.owner.Get(w.Path+"/audit-log").Str("entries") + w.owner.Get(w.Room+"/messages").String()
	}
	before := record()
	for _, guard := range guards {
		if strings.HasPrefix(guard.route, "GET ") && guard.reader != "nobody" {
			w.try(guard, guard.reader, callers[guard.reader], "ok", errorField)
		}
		for _, name := range sortedKeys(guard.verdicts) {
			w.try(guard, name, callers[name], guard.verdicts[name], errorField)
		}
	}
	testkit.Equal(w.t, record(), before)
}

func (w *world) try(guard guardedRoute, name string, caller *testkit.Client, verdict, errorField string) {
	w.calls++
	w.ids["self"], w.ids["fresh"] = cmp.Or(caller.ID, w.owner.ID), "name"+strconv.Itoa(w.calls)
	route := w.fill(guard.route)
	var status int
	var got string
	if path, found := strings.CutPrefix(route, "GET "); found && strings.HasSuffix(path, "/gateway") {
		if _, status = caller.Dial(path); status == http.StatusSwitchingProtocols {
			status = http.StatusOK
		}
		verdict, _, _ = strings.Cut(verdict, ":")
	} else {
		var body any
		if guard.body == "sticker" {
			body = stickerForm(w.t)
		} else if guard.body != "" {
			body = w.fill(guard.body)
		}
		reply := caller.Do(route, body, testkit.Incidental, "yes")
		if status = reply.Status; reply.Has(errorField) {
			got = reply.Str(errorField)
		}
	}
	if verdict == "ok" && status < 300 || verdict == strconv.Itoa(status) || verdict == strconv.Itoa(status)+":"+got {
		return
	}
	w.t.Errorf("%s as %s: got %d:%s, want %s", guard.route, name, status, got, verdict)
}
