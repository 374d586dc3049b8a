package hub

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/internal/socket"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// recordTerm is how long after its last heartbeat a session can be resumed.
	recordTerm = 5 * time.Minute
	maxMarks   = 8
	idLength   = 32
)

// Record is what Redis holds of a resumable session.
type Record struct {
	ID        string `json:"-"`
	AccountID models.ID
	// Settings is the dialect's own part, such as intents.
	Settings json.RawMessage
	// Marks is oldest first. There are several because the client may be behind the newest.
	Marks []Mark

	// holder names the one socket that may save the record.
	holder string
}

// Mark is a point from which a session can be replayed.
type Mark struct {
	Seq      int64
	Position int64
	Roster   access.Roster
	// Vital means that frames up to Seq were not events, and so cannot be replayed.
	Vital bool `json:",omitempty"`
}

// NewRecord returns the record for a new session.
func NewRecord(accountID models.ID, settings json.RawMessage) *Record {
	id := strings.ToLower(seal.Random(idLength))
	return &Record{ID: id, AccountID: accountID, Settings: settings, holder: id}
}

func recordKey(id string) string { return "guildhall:session:" + id }

// FindRecord returns one of an account's sessions, or ErrCannotResume.
func (h *Hub) FindRecord(ctx context.Context, id string, accountID models.ID) (*Record, error) {
	saved, err := h.Redis.HGet(ctx, recordKey(id), "record").Bytes()
	if err != nil && !errors.Is(err, redis.Nil) {
		return nil, err
	}
	record := &Record{ID: id, holder: seal.Random(idLength)}
	if json.Unmarshal(saved, record) != nil || record.AccountID != accountID {
		return nil, ErrCannotResume
	}
	return record, nil
}

// rewind returns the last mark that the client has reached, and drops the later ones.
func (r *Record) rewind(seen int64) (Mark, bool) {
	reached := len(r.Marks)
	for ; reached > 0 && r.Marks[reached-1].Seq > seen; reached-- {
		if r.Marks[reached-1].Vital {
			return Mark{}, false
		}
	}
	if r.Marks = r.Marks[:reached]; reached == 0 {
		return Mark{}, false
	}
	return r.Marks[reached-1], true
}

// claim takes a record from the socket that held it, which may still be open on another node. It writes the rewound
// marks with the claim, because the dropped ones count frames that the client will now never get.
func (h *Hub) claim(ctx context.Context, r *Record) error {
	_, err := h.save(ctx, *r, true)
	return err
}

var saveRecord = redis.NewScript(`
local holder = redis.call('HGET', KEYS[1], 'holder')
if holder and holder ~= ARGV[1] and ARGV[4] ~= '1' then return 0 end
redis.call('HSET', KEYS[1], 'holder', ARGV[1], 'record', ARGV[2])
return redis.call('PEXPIRE', KEYS[1], ARGV[3])`)

// save writes a record, and reports false if another socket holds it.
func (h *Hub) save(ctx context.Context, r Record, claim bool) (bool, error) {
	encoded, err := json.Marshal(r)
	if err != nil {
		return false, err
	}
	return saveRecord.Run(ctx, h.Redis, []string{recordKey(r.ID)}, r.holder, encoded, recordTerm.Milliseconds(), claim).
		Bool()
}

var forgetRecord = redis.NewScript(`
if redis.call('HGET', KEYS[1], 'holder') == ARGV[1] then redis.call('DEL', KEYS[1]) end`)

// Forget makes a session impossible to resume.
func (h *Hub) Forget(ctx context.Context, r *Record) {
	forgetRecord.Run(ctx, h.Redis, []string{recordKey(r.ID)}, r.holder) // If this fails, the record expires.
}

// mark adds a mark and queues its saving, which so happens before any later frame is written. If a required save
// fails, the socket closes instead of writing them.
func (s *Session) mark(mark Mark, required bool) {
	mark.Roster = maps.Clone(s.roster)
	marks := s.Record.Marks
	if last := len(marks) - 1; last >= 0 && marks[last].Seq == mark.Seq {
		mark.Vital = mark.Vital || marks[last].Vital
		marks = marks[:last]
	}
	s.Record.Marks = append(slices.Clone(marks[max(len(marks)-maxMarks+1, 0):]), mark)

	record := *s.Record
	s.Socket.Queue(socket.Frame{Load: func(ctx context.Context) ([]byte, error) {
		held, err := s.hub.save(ctx, record, false)
		switch {
		case err != nil && required:
			return nil, err
		case err == nil && !held:
			s.View.End(Superseded)
			return nil, ErrCannotResume
		}
		return nil, nil
	}})
}
