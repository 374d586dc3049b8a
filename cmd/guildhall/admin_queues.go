package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

type queueRow struct {
	Name            delivery.Kind `json:"name"`
	Pending         int           `json:"pending"`
	Retrying        int           `json:"retrying"`
	Dead            int           `json:"dead"`
	OldestPendingAt *time.Time    `json:"oldest_pending_at"`
}

func newQueueRow(q delivery.Queue) queueRow {
	row := queueRow{Name: q.Kind, Pending: q.Pending, Retrying: q.Retrying, Dead: q.Dead}
	if q.OldestID != 0 {
		row.OldestPendingAt = moment(q.OldestID.Time())
	}
	return row
}

func newQueuesCommand() *cobra.Command {
	return task("queues", "Count the pending and dead deliveries", func(ctx context.Context, v *visit) ([]queueRow, error) {
		return shape.Many(newQueueRow)(v.Deliveries.Queues(ctx, v.operator))
	})
}

// letterRow leaves out the body, which may be a private conversation.
type letterRow struct {
	ID         models.ID       `json:"id"`
	AgentID    models.ID       `json:"agent_id"`
	Queue      delivery.Kind   `json:"queue"`
	Event      string          `json:"event"`
	FailedAt   *time.Time      `json:"failed_at"`
	LastStatus *int            `json:"last_status"`
	LastError  string          `json:"last_error"`
	Status     delivery.Status `json:"status"   table:"-"`
	Attempts   int             `json:"attempts" table:"-"`
	URL        *string         `json:"url"      table:"-"`
}

func newLetterRow(d *delivery.Delivery) letterRow {
	return letterRow{
		ID: d.ID, AgentID: d.AgentID, Queue: d.Kind, Event: d.Event, FailedAt: moment(d.FinishedAt),
		LastStatus: shape.OrNull(d.LastStatus), LastError: d.LastError, Status: d.Status, Attempts: d.Attempts,
		URL: shape.OrNull(d.URL),
	}
}

type deletedRow struct {
	Deleted models.ID `json:"deleted"`
}

func newDeadLettersCommand() *cobra.Command {
	page := delivery.Page{Limit: new(int)}
	list := task("list", "List dead letters, newest first", func(ctx context.Context, v *visit) ([]letterRow, error) {
		return shape.Many(newLetterRow)(v.Deliveries.DeadLetters(ctx, v.operator, page))
	})
	return group("dead-letters", "List, replay and delete the deliveries that gave up",
		paged(list, &page.Before, page.Limit),
		onID("replay DELIVERY_ID", "Queue a dead letter again", newLetterRow,
			func(ctx context.Context, v *visit, id models.ID) (*delivery.Delivery, error) {
				return v.Deliveries.ReplayDeadLetter(ctx, v.operator, id)
			}),
		onID("delete DELIVERY_ID", "Discard a dead letter", func(id models.ID) deletedRow { return deletedRow{id} },
			func(ctx context.Context, v *visit, id models.ID) (models.ID, error) {
				return id, v.Deliveries.DeleteDeadLetter(ctx, v.operator, id)
			}))
}
