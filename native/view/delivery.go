package view

import (
	"encoding/json"

	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Delivery is one POST to an agent's callback.
type Delivery struct {
	ID            models.ID       `json:"id"`
	AgentID       models.ID       `json:"agentId"`
	Kind          delivery.Kind   `json:"kind"`
	Event         string          `json:"event"`
	URL           *string         `json:"url"`
	Body          json.RawMessage `json:"body"`
	Status        delivery.Status `json:"status"`
	Attempts      int             `json:"attempts"`
	LastStatus    *int            `json:"lastStatus"`
	LastError     *string         `json:"lastError"`
	CreatedAt     int64           `json:"createdAt"`
	NextAttemptAt *int64          `json:"nextAttemptAt"`
	FinishedAt    *int64          `json:"finishedAt"`
}

// Delivery renders a delivery for its agent's owner.
func (Renderer) Delivery(d *delivery.Delivery) Delivery {
	out := Delivery{
		ID: d.ID, AgentID: d.AgentID, Kind: d.Kind, Event: d.Event, URL: shape.OrNull(d.URL), Body: []byte(d.Body),
		Status: d.Status, Attempts: d.Attempts, LastStatus: shape.OrNull(d.LastStatus),
		LastError: shape.OrNull(d.LastError),
		CreatedAt: d.ID.Time().UnixMilli(), FinishedAt: millis(d.FinishedAt),
	}
	if d.Status == delivery.Pending {
		out.NextAttemptAt = millis(d.DueAt)
	}
	return out
}
