package presence

import (
	"net/url"
	"strings"
	"time"
)

// Status is how available an account is.
type Status string

// The statuses. Others see Offline in place of Invisible.
const (
	Online       Status = "online"
	Idle         Status = "idle"
	DoNotDisturb Status = "dnd"
	Invisible    Status = "invisible"
	Offline      Status = "offline"
)

func (s Status) choosable() bool {
	return s == Online || s == Idle || s == DoNotDisturb || s == Invisible
}

const (
	maxActivities   = 5
	maxActivityText = 128
	maxActivityURL  = 512

	streaming        = 1
	custom           = 4
	lastActivityType = 5
)

// Activity is the part of Discord's activity that a bot may set. Decoding into it drops the rest, which matters
// because discordgo sends a created_at that it cannot read back.
type Activity struct {
	Name  string `json:"name"`
	Type  int    `json:"type"`
	URL   string `json:"url,omitempty"`
	State string `json:"state,omitempty"`
}

// statement is what a socket says of its account.
type statement struct {
	Status     Status
	Activities []Activity `bun:",type:jsonb,nullzero"`
	// StatedAt, in nanoseconds, lets the newest statement win. It is 0 for a socket that has said nothing.
	StatedAt int64
}

// newStatement mends rather than refuses, since a gateway has no way to answer a bad presence.
func newStatement(status Status, activities []Activity) statement {
	said := statement{Status: Online}
	for _, activity := range activities {
		if activity = activity.mended(); activity.Name != "" && len(said.Activities) < maxActivities {
			said.Activities = append(said.Activities, activity)
		}
	}
	if status == Offline {
		status = Invisible
	}
	if status.choosable() {
		said.Status = status
	}
	if status.choosable() || len(said.Activities) > 0 {
		said.StatedAt = time.Now().UnixNano()
	}
	return said
}

func (a Activity) mended() Activity {
	a.Name, a.State = clip(a.Name), clip(a.State)
	if a.Type < 0 || a.Type > lastActivityType {
		a.Type = 0
	}
	if a.Type == custom && a.Name == "" && a.State != "" {
		a.Name = "Custom Status"
	}
	link, err := url.Parse(a.URL)
	if err != nil || a.Type != streaming || len(a.URL) > maxActivityURL ||
		link.Scheme != "https" && link.Scheme != "http" {
		a.URL = ""
	}
	return a
}

func clip(text string) string {
	letters := []rune(strings.TrimSpace(strings.ReplaceAll(text, "\x00", "")))
	return string(letters[:min(len(letters), maxActivityText)])
}

// effective is what others see of an account, given its manual status and the newest statement of its sockets.
func effective(manual Status, newest *statement) (Status, []Activity) {
	if newest == nil {
		return Offline, nil
	}
	status := manual
	if manual == Online {
		status = newest.Status
	}
	if status == Invisible {
		return Offline, nil
	}
	return status, newest.Activities
}
