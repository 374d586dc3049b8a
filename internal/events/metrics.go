package events

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/guildhall-chat/guildhall/models"
)

var (
	outboxRows = prometheus.NewDesc("guildhall_outbox_rows", "Transactions whose events wait to be relayed.", nil, nil)
	outboxLag  = prometheus.NewDesc("guildhall_outbox_lag_seconds", "The age of the oldest waiting event.", nil, nil)
)

// Describe implements prometheus.Collector.
func (b *Bus) Describe(out chan<- *prometheus.Desc) {
	out <- outboxRows
	out <- outboxLag
}

// Collect implements prometheus.Collector. While Postgres is down the figures are left out.
func (b *Bus) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	var (
		rows   int64
		oldest models.ID
		lag    time.Duration
	)
	if b.db.NewRaw("SELECT count(*), min(first_event_id) FROM outbox").Scan(ctx, &rows, &oldest) != nil {
		return
	}
	if rows > 0 {
		lag = time.Since(oldest.Time())
	}
	out <- prometheus.MustNewConstMetric(outboxRows, prometheus.GaugeValue, float64(rows))
	out <- prometheus.MustNewConstMetric(outboxLag, prometheus.GaugeValue, lag.Seconds())
}
