package delivery

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Queue sums up the deliveries of one kind.
type Queue struct {
	Kind Kind
	// Retrying counts those of the Pending that have failed before.
	Pending, Retrying, Dead int
	// OldestID is the oldest pending delivery, or 0.
	OldestID models.ID
}

// Queues returns every queue to an instance admin.
func (s *Service) Queues(ctx context.Context, actor account.Actor) ([]Queue, error) {
	if err := actor.RequireAdmin(); err != nil {
		return nil, err
	}
	return s.queues(ctx)
}

func (s *Service) queues(ctx context.Context) (queues []Queue, err error) {
	err = s.DB.NewRaw(`
		SELECT kind, coalesce(pending, 0) AS pending, coalesce(retrying, 0) AS retrying, coalesce(dead, 0) AS dead,
			oldest_id
		FROM (VALUES (?), (?), (?)) kinds (kind)
		LEFT JOIN (
			SELECT kind, count(*) AS pending, count(*) FILTER (WHERE attempts > 0) AS retrying, min(id) AS oldest_id
			FROM deliveries WHERE status = 'pending' GROUP BY kind
		) waiting USING (kind)
		LEFT JOIN (SELECT kind, count(*) AS dead FROM deliveries WHERE status = 'dead' GROUP BY kind) failed USING (kind)
		ORDER BY kind DESC`, Webhook, Message, Acknowledgement).Scan(ctx, &queues)
	return queues, err
}

// DeadLetters returns every agent's dead deliveries to an instance admin.
func (s *Service) DeadLetters(ctx context.Context, actor account.Actor, page Page) (found []*Delivery, err error) {
	if err := actor.RequireAdmin(); err != nil {
		return nil, err
	}
	var check fault.Check
	before, limit := page.bounds(&check)
	if err := check.Err(); err != nil {
		return nil, err
	}
	err = selectDeliveries(s.DB).Where("d.status = 'dead' AND d.id < ?", before).OrderExpr("d.id DESC").
		Limit(int64(limit)).Scan(ctx, &found)
	return found, err
}

// ReplayDeadLetter lets an instance admin send a dead delivery again.
func (s *Service) ReplayDeadLetter(ctx context.Context, actor account.Actor, id models.ID) (*Delivery, error) {
	if err := actor.RequireAdmin(); err != nil {
		return nil, err
	}
	replayed, err := s.replay(ctx, id, func(d *Delivery) bool { return d.Status == Dead })
	if err == nil {
		s.Log.Info("an admin replayed a dead letter", "admin", actor.ID, "delivery", id)
	}
	return replayed, err
}

// DeleteDeadLetter lets an instance admin discard a dead delivery.
func (s *Service) DeleteDeadLetter(ctx context.Context, actor account.Actor, id models.ID) error {
	if err := actor.RequireAdmin(); err != nil {
		return err
	}
	err := database.Changed(fault.ErrNotFound)(
		s.DB.ExecContext(ctx, "DELETE FROM deliveries WHERE id = ? AND status = 'dead'", id))
	if err == nil {
		s.Log.Info("an admin deleted a dead letter", "admin", actor.ID, "delivery", id)
	}
	return err
}

var (
	queueSize = prometheus.NewDesc("guildhall_queue_deliveries", "Deliveries that are pending, retrying or dead.",
		[]string{"queue", "state"}, nil)
	queueLag = prometheus.NewDesc("guildhall_queue_lag_seconds", "The age of the oldest pending delivery.",
		[]string{"queue"}, nil)
)

// queueCollector reports the queues of the whole installation. While Postgres is down the figures are left out.
type queueCollector struct{ service *Service }

func (queueCollector) Describe(out chan<- *prometheus.Desc) {
	out <- queueSize
	out <- queueLag
}

func (c queueCollector) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	queues, _ := c.service.queues(ctx)
	for _, q := range queues {
		for state, n := range map[string]int{"pending": q.Pending, "retrying": q.Retrying, "dead": q.Dead} {
			out <- prometheus.MustNewConstMetric(queueSize, prometheus.GaugeValue, float64(n), string(q.Kind), state)
		}
		var lag time.Duration
		if q.OldestID != 0 {
			lag = time.Since(q.OldestID.Time())
		}
		out <- prometheus.MustNewConstMetric(queueLag, prometheus.GaugeValue, lag.Seconds(), string(q.Kind))
	}
}
