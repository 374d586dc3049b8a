package schedule

import (
	"cmp"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	day      = 24 * time.Hour
	lastWeek = 5
	// longestGap is the days between two 29ths of February, around a century.
	longestGap = 8 * 366
)

// checkRecurrence takes the rules that Discord does, and a few more. It fills in what was left out.
func checkRecurrence(check *fault.Check, r *models.Recurrence, eventStart time.Time) {
	const path = "recurrence_rule."
	if r.Start.IsZero() {
		r.Start = eventStart
	}
	r.Start, r.Interval = r.Start.UTC(), cmp.Or(r.Interval, 1)
	check.That(time.Until(r.Start).Abs() < 10*horizon, path+"start", "Must be within fifty years.")
	check.Range(path+"frequency", int(r.Frequency), int(models.Yearly), int(models.Daily))
	check.That(r.Interval == 1 || r.Interval == 2 && r.Frequency == models.Weekly,
		path+"interval", "Must be 1, or 2 for a weekly event.")
	list := func(name string, values []int, allowed bool, most, least, greatest int) {
		check.That(allowed || len(values) == 0, path+name, "Does not go with this frequency.")
		check.Count(path+name, len(values), 0, most)
		check.That(len(slices.Compact(slices.Sorted(slices.Values(values)))) == len(values), path+name, "Has a repeat.")
		for _, value := range values {
			check.Range(path+name, value, least, greatest)
		}
	}
	list("by_weekday", r.Weekdays, r.Frequency >= models.Weekly, 7, 0, 6)
	list("by_month", r.Months, r.Frequency == models.Yearly, 1, 1, 12)
	list("by_month_day", r.MonthDays, r.Frequency == models.Yearly, 1, 1, 31)
	check.That(len(r.Months) == len(r.MonthDays), path+"by_month_day", "Must be given together with by_month.")
	list("by_n_weekday", shape.List(r.NthWeekdays, func(nth models.NthWeekday) int { return nth.N }),
		r.Frequency == models.Monthly, 1, 1, lastWeek)
	for _, nth := range r.NthWeekdays {
		check.Range(path+"by_n_weekday", nth.Day, 0, 6)
	}
}

func sameRecurrence(a, b *models.Recurrence) bool {
	return len(audit.Diff(a, b)) == 0
}

// weekday counts from 0 for Monday.
func weekday(t time.Time) int { return (int(t.Weekday()) + 6) % 7 }

// fallsOn reports whether the rule has an occurrence on a day, in UTC. What it does not name, its start does.
func fallsOn(r *models.Recurrence, t time.Time) bool {
	t = t.UTC()
	first := r.Start.UTC().Truncate(day)
	switch {
	case t.Before(first):
		return false
	case r.Frequency == models.Daily:
		return len(r.Weekdays) == 0 || slices.Contains(r.Weekdays, weekday(t))
	case r.Frequency == models.Weekly:
		week := (int(t.Sub(first)/day) + weekday(first)) / 7
		return week%r.Interval == 0 &&
			(slices.Contains(r.Weekdays, weekday(t)) || len(r.Weekdays) == 0 && weekday(t) == weekday(first))
	case len(r.NthWeekdays) > 0:
		nth := r.NthWeekdays[0]
		last := t.AddDate(0, 0, 7).Month() != t.Month()
		return weekday(t) == nth.Day && ((t.Day()+6)/7 == nth.N || nth.N == lastWeek && last)
	case r.Frequency == models.Monthly:
		return t.Day() == first.Day()
	case len(r.Months) > 0:
		return int(t.Month()) == r.Months[0] && t.Day() == r.MonthDays[0]
	}
	return t.Month() == first.Month() && t.Day() == first.Day()
}

// nextOccurrence returns the first start after both current and now, at current's time of day, or the zero time.
func nextOccurrence(r *models.Recurrence, current, now time.Time) time.Time {
	next := current.UTC().Add(max(now.Sub(current), 0).Truncate(day))
	for range longestGap {
		if next = next.Add(day); fallsOn(r, next) {
			return next
		}
	}
	return time.Time{}
}
