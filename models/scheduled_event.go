package models

import "time"

// Venue is where a scheduled event is held. It has the numbering of Discord's entity types.
type Venue int

// The venues.
const (
	StageVenue Venue = iota + 1
	VoiceVenue
	ExternalVenue
)

// EventStatus has Discord's numbering.
type EventStatus int

// The statuses of a scheduled event.
const (
	EventScheduled EventStatus = iota + 1
	EventActive
	EventCompleted
	EventCanceled
)

// Over reports whether the event can no longer change.
func (s EventStatus) Over() bool { return s >= EventCompleted }

// GuildOnly is the privacy level of every scheduled event, and the usual one of a stage.
const GuildOnly = 2

// StageModerator is what it takes to run a stage.
const StageModerator = ManageChannels | MuteMembers | MoveMembers

// ScheduledEvent is a gathering that a guild has planned. The times of one that recurs are its next occurrence's.
type ScheduledEvent struct {
	ID        ID `bun:",pk"`
	GuildID   ID
	ChannelID ID `bun:",nullzero"`
	CreatorID ID `bun:",nullzero"`
	// StageID is the stage that was opened for the event.
	StageID     ID `bun:",nullzero"`
	Name        string
	Description string
	Location    string
	Image       Asset
	Venue       Venue
	Status      EventStatus
	StartsAt    time.Time
	EndsAt      time.Time        `bun:",nullzero"`
	Recurrence  *Recurrence      `bun:",type:jsonb,nullzero"`
	Exceptions  []EventException `bun:",type:jsonb,nullzero"`
	// DueAt is when the status will next change by itself.
	DueAt time.Time `bun:",nullzero"`

	Creator *Account `bun:"rel:belongs-to"`
	// Interested counts the members who have subscribed.
	Interested int `bun:",scanonly"`
}

// Frequency has Discord's numbering.
type Frequency int

// The frequencies of a recurrence.
const (
	Yearly Frequency = iota
	Monthly
	Weekly
	Daily
)

// Recurrence is the part of iCalendar's rules that Discord has, in UTC. Weekdays count from 0 for Monday.
type Recurrence struct {
	Start       time.Time    `json:"start"`
	Frequency   Frequency    `json:"frequency"`
	Interval    int          `json:"interval"`
	Weekdays    []int        `json:"by_weekday"`
	NthWeekdays []NthWeekday `json:"by_n_weekday"`
	Months      []int        `json:"by_month"`
	MonthDays   []int        `json:"by_month_day"`
}

// NthWeekday is a day such as the second Friday of a month. An N of 5 means the last.
type NthWeekday struct {
	N   int `json:"n"`
	Day int `json:"day"`
}

// EventException moves or cancels one occurrence. Its id is the first at the occurrence's original start.
type EventException struct {
	ID       ID
	StartsAt time.Time `json:",omitzero"`
	EndsAt   time.Time `json:",omitzero"`
	Canceled bool
}

// EventInterest is a member's subscription to a scheduled event.
type EventInterest struct {
	EventID   ID `bun:",pk"`
	AccountID ID `bun:",pk"`
	GuildID   ID
}

// Stage is a stage channel's live session.
type Stage struct {
	ID        ID `bun:",pk"`
	GuildID   ID
	ChannelID ID
	EventID   ID `bun:",nullzero"`
	Topic     string
	Privacy   int
	// ClosesAt keeps moving on while the stage has a speaker.
	ClosesAt time.Time
}
