package social

import (
	"context"
	"encoding/json"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/guildhall-chat/guildhall/models"
)

const (
	trailLife = 30 * time.Minute
	maxTrail  = 1000
)

// trail remembers in Redis which posts of a top feed one reader was shown on the way to each cursor.
type trail struct {
	redis  redis.UniversalClient
	prefix string
}

func (t trail) upTo(ctx context.Context, cursor models.ID) (shown []models.ID, recorded bool) {
	if cursor == 0 {
		return nil, true
	}
	ctx, cancel := context.WithTimeout(ctx, hintTimeout)
	defer cancel()
	encoded, err := t.redis.Get(ctx, t.prefix+cursor.String()).Bytes()
	recorded = err == nil && json.Unmarshal(encoded, &shown) == nil
	return shown, recorded
}

// record may fail unnoticed, since paging goes on without it.
func (t trail) record(ctx context.Context, shown []models.ID) {
	if encoded, err := json.Marshal(shown); err == nil && len(shown) <= maxTrail {
		ctx, cancel := context.WithTimeout(ctx, hintTimeout)
		defer cancel()
		t.redis.Set(ctx, t.prefix+shown[len(shown)-1].String(), encoded, trailLife)
	}
}
