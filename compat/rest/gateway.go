package rest

import (
	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
)

// identifyConcurrency lets libraries start that many shards at once.
const identifyConcurrency = 16

type gatewayBot struct {
	URL               string `json:"url"`
	Shards            int    `json:"shards"`
	SessionStartLimit struct {
		Total          int   `json:"total"`
		Remaining      int   `json:"remaining"`
		ResetAfter     int64 `json:"reset_after"`
		MaxConcurrency int   `json:"max_concurrency"`
	} `json:"session_start_limit"`
}

func (a *api) gatewayBot(c *httpapi.Call, _ httpapi.None) (gatewayBot, error) {
	roster, err := a.Access.Roster(c, c.Actor.ID)
	out := gatewayBot{URL: wire.GatewayURL(c.BaseURL()), Shards: 1 + len(roster)/1000}
	usage := a.Limiter.Peek(c, ratelimit.Identify, c.Actor.ID.String())
	limit := &out.SessionStartLimit
	limit.Total, limit.Remaining, limit.ResetAfter = usage.Limit, usage.Remaining(), usage.ResetIn.Milliseconds()
	limit.MaxConcurrency = identifyConcurrency
	return out, err
}
