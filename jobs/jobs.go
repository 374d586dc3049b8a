// Package jobs runs the work that happens outside requests, on asynq.
package jobs

import (
	"context"

	"github.com/guildhall-chat/guildhall/internal/core"
)

// Run works until ctx ends.
func Run(ctx context.Context, _ *core.Services) error {
	<-ctx.Done()
	return nil
}
