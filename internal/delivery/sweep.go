package delivery

import (
	"context"
	"time"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/models"
)

// keeping says how many deliveries of each status an agent may have, and how long after they end.
var keeping = []struct {
	status Status
	most   int
	age    time.Duration
}{
	{Pending, 100_000, 0},
	{Dead, 100_000, 30 * 24 * time.Hour},
	{Dropped, 10_000, 7 * 24 * time.Hour},
	{Delivered, 10_000, 24 * time.Hour},
}

// Sweep bounds what is kept. An agent's oldest pending deliveries past the limit become dead letters, and ended ones
// past their age or limit are deleted.
func (s *Service) Sweep(ctx context.Context) error {
	for _, keep := range keeping {
		if err := s.trim(ctx, keep.status, keep.most); err != nil {
			return err
		}
		err := database.DeleteAll(ctx, s.DB, "deliveries", "status = ? AND finished_at < ?",
			keep.status, time.Now().Add(-keep.age))
		if err != nil {
			return err
		}
	}
	// The hour is for a fan-out that is about to use a payload whose earlier deliveries are gone.
	return database.DeleteAll(ctx, s.DB, "delivery_payloads", `message_id < ? AND NOT EXISTS (
		SELECT FROM deliveries d WHERE d.message_id = delivery_payloads.message_id AND d.body IS NULL)`,
		models.FirstIDAt(time.Now().Add(-time.Hour)))
}

func (s *Service) trim(ctx context.Context, status Status, most int) error {
	var excess []struct{ AgentID, UpTo models.ID }
	err := s.DB.NewRaw(`
		SELECT agent_id, (
			SELECT id FROM deliveries WHERE agent_id = d.agent_id AND status = ?0 ORDER BY id DESC OFFSET ?1 LIMIT 1
		) AS up_to
		FROM deliveries d WHERE status = ?0 GROUP BY agent_id HAVING count(*) > ?1`, status, most).Scan(ctx, &excess)
	if err != nil {
		return err
	}
	const oldest = "agent_id = ? AND status = ? AND id <= ?"
	for _, e := range excess {
		if status == Pending {
			_, err = s.DB.ExecContext(ctx, `
				UPDATE deliveries SET status = 'dead', last_error = ?, finished_at = now()
				WHERE id IN (SELECT id FROM deliveries WHERE `+oldest+` FOR UPDATE SKIP LOCKED)`,
				reasonBacklog, e.AgentID, status, e.UpTo)
		} else {
			err = database.DeleteAll(ctx, s.DB, "deliveries", oldest, e.AgentID, status, e.UpTo)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
