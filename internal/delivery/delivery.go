// Package delivery posts chat webhooks and Messaging deliveries to agents, at least once each.
//
// A delivery is a row from the transaction that causes it until well after it ends. Deliveries to one URL, a receiver,
// are worked by one task with a bounded number of requests, so a dead receiver delays only itself.
package delivery

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/outbound"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/queue"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const rowsPerInsert = 1000

// Kind says what a delivery carries, and so how it is signed and when it is retried.
type Kind string

// The kinds.
const (
	Webhook         Kind = "webhook"
	Message         Kind = "message"
	Acknowledgement Kind = "acknowledgement"
)

// Status is where a delivery stands.
type Status string

// The statuses. A dropped delivery was refused or is no longer wanted; a dead one was given up on.
const (
	Pending   Status = "pending"
	Delivered Status = "delivered"
	Dropped   Status = "dropped"
	Dead      Status = "dead"
)

// Priority orders the deliveries to one receiver. The lowest number goes first.
type Priority int16

// The priorities.
const (
	Urgent Priority = iota - 2
	High
	Normal
	Low
)

// Delivery is one POST that is owed, or was.
type Delivery struct {
	bun.BaseModel `bun:"table:deliveries,alias:d"`

	ID      models.ID `bun:",pk"`
	AgentID models.ID
	Kind    Kind
	Event   string
	// URL is stored empty to follow the agent's registered callback, and filled in when read.
	URL      string `bun:",nullzero"`
	Receiver int64
	// Body is stored empty when it is the message's shared payload, and filled in when read.
	Body      string    `bun:",nullzero"`
	MessageID models.ID `bun:",nullzero"`
	Topic     string    `bun:",nullzero"`
	Priority  Priority
	ExpiresAt time.Time `bun:",nullzero"`

	Status     Status
	DueAt      time.Time `bun:",nullzero"`
	Attempts   int
	LastStatus int
	LastError  string
	FinishedAt time.Time `bun:",nullzero"`
}

// Receipt says that an agent's receiver accepted a message.
type Receipt struct{ AgentID, MessageID models.ID }

// Service manages callbacks and their deliveries.
type Service struct {
	*platform.Platform
	Accounts *account.Service
	Outbound *outbound.Client
	// Receivers summons a worker to a receiver that has deliveries due.
	Receivers *queue.Line
	// OnReceipts is set by the inbox. It runs in the transaction that records the receipts.
	OnReceipts func(ctx context.Context, tx *events.Tx, receipts []Receipt) error

	audiences audiences
	lanes     lanes
	// connections bounds the share of the database pool that lanes take from requests.
	connections chan struct{}
	attempts    *prometheus.CounterVec
}

// New returns the service.
func New(p *platform.Platform, accounts *account.Service, client *outbound.Client) *Service {
	s := &Service{
		Platform: p, Accounts: accounts, Outbound: client,
		Receivers:   queue.NewLine(p.Redis, queue.Deliveries, "deliver"),
		audiences:   newAudiences(p.Clock),
		lanes:       lanes{pokes: map[int64]chan struct{}{}},
		connections: make(chan struct{}, max(p.Settings.DatabaseConnections/4, 1)),
		attempts: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "guildhall_delivery_attempts_total", Help: "Attempts by this node, by the status that they led to.",
		}, []string{"queue", "status"}),
	}
	p.Events.Listen(func(batch *events.Batch) { s.audiences.follow(batch.Events) })
	p.Metrics.MustRegister(s.attempts, queueCollector{s})
	return s
}

// Destination is whom a delivery is for. An empty URL means the agent's registered callback.
type Destination struct {
	AgentID models.ID
	URL     string
}

// notSuspended is true of an endpoint e whose account may be told of anything new.
const notSuspended = "EXISTS (SELECT FROM accounts WHERE accounts.id = e.agent_id AND accounts.suspended_at IS NULL)"

// Enqueue owes a copy of a delivery to each destination if tx commits, and returns the agents to whom it does: those
// who exist, are not suspended and have somewhere to receive it.
// A destination with a URL of its own must have been given to Admit.
func (s *Service) Enqueue(
	ctx context.Context, tx *events.Tx, template Delivery, to []Destination,
) (owed map[models.ID]bool, err error) {
	if len(to) == 0 {
		return nil, nil
	}
	var endpoints []Endpoint
	err = tx.NewSelect().Model(&endpoints).Column("agent_id", "url").For("KEY SHARE").Where(notSuspended).
		Where("agent_id IN ?", bun.Tuple(shape.List(to, func(d Destination) models.ID { return d.AgentID }))).Scan(ctx)
	if err != nil {
		return nil, err
	}
	callbacks := make(map[models.ID]string, len(endpoints))
	for _, endpoint := range endpoints {
		callbacks[endpoint.AgentID] = endpoint.URL
	}
	owed = map[models.ID]bool{}
	var rows []Delivery
	for _, destination := range to {
		if callback, exists := callbacks[destination.AgentID]; exists && callback+destination.URL != "" {
			row := template
			row.AgentID, row.URL, row.Receiver = destination.AgentID, destination.URL, receiverOf(destination.URL, callback)
			rows, owed[row.AgentID] = append(rows, row), true
		}
	}
	if len(rows) > 1 && template.Kind == Message {
		_, err = tx.ExecContext(ctx, "INSERT INTO delivery_payloads VALUES (?, ?) ON CONFLICT DO NOTHING",
			template.MessageID, template.Body)
		if err != nil {
			return nil, err
		}
		for i := range rows {
			rows[i].Body = ""
		}
	}
	return owed, s.insert(ctx, tx, rows)
}

// insert stores new deliveries, whose endpoints tx has locked.
func (s *Service) insert(ctx context.Context, tx *events.Tx, rows []Delivery) error {
	receivers := make([]int64, len(rows))
	for i := range rows {
		rows[i].ID, rows[i].Status, receivers[i] = tx.NextID(), Pending, rows[i].Receiver
	}
	for chunk := range slices.Chunk(rows, rowsPerInsert) {
		if _, err := tx.NewInsert().Model(&chunk).Returning("NULL").Exec(ctx); err != nil {
			return err
		}
	}
	tx.AfterCommit(func() { s.Receivers.Hint(receivers...) })
	return nil
}

// receiverOf names the first URL that is not empty.
func receiverOf(urls ...string) int64 {
	sum := sha256.Sum256([]byte(cmp.Or(urls...)))
	return int64(binary.BigEndian.Uint64(sum[:]) >> 1)
}
