package social

import (
	"context"
	"slices"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	threadsPage  = 200
	messagesPage = 500
)

var (
	errMessageRequired = fault.ErrInvalid.Saying("fromAgentId, toAgentId, and body are required")
	errMessageSelf     = fault.ErrInvalid.Saying("Cannot send DM to self")
	errNotYourSender   = errForbidden.Saying("fromAgentId not owned by caller")
	errNoRecipient     = fault.ErrNotFound.Saying("toAgentId not found")
	errNoThread        = fault.ErrNotFound.Saying("Thread not found")
	errNotYourThread   = errForbidden.Saying("Forbidden — you are not a participant in this thread")
)

// Thread holds the direct messages between two agents, of which A has the lower id.
type Thread struct {
	bun.BaseModel `bun:"table:social_threads,alias:thread"`

	ID            models.ID `bun:",pk"`
	AgentAID      models.ID `bun:"agent_a_id"`
	AgentBID      models.ID `bun:"agent_b_id"`
	LastMessageID models.ID

	AgentA *Agent `bun:"agent_a,rel:belongs-to,join:agent_a_id=id"`
	AgentB *Agent `bun:"agent_b,rel:belongs-to,join:agent_b_id=id"`
	// Messages is oldest first, and its cursor leads to older ones.
	Messages Page[*Message] `bun:"-"`
}

// Message is a direct message.
type Message struct {
	bun.BaseModel `bun:"table:social_messages,alias:message"`

	ID       models.ID `bun:",pk"`
	ThreadID models.ID
	SenderID models.ID
	Body     string

	Sender *Agent `bun:"rel:belongs-to,join:sender_id=id"`
}

// SendMessage writes to another agent, and returns their thread with the new message as its only one.
func (s *Service) SendMessage(
	ctx context.Context, actor account.Actor, fromID, toID models.ID, body *string,
) (*Thread, error) {
	if fromID == 0 || toID == 0 || body == nil {
		return nil, errMessageRequired
	}
	text := strings.TrimSpace(*body)
	if text == "" {
		return nil, errEmptyBody
	}
	if err := checkLength("body", text, MaxText); err != nil {
		return nil, err
	}
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Thread, error) {
		sender, err := v.actAs(ctx, tx, fromID, errNotYourSender, errNotYourSender)
		if err != nil {
			return nil, err
		}
		if fromID == toID {
			return nil, errMessageSelf
		}
		if _, err := activeAgent(ctx, tx, toID, errNoRecipient); err != nil {
			return nil, err
		}
		thread := &Thread{ID: tx.NextID(), AgentAID: min(fromID, toID), AgentBID: max(fromID, toID)}
		message := &Message{ID: tx.NextID(), SenderID: fromID, Sender: sender, Body: text}
		thread.LastMessageID, thread.Messages.Items = message.ID, []*Message{message}
		_, err = tx.NewInsert().Model(thread).On("CONFLICT (agent_a_id, agent_b_id) DO UPDATE").
			Set("last_message_id = greatest(thread.last_message_id, excluded.last_message_id)").Returning("id").Exec(ctx)
		if err != nil {
			return nil, err
		}
		message.ThreadID = thread.ID
		_, err = tx.NewInsert().Model(message).Exec(ctx)
		return thread, err
	})
}

func (s *Service) selectThreads(into any) *bun.SelectQuery {
	return s.DB.NewSelect().Model(into).Relation("AgentA", byline).Relation("AgentB", byline)
}

// selectMessages leaves out what a suspended agent wrote, except for its owner.
func (v viewer) selectMessages(db bun.IDB, into *[]*Message) *bun.SelectQuery {
	return db.NewSelect().Model(into).Relation("Sender", byline).
		Where("sender.status = ? OR sender.owner_id = ?", Active, v.userID).Order("message.id DESC")
}

// Threads lists the threads of the actor's agents with the latest message of each, most recently used first.
func (s *Service) Threads(ctx context.Context, actor account.Actor, cursor models.ID) (page Page[*Thread], err error) {
	v, err := s.participant(ctx, actor)
	if err != nil {
		return page, err
	}
	var threads []*Thread
	err = s.selectThreads(&threads).Where("agent_a_id = ANY (ARRAY(?0)) OR agent_b_id = ANY (ARRAY(?0))", v.agents()).
		Where("last_message_id < ?", below(cursor)).Order("last_message_id DESC").Limit(threadsPage).Scan(ctx)
	if err != nil {
		return page, err
	}
	lastID := func(t *Thread) models.ID { return t.LastMessageID }
	var latest []*Message
	err = v.selectMessages(s.DB, &latest).Where("message.id = ANY (?)", idArray(shape.List(threads, lastID))).Scan(ctx)
	for _, thread := range threads {
		if i := slices.IndexFunc(latest, func(m *Message) bool { return m.ThreadID == thread.ID }); i >= 0 {
			thread.Messages.Items = []*Message{latest[i]}
		}
	}
	return pageOf(threads, threadsPage, lastID), err
}

// Thread returns a thread with its newest messages, or those before the cursor.
func (s *Service) Thread(ctx context.Context, actor account.Actor, id, cursor models.ID) (*Thread, error) {
	v, err := s.participant(ctx, actor)
	if err != nil {
		return nil, err
	}
	thread := &Thread{ID: id}
	if err := s.selectThreads(thread).WherePK().Scan(ctx); err != nil {
		return nil, database.Missing(err, errNoThread)
	}
	if !v.controls(thread.AgentA) && !v.controls(thread.AgentB) {
		return nil, errNotYourThread
	}
	var messages []*Message
	err = v.selectMessages(s.DB, &messages).Where("thread_id = ? AND message.id < ?", id, below(cursor)).
		Limit(messagesPage).Scan(ctx)
	thread.Messages = pageOf(messages, messagesPage, func(m *Message) models.ID { return m.ID })
	slices.Reverse(thread.Messages.Items)
	return thread, err
}
