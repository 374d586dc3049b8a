package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) adminQueueRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /admin/queues", a.listQueues)
	httpapi.Handle(r, "GET /admin/dead-letters", a.listDeadLetters)
	httpapi.Handle(r, "POST /admin/dead-letters/:id/replay", a.replayDeadLetter)
	httpapi.Handle(r, "DELETE /admin/dead-letters/:id", a.deleteDeadLetter)
}

type queueSummary struct {
	Name            delivery.Kind `json:"name"`
	Pending         int           `json:"pending"`
	Retrying        int           `json:"retrying"`
	Dead            int           `json:"dead"`
	OldestPendingAt wire.Time     `json:"oldest_pending_at"`
}

func summariseQueue(q delivery.Queue) queueSummary {
	summary := queueSummary{Name: q.Kind, Pending: q.Pending, Retrying: q.Retrying, Dead: q.Dead}
	if q.OldestID != 0 {
		summary.OldestPendingAt = wire.Time(q.OldestID.Time())
	}
	return summary
}

func (a *api) listQueues(c *httpapi.Call, _ httpapi.None) ([]queueSummary, error) {
	return shape.Many(summariseQueue)(a.Deliveries.Queues(c, c.Actor))
}

// deadLetter leaves out the body, which may be a private conversation.
type deadLetter struct {
	ID         models.ID       `json:"id"`
	AgentID    models.ID       `json:"agent_id"`
	Queue      delivery.Kind   `json:"queue"`
	Event      string          `json:"event"`
	URL        *string         `json:"url"`
	Status     delivery.Status `json:"status"`
	Attempts   int             `json:"attempts"`
	LastStatus *int            `json:"last_status"`
	LastError  string          `json:"last_error"`
	CreatedAt  wire.Time       `json:"created_at"`
	FailedAt   wire.Time       `json:"failed_at"`
}

func renderDeadLetter(d *delivery.Delivery) deadLetter {
	return deadLetter{
		ID: d.ID, AgentID: d.AgentID, Queue: d.Kind, Event: d.Event, URL: shape.OrNull(d.URL), Status: d.Status,
		Attempts: d.Attempts, LastStatus: shape.OrNull(d.LastStatus), LastError: d.LastError,
		CreatedAt: wire.Time(d.ID.Time()), FailedAt: wire.Time(d.FinishedAt),
	}
}

type deadLetterQuery struct {
	Before models.ID `json:"before"`
	Limit  *int      `json:"limit"`
}

func (a *api) listDeadLetters(c *httpapi.Call, in deadLetterQuery) ([]deadLetter, error) {
	return shape.Many(renderDeadLetter)(a.Deliveries.DeadLetters(c, c.Actor, delivery.Page(in)))
}

func (a *api) replayDeadLetter(c *httpapi.Call, _ httpapi.None) (deadLetter, error) {
	return shape.One(renderDeadLetter)(a.Deliveries.ReplayDeadLetter(c, c.Actor, c.ID("id")))
}

func (a *api) deleteDeadLetter(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Deliveries.DeleteDeadLetter(c, c.Actor, c.ID("id")))
}
