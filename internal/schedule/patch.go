package schedule

import (
	"cmp"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// startSlack lets a caller say "now" by a clock that is a little behind.
	startSlack = time.Minute
	horizon    = 5 * 365 * 24 * time.Hour
)

// Patch has the fields of an event. Numbers that are 0 leave theirs as they are.
type Patch struct {
	Name, Description, Location models.Optional[string]
	// Image is a data URI.
	Image            models.Optional[string]
	ChannelID        models.Optional[models.ID]
	StartsAt, EndsAt models.Optional[time.Time]
	Recurrence       models.Optional[*models.Recurrence]
	Venue            models.Venue
	Status           models.EventStatus
	Privacy          int
}

// apply changes e, and checks both the result and that the actor may host it.
func (p Patch) apply(scope *access.Scope, e *models.ScheduledEvent) error {
	before := *e
	e.Name, e.Venue = strings.TrimSpace(p.Name.Or(e.Name)), cmp.Or(p.Venue, e.Venue)
	p.Description.Apply(&e.Description)
	p.Location.Apply(&e.Location)
	p.ChannelID.Apply(&e.ChannelID)
	p.Recurrence.Apply(&e.Recurrence)
	e.StartsAt = p.StartsAt.Or(e.StartsAt).Truncate(time.Microsecond)
	e.EndsAt = p.EndsAt.Or(e.EndsAt).Truncate(time.Microsecond)

	var check fault.Check
	check.Length("name", e.Name, 1, 100)
	check.Length("description", e.Description, 0, 1000)
	check.That(p.Privacy == 0 || p.Privacy == models.GuildOnly, "privacy_level", "Must be 2.")
	checkVenue(&check, scope, e)
	moved := !e.StartsAt.Equal(before.StartsAt)
	checkTimes(&check, e, moved)
	if p.Recurrence.Value != nil {
		checkRecurrence(&check, e.Recurrence, e.StartsAt)
	}
	if moved || p.Recurrence.Set && !sameRecurrence(e.Recurrence, before.Recurrence) {
		e.Exceptions = nil // They were made for occurrences that are no more.
	}
	status := cmp.Or(p.Status, e.Status)
	check.That(canBecome(e.Status, status), "status", "The event cannot go from its status to this one.")
	if err := check.Err(); err != nil {
		return err
	}
	if e.Status = status; status == models.EventCompleted {
		finish(e, status)
	}
	return requireHost(scope, e)
}

// checkVenue also clears what the venue has no use for.
func checkVenue(check *fault.Check, scope *access.Scope, e *models.ScheduledEvent) {
	channelTypes := map[models.Venue]models.ChannelType{
		models.StageVenue: models.StageChannel, models.VoiceVenue: models.VoiceChannel,
	}
	switch want, inChannel := channelTypes[e.Venue]; {
	case inChannel:
		e.Location = ""
		fits := scope.CanIn(e.ChannelID, models.ViewChannel) && scope.Guild.Channel(e.ChannelID).Type == want
		check.That(fits, "channel_id", "Must be a channel of this guild, of the event's type.")
	case e.Venue == models.ExternalVenue:
		e.ChannelID = 0
		check.Length("entity_metadata.location", e.Location, 1, 100)
		check.That(!e.EndsAt.IsZero(), "scheduled_end_time", "An external event needs an end.")
	default:
		check.Add("entity_type", fault.BadChoice, "Must be 1, 2 or 3.")
	}
}

func checkTimes(check *fault.Check, e *models.ScheduledEvent, moved bool) {
	const start = "scheduled_start_time"
	switch {
	case e.StartsAt.IsZero():
		check.Add(start, fault.Required, "This field is required")
	case moved && e.Status == models.EventActive:
		check.Add(start, fault.BadValue, "The event has already started.")
	case moved && time.Since(e.StartsAt) > startSlack:
		check.Add(start, "GUILD_SCHEDULED_EVENT_SCHEDULE_PAST", "Cannot schedule an event in the past.")
	}
	checkSpan(check, e.StartsAt, e.EndsAt)
}

func checkSpan(check *fault.Check, start, end time.Time) {
	check.That(time.Until(start) < horizon, "scheduled_start_time", "Must be within five years.")
	check.That(end.IsZero() || end.After(start) && time.Until(end) < horizon,
		"scheduled_end_time", "Must be after the start, and within five years.")
}

func canBecome(from, to models.EventStatus) bool {
	if from == models.EventActive {
		return to == from || to == models.EventCompleted
	}
	return to == from || to == models.EventActive || to == models.EventCanceled
}
