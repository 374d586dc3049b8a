package rest

import (
	"time"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/media"
	"github.com/guildhall-chat/guildhall/internal/schedule"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) scheduledEventRoutes(r *httpapi.Router) {
	const all, one = " /guilds/:guild/scheduled-events", " /guilds/:guild/scheduled-events/:event"
	httpapi.Handle(r, "GET"+all, a.listScheduledEvents)
	httpapi.Handle(r, "POST"+all, a.createScheduledEvent, httpapi.MaxBody(media.MaxImageBody))
	httpapi.Handle(r, "GET"+one, a.getScheduledEvent)
	httpapi.Handle(r, "PATCH"+one, a.editScheduledEvent, httpapi.MaxBody(media.MaxImageBody))
	httpapi.Handle(r, "DELETE"+one, a.deleteScheduledEvent)
	httpapi.Handle(r, "GET"+one+"/users", a.listEventUsers)
	httpapi.Handle(r, "GET"+one+"/users/counts", a.countEventUsers)
	httpapi.Handle(r, "GET"+one+"/:exception/users", a.listEventUsers)
	httpapi.Handle(r, "POST"+one+"/exceptions", a.addEventException)
	httpapi.Handle(r, "PATCH"+one+"/exceptions/:exception", a.editEventException)
	httpapi.Handle(r, "DELETE"+one+"/exceptions/:exception", a.deleteEventException)
}

type scheduledEventQuery struct {
	WithUserCount bool `json:"with_user_count"`
}

func (q scheduledEventQuery) renderer(r wire.Renderer) func(*models.ScheduledEvent) wire.ScheduledEvent {
	return func(e *models.ScheduledEvent) wire.ScheduledEvent {
		out := r.ScheduledEvent(e)
		if !q.WithUserCount {
			out.UserCount = nil
		}
		return out
	}
}

func (a *api) listScheduledEvents(c *httpapi.Call, q scheduledEventQuery) ([]wire.ScheduledEvent, error) {
	return shape.Many(q.renderer(a.wire(c)))(a.Schedule.List(c, c.Actor, c.ID("guild")))
}

func (a *api) getScheduledEvent(c *httpapi.Call, q scheduledEventQuery) (wire.ScheduledEvent, error) {
	return shape.One(q.renderer(a.wire(c)))(a.Schedule.Get(c, c.Actor, c.ID("guild"), c.ID("event")))
}

type scheduledEventRequest struct {
	Name        models.Optional[string]               `json:"name"`
	Description models.Optional[string]               `json:"description"`
	Image       models.Optional[string]               `json:"image"`
	ChannelID   models.Optional[models.ID]            `json:"channel_id"`
	Metadata    models.Optional[wire.EventMetadata]   `json:"entity_metadata"`
	StartsAt    models.Optional[wire.Time]            `json:"scheduled_start_time"`
	EndsAt      models.Optional[wire.Time]            `json:"scheduled_end_time"`
	Recurrence  models.Optional[*wire.RecurrenceRule] `json:"recurrence_rule"`
	Venue       models.Venue                          `json:"entity_type"`
	Status      models.EventStatus                    `json:"status"`
	Privacy     int                                   `json:"privacy_level"`
}

func (in *scheduledEventRequest) patch() schedule.Patch {
	patch := schedule.Patch{
		Name: in.Name, Description: in.Description, Image: in.Image, ChannelID: in.ChannelID,
		Location: models.Optional[string]{Value: in.Metadata.Value.Location, Set: in.Metadata.Set},
		StartsAt: optionalTime(in.StartsAt), EndsAt: optionalTime(in.EndsAt), Venue: in.Venue, Status: in.Status,
		Privacy: in.Privacy, Recurrence: models.Optional[*models.Recurrence]{Set: in.Recurrence.Set},
	}
	if rule := in.Recurrence.Value; rule != nil {
		rule.Recurrence.Start = time.Time(rule.Start)
		patch.Recurrence.Value = &rule.Recurrence
	}
	return patch
}

func (a *api) createScheduledEvent(c *httpapi.Call, in scheduledEventRequest) (wire.ScheduledEvent, error) {
	return shape.One(a.wire(c).ScheduledEvent)(a.Schedule.Create(c, c.Actor, c.ID("guild"), in.patch()))
}

func (a *api) editScheduledEvent(c *httpapi.Call, in scheduledEventRequest) (wire.ScheduledEvent, error) {
	return shape.One(a.wire(c).ScheduledEvent)(a.Schedule.Edit(c, c.Actor, c.ID("guild"), c.ID("event"), in.patch()))
}

func (a *api) deleteScheduledEvent(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Schedule.Delete(c, c.Actor, c.ID("guild"), c.ID("event")))
}

type eventUsersQuery struct {
	WithMember bool      `json:"with_member"`
	Limit      int       `json:"limit"`
	Before     models.ID `json:"before"`
	After      models.ID `json:"after"`
}

// interestedResponse is Discord's number for a subscription.
const interestedResponse = 1

type eventUser struct {
	EventID     models.ID    `json:"guild_scheduled_event_id"`
	ExceptionID models.ID    `json:"guild_scheduled_event_exception_id,omitzero"`
	UserID      models.ID    `json:"user_id"`
	User        wire.User    `json:"user"`
	Member      *wire.Member `json:"member,omitempty"`
	Response    int          `json:"response"`
}

func (a *api) listEventUsers(c *httpapi.Call, q eventUsersQuery) ([]eventUser, error) {
	r := a.wire(c)
	page := schedule.SubscriberPage{Before: q.Before, After: q.After, Limit: q.Limit, ExceptionID: c.ID("exception")}
	return shape.Many(func(m *models.Member) eventUser {
		out := eventUser{c.ID("event"), page.ExceptionID, m.AccountID, r.User(m.Account), nil, interestedResponse}
		if q.WithMember {
			out.Member = new(r.Member(m))
		}
		return out
	})(a.Schedule.Subscribers(c, c.Actor, c.ID("guild"), c.ID("event"), page))
}

type eventCountsQuery struct {
	ExceptionIDs []models.ID `json:"guild_scheduled_event_exception_ids"`
}

type eventCounts struct {
	Event      int               `json:"guild_scheduled_event_count"`
	Exceptions map[models.ID]int `json:"guild_scheduled_event_exception_counts"`
}

func (a *api) countEventUsers(c *httpapi.Call, q eventCountsQuery) (out eventCounts, err error) {
	out.Event, out.Exceptions, err = a.Schedule.InterestCounts(c, c.Actor, c.ID("guild"), c.ID("event"), q.ExceptionIDs)
	return out, err
}

type eventExceptionRequest struct {
	Original wire.Time                  `json:"original_scheduled_start_time"`
	StartsAt models.Optional[wire.Time] `json:"scheduled_start_time"`
	EndsAt   models.Optional[wire.Time] `json:"scheduled_end_time"`
	Canceled models.Optional[bool]      `json:"is_canceled"`
}

func (in *eventExceptionRequest) patch() schedule.ExceptionPatch {
	return schedule.ExceptionPatch{
		StartsAt: optionalTime(in.StartsAt), EndsAt: optionalTime(in.EndsAt), Canceled: in.Canceled,
	}
}

func (a *api) addEventException(c *httpapi.Call, in eventExceptionRequest) (wire.EventException, error) {
	return shape.One(a.wire(c).EventException(c.ID("event")))(
		a.Schedule.AddException(c, c.Actor, c.ID("guild"), c.ID("event"), time.Time(in.Original), in.patch()))
}

func (a *api) editEventException(c *httpapi.Call, in eventExceptionRequest) (wire.EventException, error) {
	return shape.One(a.wire(c).EventException(c.ID("event")))(
		a.Schedule.EditException(c, c.Actor, c.ID("guild"), c.ID("event"), c.ID("exception"), in.patch()))
}

func (a *api) deleteEventException(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Schedule.DeleteException(c, c.Actor, c.ID("guild"), c.ID("event"), c.ID("exception")))
}
