package core

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/models"
)

type guildServices struct {
	Guilds *guild.Service
	Audit  *audit.Service
}

func (s *Services) wireGuilds() {
	s.Guilds = guild.New(s.Platform, s.Access, s.Accounts)
	s.Audit = &audit.Service{Platform: s.Platform, Access: s.Access}
	s.Accounts.Admit = s.Guilds.Admit
	s.Guilds.IsPublicBot = func(ctx context.Context, agentID models.ID) (bool, error) {
		app, err := s.Applications.Get(ctx, agentID)
		return err == nil && app.Public, err
	}
	s.Sweeps = append(s.Sweeps,
		Sweep{Name: "audit-log", Schedule: "@hourly", Run: s.Audit.Sweep},
		Sweep{Name: "expired-invites", Schedule: "@hourly", Run: s.Guilds.SweepExpired},
		Sweep{Name: "temporary-members", Schedule: "@every 1m", Run: s.Guilds.SweepTemporary},
	)
}
