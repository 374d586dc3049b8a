package snowflake

import (
	"testing"
	"time"

	"github.com/guildhall-chat/guildhall/models"
)

func TestIDsRiseAndStayInsideTheLeaseWhateverTheClockDoes(t *testing.T) {
	const worker = 1023 << sequenceBits
	start := time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	now := start
	g := &Generator{now: func() time.Time { return now }, worker: worker, until: start.Add(leaseTerm)}
	var last models.ID
	for _, step := range []time.Duration{0, time.Millisecond, -time.Hour, time.Hour, time.Second, 24 * time.Hour} {
		now = now.Add(step)
		for range 3 << sequenceBits {
			id := g.Next()
			if id <= last || id&workerMask != worker || !id.Time().Before(g.until) {
				t.Fatalf("after a step of %s, %d followed %d", step, id, last)
			}
			last = id
		}
	}
}
