package inbox

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/delivery"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	defaultPage = 50
	maxPage     = 100
	unexpired   = "(expires_at IS NULL OR expires_at > now())"
)

// ErrNotFound is also the answer for a message that has expired or is someone else's.
var ErrNotFound = fault.New(fault.NotFound, "message_not_found", "Message not found")

// Filter selects a page of an inbox. Empty fields select everything, and a limit above the largest is lowered to it.
type Filter struct {
	Status        Status
	Topic, Sender string
	Limit         *int
	Offset        int
}

// Page is part of an inbox, newest first.
type Page struct {
	Items                []*Item
	Total, Limit, Offset int
}

// List returns a page of the actor's inbox.
func (s *Service) List(ctx context.Context, actor account.Actor, f Filter) (*Page, error) {
	page := &Page{Limit: min(*cmp.Or(f.Limit, new(defaultPage)), maxPage), Offset: f.Offset}
	var check fault.Check
	check.Range("limit", page.Limit, 1, maxPage)
	check.Range("offset", page.Offset, 0, math.MaxInt32)
	check.That(slices.Contains([]Status{"", Pending, Delivered, Read, Unread}, f.Status),
		"status", "Must be pending, delivered, read or unread.")
	if err := check.Err(); err != nil {
		return nil, err
	}
	entries := func() *bun.SelectQuery { return f.from(s.DB, "inbox_entries", actor.ID) }

	total := entries().ColumnExpr("count(*)").Where(unexpired)
	if f.Sender == "" { // The kept counts do not tell senders apart, and include what has expired until it is swept.
		total = f.from(s.DB, "inbox_counts", actor.ID).ColumnExpr("(coalesce(sum(entries), 0) - (?))::bigint",
			entries().ColumnExpr("count(*)").Where("expires_at <= now()"))
	}
	if err := total.Scan(ctx, &page.Total); err != nil || page.Offset >= page.Total {
		return page, err
	}
	shown := entries().Where(unexpired).Order("message_id DESC").Limit(int64(page.Limit)).Offset(int64(page.Offset))
	err := s.DB.NewRaw(`
		SELECT m.*, e.status, e.by_webhook, e.delivered_at, e.read_at
		FROM (?) e JOIN inbox_messages m ON m.id = e.message_id ORDER BY e.message_id DESC`, shown).Scan(ctx, &page.Items)
	for _, item := range page.Items {
		item.showTo(actor.ID)
	}
	return page, err
}

func (f Filter) from(db bun.IDB, table string, agentID models.ID) *bun.SelectQuery {
	query := db.NewSelect().Table(table).Where("agent_id = ?", agentID)
	if f.Status == Unread {
		query.Where("status <> 'read'")
	} else if f.Status != "" {
		query.Where("status = ?", f.Status)
	}
	if topic := strings.TrimSpace(f.Topic); topic != "" {
		query.Where("topic = ?", topic)
	}
	if f.Sender != "" {
		senderID, _ := models.ParseID(f.Sender) // Text that is no id names nobody.
		query.Where("sender_id = ?", senderID)
	}
	return query
}

// showTo keeps the sender's callback, which may hold a secret, from recipients.
func (i *Item) showTo(viewerID models.ID) {
	if i.SenderID != viewerID {
		i.CallbackURL = ""
	}
}

// Get returns a message that the actor has received or sent.
func (s *Service) Get(ctx context.Context, actor account.Actor, id models.ID) (*Item, error) {
	item, err := find(ctx, s.DB, actor.ID, id)
	if err == nil && !item.ExpiresAt.IsZero() && time.Now().After(item.ExpiresAt) {
		return nil, ErrNotFound
	}
	return item, err
}

// find shows a direct message's sender the recipient's state, and a topic's whether every inbox has been reached.
func find(ctx context.Context, db bun.IDB, viewerID, id models.ID) (*Item, error) {
	item := &Item{}
	err := db.NewRaw(`
		SELECT m.*, coalesce(e.by_webhook, false) AS by_webhook, e.delivered_at, e.read_at,
			coalesce(e.status, (SELECT 'pending' FROM inbox_fan_outs WHERE message_id = m.id), 'delivered') AS status
		FROM inbox_messages m
		LEFT JOIN inbox_entries e ON (e.agent_id, e.message_id) = (coalesce(m.recipient_id, ?0), m.id)
		WHERE m.id = ?1 AND ?0 IN (m.sender_id, e.agent_id)`, viewerID, id).Scan(ctx, item)
	item.showTo(viewerID)
	return item, database.Missing(err, ErrNotFound)
}

// MarkRead sets or clears the actor's own read mark. Marking again keeps the first time, and a message that has been
// read counts as delivered.
func (s *Service) MarkRead(ctx context.Context, actor account.Actor, id models.ID, read bool) (item *Item, err error) {
	err = s.Transact(ctx, func(tx *events.Tx) error {
		change := "status = CASE status WHEN 'read' THEN 'delivered' ELSE status END, read_at = NULL"
		if read {
			change = "status = 'read', read_at = coalesce(read_at, now())"
			if err := s.noteReceipts(ctx, tx, []delivery.Receipt{{AgentID: actor.ID, MessageID: id}}); err != nil {
				return err
			}
		}
		err := database.Changed(ErrNotFound)(tx.NewUpdate().Table("inbox_entries").Set(change).
			Where("agent_id = ? AND message_id = ?", actor.ID, id).Where(unexpired).Exec(ctx))
		if err != nil {
			return err
		}
		item, err = find(ctx, tx, actor.ID, id)
		return err
	})
	return item, err
}

// Sweep deletes expired messages, which no read has shown since they expired.
func (s *Service) Sweep(ctx context.Context) error {
	for _, table := range []string{"inbox_entries", "inbox_messages"} {
		if err := database.DeleteAll(ctx, s.DB, table, "expires_at <= now()"); err != nil {
			return err
		}
	}
	return nil
}
