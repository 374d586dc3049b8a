package schedule

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const maxExceptions = 100

// ErrExceptionNotFound reports an occurrence that has no exception.
var ErrExceptionNotFound = fault.New(fault.NotFound, "event_exception_not_found", "There is no such exception.")

// ExceptionPatch has the fields of an exception. A zero time goes back to the series' own.
type ExceptionPatch struct {
	StartsAt, EndsAt models.Optional[time.Time]
	Canceled         models.Optional[bool]
}

func exceptionIndex(e *models.ScheduledEvent, id models.ID) int {
	return slices.IndexFunc(e.Exceptions, func(x models.EventException) bool { return x.ID == id })
}

// Exception returns one of an event's exceptions.
func Exception(e *models.ScheduledEvent, id models.ID) (models.EventException, error) {
	if i := exceptionIndex(e, id); i >= 0 {
		return e.Exceptions[i], nil
	}
	return models.EventException{}, ErrExceptionNotFound
}

// occurrence returns the one of e that was first planned for original, as any exception has changed it.
func occurrence(e *models.ScheduledEvent, original time.Time) models.EventException {
	x, _ := Exception(e, models.FirstIDAt(original))
	if x.StartsAt.IsZero() {
		x.StartsAt = original
	}
	if x.EndsAt.IsZero() && !e.EndsAt.IsZero() {
		x.EndsAt = x.StartsAt.Add(e.EndsAt.Sub(e.StartsAt))
	}
	return x
}

// AddException moves or cancels the coming occurrence that starts at original, replacing any exception that it has.
func (s *Service) AddException(
	ctx context.Context, actor account.Actor, guildID, eventID models.ID, original time.Time, patch ExceptionPatch,
) (added models.EventException, err error) {
	_, err = s.edit(ctx, actor, guildID, eventID, func(_ *access.Scope, e *models.ScheduledEvent) error {
		// Callers often drop the fraction of a second.
		days := original.Sub(e.StartsAt).Round(day)
		planned := e.StartsAt.Add(days)
		if e.Recurrence == nil || days < 0 || days > horizon || original.Sub(planned).Abs() >= time.Second ||
			days > 0 && !fallsOn(e.Recurrence, planned) {
			return fault.BadField("original_scheduled_start_time", "Must be the start of a coming occurrence.")
		}
		added = models.EventException{ID: models.FirstIDAt(planned)}
		e.Exceptions = slices.DeleteFunc(e.Exceptions, func(x models.EventException) bool { return x.ID == added.ID })
		if len(e.Exceptions) >= maxExceptions {
			return fault.ErrInvalid.Saying("An event may have %d exceptions at most.", maxExceptions)
		}
		err := patch.apply(&added)
		e.Exceptions = append(e.Exceptions, added)
		return err
	})
	return added, err
}

// EditException changes an exception.
func (s *Service) EditException(
	ctx context.Context, actor account.Actor, guildID, eventID, id models.ID, patch ExceptionPatch,
) (models.EventException, error) {
	e, err := s.edit(ctx, actor, guildID, eventID, func(_ *access.Scope, e *models.ScheduledEvent) error {
		if i := exceptionIndex(e, id); i >= 0 {
			return patch.apply(&e.Exceptions[i])
		}
		return ErrExceptionNotFound
	})
	if err != nil {
		return models.EventException{}, err
	}
	return Exception(e, id)
}

// DeleteException puts an occurrence back as the series has it.
func (s *Service) DeleteException(ctx context.Context, actor account.Actor, guildID, eventID, id models.ID) error {
	_, err := s.edit(ctx, actor, guildID, eventID, func(_ *access.Scope, e *models.ScheduledEvent) error {
		i := exceptionIndex(e, id)
		if i < 0 {
			return ErrExceptionNotFound
		}
		e.Exceptions = slices.Delete(e.Exceptions, i, i+1)
		return nil
	})
	return err
}

func (p ExceptionPatch) apply(x *models.EventException) error {
	p.StartsAt.Apply(&x.StartsAt)
	p.EndsAt.Apply(&x.EndsAt)
	p.Canceled.Apply(&x.Canceled)
	var check fault.Check
	checkSpan(&check, cmp.Or(x.StartsAt, x.ID.Time()), x.EndsAt)
	return check.Err()
}
