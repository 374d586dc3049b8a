// Package inbox holds the rules of the Messaging API: direct messages, topics and each account's inbox.
package inbox

import (
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/queue"
)

// Service manages messages and subscriptions.
type Service struct {
	*platform.Platform
	Accounts   *account.Service
	Deliveries *delivery.Service
	// FanOuts summons a worker to a publish that has subscribers left to reach.
	FanOuts *queue.Line
}

// New returns the service.
func New(p *platform.Platform, accounts *account.Service, deliveries *delivery.Service) *Service {
	s := &Service{
		Platform: p, Accounts: accounts, Deliveries: deliveries,
		FanOuts: queue.NewLine(p.Redis, queue.Chores, "fan-out"),
	}
	deliveries.OnReceipts = s.noteReceipts
	return s
}
