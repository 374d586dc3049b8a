package message

import (
	"context"
	"slices"
	"sync"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// span is up to limit messages of a channel, whose ids are above after and at most last, read from one end.
type span struct {
	channelID, after, last models.ID
	fromNewest             bool
	limit                  int
}

// anyReader stands for a reader who sees all ephemeral messages.
const anyReader models.ID = 0

// spans lets those who want the same span at the same time share a query. Nobody joins one that has begun, so each
// still sees all that had committed when they asked.
type spans struct {
	statement *database.Statement[models.Message]

	mu sync.Mutex
	// latest has the last query in each span's line, which holds two at most.
	latest map[span]*spanQuery
}

type spanQuery struct {
	begun bool
	done  chan struct{}
	rows  []models.Message
	err   error
}

func newSpans() *spans {
	const query = "SELECT {columns} FROM message_span($1, $2, $3, $4, $5, $6)"
	return &spans{statement: database.NewStatement[models.Message](query), latest: map[span]*spanQuery{}}
}

// readSpan returns the messages that the reader can see. They may be shared, so nothing may change them.
func (s *Service) readSpan(ctx context.Context, readerID models.ID, want span) ([]*models.Message, error) {
	read := func(readerID models.ID) ([]models.Message, error) {
		return s.spans.statement.Rows(ctx, s.DB, want.limit,
			want.channelID, readerID, want.after, want.last, want.fromNewest, want.limit)
	}
	rows, err := s.spans.share(want, readerID, read)
	if slices.ContainsFunc(rows, func(m models.Message) bool { return !m.VisibleTo(readerID) }) {
		rows, err = read(readerID)
	}
	return pointers(rows), err
}

// share reads for the reader alone if nobody else wants the span. Otherwise it reads for everyone who is waiting.
func (s *spans) share(
	want span, readerID models.ID, read func(readerID models.ID) ([]models.Message, error),
) ([]models.Message, error) {
	s.mu.Lock()
	ahead := s.latest[want]
	if ahead != nil && !ahead.begun {
		s.mu.Unlock()
		<-ahead.done
		return ahead.rows, ahead.err
	}
	own := &spanQuery{begun: ahead == nil, done: make(chan struct{})}
	s.latest[want] = own
	s.mu.Unlock()

	if ahead != nil {
		<-ahead.done
		s.mu.Lock()
		own.begun, readerID = true, anyReader
		s.mu.Unlock()
	}
	own.err = fault.Contain(func() (err error) {
		own.rows, err = read(readerID)
		return err
	})
	s.mu.Lock()
	defer s.mu.Unlock()
	if close(own.done); s.latest[want] == own {
		delete(s.latest, want)
	}
	return own.rows, own.err
}

func pointers(rows []models.Message) []*models.Message {
	list := make([]*models.Message, len(rows))
	for i := range rows {
		list[i] = &rows[i]
	}
	return list
}
