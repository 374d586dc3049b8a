package contract

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

var (
	performedLog = flag.String("performed", "", "the `file` in which a run of the whole suite listed its Discord calls")
	rewriteTable = flag.Bool("rewrite", false, "rewrite docs/discord-operations.md in place of checking it")
)

const (
	operationsPage = "discord-operations.md"
	// generatedFrom is the heading from which the page is written by this test.
	generatedFrom = "## Status\n"
	leastTested   = 170

	tested      = "tested"
	untested    = "served, untested"
	unsupported = "not supported"
)

// listedOperations maps each route on the page to its status.
func listedOperations(t *testing.T) map[string]string {
	_, table, _ := strings.Cut(readFile(t, docPath(operationsPage)), generatedFrom)
	statuses := map[string]string{}
	for _, row := range tableRows(table) {
		statuses[strings.Trim(row[0], "`")] = row[1]
	}
	return statuses
}

// botOperations returns the routes in Discord's file that take a bot's token.
func botOperations(t *testing.T) (routes []string) {
	for route, operation := range operationsOf(t, testkit.ParseJSON(t, testkit.DiscordSpec())) {
		if slices.ContainsFunc(operation.List("security"), func(way testkit.JSON) bool { return way.Has("BotToken") }) {
			routes = append(routes, route)
		}
	}
	slices.Sort(routes)
	return routes
}

func TestOperationsPageListsDiscordsBotOperations(t *testing.T) {
	t.Parallel()
	if testkit.DiscordSpec() == nil {
		t.Skip("Discord's OpenAPI file is not at hand; GUILDHALL_TEST_DISCORD_SPEC can name a copy")
	}
	testkit.Equal(t, sortedKeys(listedOperations(t)), botOperations(t))
}

// Without -performed, the page's word is taken for which of the served operations are tested.
func TestOperationsPageIsTrue(t *testing.T) {
	t.Parallel()
	listed := listedOperations(t)
	routes := sortedKeys(listed)
	if *rewriteTable && testkit.DiscordSpec() != nil {
		routes = botOperations(t)
	}
	performed := func(route string) bool { return listed[route] == tested }
	if *performedLog != "" {
		calls := map[string]bool{}
		for _, call := range slices.Compact(slices.Sorted(strings.Lines(readFile(t, *performedLog)))) {
			calls[testkit.MatchTemplate(slices.Values(routes), strings.TrimSpace(call))] = true
		}
		performed = func(route string) bool { return calls[route] }
	}

	anyone, statuses := testkit.Start(t).Anonymous().Discord, map[string]string{}
	for _, route := range routes {
		reply := anyone.Do(placeholder.ReplaceAllString(route, "1"), nil, testkit.Incidental, "yes")
		switch {
		case reply.Header.Get("X-Guildhall-Unsupported") != "":
			statuses[route] = unsupported
		case performed(route):
			statuses[route] = tested
		default:
			statuses[route] = untested
		}
	}

	page := readFile(t, docPath(operationsPage))
	introduction, _, _ := strings.Cut(page, generatedFrom)
	generated, counts := renderOperations(statuses)
	if *rewriteTable {
		testkit.Must(t, os.WriteFile(docPath(operationsPage), []byte(introduction+generated), 0o644))
	} else if page != introduction+generated {
		t.Errorf("docs/%s is out of date: run make discord-operations", operationsPage)
		testkit.Equal(t, listed, statuses)
	}
	if counts[tested] < leastTested {
		t.Errorf("only %d operations are tested, of the %d required", counts[tested], leastTested)
	}
}

func renderOperations(statuses map[string]string) (text string, counts map[string]int) {
	routes := sortedKeys(statuses)
	pathOf := func(route string) string { return route[strings.IndexByte(route, '/'):] }
	slices.SortStableFunc(routes, func(a, b string) int { return strings.Compare(pathOf(a), pathOf(b)) })
	var rows strings.Builder
	counts = map[string]int{}
	for _, route := range routes {
		counts[statuses[route]]++
		fmt.Fprintf(&rows, "| `%s` | %s |\n", route, statuses[route])
	}
	const layout = "%s\nOf %d operations: %d tested, %d served but untested, %d not supported.\n\n" +
		"| Operation | Status |\n|---|---|\n%s"
	text = fmt.Sprintf(layout, generatedFrom, len(routes), counts[tested], counts[untested], counts[unsupported], &rows)
	return text, counts
}
