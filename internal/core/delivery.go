package core

import (
	"github.com/guildhall-chat/guildhall/internal/delivery"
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
}
