package chat

import (
	"net/http"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/native/dialect"
	"github.com/guildhall-chat/guildhall/native/view"
)

func (a *api) scheduledEventRoutes(r *httpapi.Router) {
	const interest = " /guilds/:guild/scheduled-events/:event/interest"
	httpapi.Handle(r, "GET /guilds/:guild/scheduled-events", a.listScheduledEvents,
		httpapi.Doc("List the guild's coming and running events."))
	httpapi.Handle(r, "PUT"+interest, a.setEventInterest, httpapi.Doc("Subscribe to an event."))
	httpapi.Handle(r, "DELETE"+interest, a.setEventInterest, httpapi.Doc("Unsubscribe from an event."))
}

func (a *api) listScheduledEvents(c *httpapi.Call, _ httpapi.None) ([]view.ScheduledEvent, error) {
	return shape.Many(a.view.ScheduledEvent)(a.Schedule.List(c, c.Actor, c.ID("guild")))
}

func (a *api) setEventInterest(c *httpapi.Call, _ httpapi.None) (dialect.OK, error) {
	interested := c.Request.Method == http.MethodPut
	return dialect.Done(a.Schedule.SetInterest(c, c.Actor, c.ID("guild"), c.ID("event"), interested))
}
