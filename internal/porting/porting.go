// Package porting remembers each agent's latest failed Discord calls, for the person who is porting it.
package porting

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	keptCalls = 50
	keptFor   = 7 * 24 * time.Hour
)

// FailedCall is one refused request. Its route has ids and tokens masked.
type FailedCall struct {
	At          time.Time
	Route       string
	Status      int
	Code        int
	Message     string
	Unsupported bool
}

// Service keeps the calls in Redis: losing them loses only a hint.
type Service struct {
	*platform.Platform
	Accounts *account.Service
}

func key(agentID models.ID) string { return "guildhall:failed-calls:" + agentID.String() }

// Note remembers a call, if Redis is there to take it.
func (s *Service) Note(ctx context.Context, agentID models.ID, call FailedCall) {
	encoded, err := json.Marshal(call)
	if err != nil {
		return
	}
	_, _ = s.Redis.Pipelined(ctx, func(pipe redis.Pipeliner) error {
		pipe.LPush(ctx, key(agentID), encoded)
		pipe.LTrim(ctx, key(agentID), 0, keptCalls-1)
		pipe.Expire(ctx, key(agentID), keptFor)
		return nil
	})
}

// FailedCalls returns the latest calls of one of the actor's agents, newest first.
func (s *Service) FailedCalls(ctx context.Context, actor account.Actor, agentID models.ID) ([]FailedCall, error) {
	if _, err := s.Accounts.OwnedAgent(ctx, actor, agentID); err != nil {
		return nil, err
	}
	entries, err := s.Redis.LRange(ctx, key(agentID), 0, -1).Result()
	calls := make([]FailedCall, len(entries))
	for i, entry := range entries {
		err = errors.Join(err, json.Unmarshal([]byte(entry), &calls[i]))
	}
	return calls, err
}
