//go:build linux

package bots

import (
	"encoding/base64"
	"testing"

	"github.com/guildhall-chat/guildhall/internal/testkit"
)

// Libraries need more of a reply or an event than Discord's OpenAPI file requires, so each parses them for itself.
func TestLibrariesTourTheAPI(t *testing.T) {
	t.Parallel()
	for script, command := range map[string]func(*testing.T, string) []string{"tour.mjs": node, "tour.py": python} {
		t.Run(script, func(t *testing.T) {
			t.Parallel()
			argv, s := command(t, script), newScene(t, testkit.Start(t).URL)
			bot := s.launch([]string{
				"DISCORD_TOKEN=" + s.Token, "MEMBER=" + s.ana.ID, "PICTURE=" + base64.StdEncoding.EncodeToString(picture(t)),
			}, argv...)
			bot.Await("toured")
			testkit.Equal(t, bot.Wait(), 0)
			wantNoComplaint(t, bot)
		})
	}
}
