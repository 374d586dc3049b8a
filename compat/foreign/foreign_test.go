package foreign

import (
	"encoding/json"
	"testing"
	"unicode/utf8"
)

// The senders know nothing of our limits, so whatever they send is cut to fit.
func FuzzForeignBodies(f *testing.F) {
	f.Add(`{"text":"<https://example.com|a> &amp;","attachments":[{"title":"b","ts":1.5,"color":"#fff",
		"fields":[{"value":2}]}],"commits":[{"id":"0123456789","message":"c\nd"}],"ref":"refs/heads/main"}`, "push")
	f.Fuzz(func(t *testing.T, body, event string) {
		var (
			slack  Slack
			github GitHub
		)
		if json.Unmarshal([]byte(body), &slack) != nil || json.Unmarshal([]byte(body), &github) != nil {
			t.Skip()
		}
		post, _ := github.Post(event)
		for _, embed := range append(post.Embeds, slack.Post().Embeds...) {
			if utf8.RuneCountInString(embed.Title) > maxTitle || len(embed.Fields) > maxFields {
				t.Errorf("too long: %+v", embed)
			}
		}
		if content := slack.Post().Content; utf8.RuneCountInString(content) > maxContent {
			t.Errorf("too long: %q", content)
		}
	})
}
