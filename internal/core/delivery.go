package core

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/inbox"
	"github.com/guildhall-chat/guildhall/internal/outbound"
)

type deliveryServices struct {
	Outbound   *outbound.Client
	Deliveries *delivery.Service
	Inbox      *inbox.Service
}

func (s *Services) wireDelivery() {
	s.Outbound = outbound.New(s.Settings.WebhookAllow)
	s.Deliveries = delivery.New(s.Platform, s.Accounts, s.Outbound)
	s.Inbox = inbox.New(s.Platform, s.Accounts, s.Deliveries)
	s.Events.Consume(func(ctx context.Context, tx *events.Tx, batch []*events.Event) error {
		return s.Deliveries.Consume(ctx, tx, batch, s.EncodeWebhooks)
	})
	s.Sweeps = append(s.Sweeps,
		Sweep{Name: "deliveries", Schedule: "@every 1m", Run: s.Deliveries.Sweep},
		Sweep{Name: "inbox", Schedule: "@every 1m", Run: s.Inbox.Sweep},
	)
}
