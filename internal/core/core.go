// Package core assembles the services that the doors call.
package core

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/hub"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/porting"
	"github.com/guildhall-chat/guildhall/models"
)

// Services is every service of a node.
type Services struct {
	*platform.Platform
	Accounts *account.Service
	Access   *access.Service
	Hub      *hub.Hub
	Porting  *porting.Service

	mediaServices
	deliveryServices
	peopleServices
	guildServices
	messageServices
	channelServices
	voiceServices
	interactionServices
	socialServices
	communityServices

	// EncodeWebhooks calls send for each frame that an event is for an agent's webhook. A webhook's body is the
	// native gateway's frame, so the binary sets this from that door before any event is relayed.
	EncodeWebhooks func(e *events.Event, agentID models.ID, send func(name string, frame func(seq int64) []byte))

	// Sweeps run on a schedule, once across all workers.
	Sweeps []Sweep
	// Loops run on every node that serves, until their context ends.
	Loops []func(context.Context)
}

// Sweep is periodic work. It must be safe to run again.
type Sweep struct {
	Name string
	// Schedule is a cron line, or a form such as "@hourly" or "@every 2s".
	Schedule string
	Run      func(context.Context) error
}

// New wires the services, each after those that it calls.
func New(ctx context.Context, p *platform.Platform) (*Services, error) {
	s := &Services{Platform: p, Accounts: account.New(p), Access: access.New(p)}
	s.Hub = hub.New(p, s.Access)
	s.Porting = &porting.Service{Platform: p, Accounts: s.Accounts}
	if err := s.wireMedia(ctx); err != nil {
		return nil, err
	}
	s.wireDelivery()
	s.wirePeople()
	s.wireGuilds()
	s.wireMessages()
	s.wireChannels()
	s.wireVoice()
	s.wireInteractions()
	s.wireSocial()
	s.wireCommunity()
	s.wireAgents()
	return s, nil
}
