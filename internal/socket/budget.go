package socket

import "time"

// A peer may send budgetFrames messages in each budgetWindow, as on Discord.
const (
	budgetFrames = 120
	budgetWindow = time.Minute
)

// Budget counts a peer's messages. It belongs to the goroutine that reads.
type Budget struct {
	enforced bool
	spent    int
	ends     time.Time
}

// NewBudget returns a full budget. One that is not enforced never runs out.
func NewBudget(enforced bool) Budget { return Budget{enforced: enforced} }

// Spend counts a message, and reports whether it was within the budget.
func (b *Budget) Spend() bool {
	if now := time.Now(); now.After(b.ends) {
		b.spent, b.ends = 0, now.Add(budgetWindow)
	}
	b.spent++
	return !b.enforced || b.spent <= budgetFrames
}
