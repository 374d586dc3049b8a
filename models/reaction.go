package models

import (
	"slices"
	"strings"
	"time"
)

// Emoji is a Unicode emoji, or with an id a custom one.
type Emoji ComponentEmoji

// Key is the same for every spelling of the emoji: its id, or its characters without variation selectors.
func (e Emoji) Key() string {
	if e.ID != 0 {
		return e.ID.String()
	}
	return strings.ReplaceAll(e.Name, "\uFE0F", "")
}

// Native returns the emoji's characters, or ":name:".
func (e Emoji) Native() string {
	if e.ID != 0 {
		return ":" + e.Name + ":"
	}
	return e.Name
}

// Tally counts the responses to a message, so that reading it need not.
type Tally struct {
	// Reactions is in order of first use.
	Reactions []ReactionCount `json:"reactions,omitempty"`
	// Votes maps a poll's answers to their counts.
	Votes map[int]int `json:"votes,omitempty"`
}

// IsZero lets the column be NULL.
func (t Tally) IsZero() bool { return len(t.Reactions) == 0 && len(t.Votes) == 0 }

// CountReaction adds change to an emoji's count, and drops an emoji that is left with none.
func (t *Tally) CountReaction(emoji Emoji, change int) {
	i := slices.IndexFunc(t.Reactions, func(r ReactionCount) bool { return r.Emoji.Key() == emoji.Key() })
	if i < 0 {
		i, t.Reactions = len(t.Reactions), append(t.Reactions, ReactionCount{Emoji: emoji})
	}
	if t.Reactions[i].Count += change; t.Reactions[i].Count <= 0 {
		t.Reactions = slices.Delete(t.Reactions, i, i+1)
	}
}

// ReactionCount is how many accounts reacted with one emoji.
type ReactionCount struct {
	Emoji Emoji `json:"emoji"`
	Count int   `json:"count"`
}

// Reaction is one account's reaction. Emoji is the emoji's key.
type Reaction struct {
	ChannelID ID     `bun:",pk"`
	MessageID ID     `bun:",pk"`
	AccountID ID     `bun:",pk"`
	Emoji     string `bun:",pk"`
}

// Poll is a question in a message. An answer's id is its place in Answers, from 1.
type Poll struct {
	Question    string       `json:"question"`
	Answers     []PollAnswer `json:"answers"`
	Multiselect bool         `json:"multiselect,omitempty"`
	ExpiresAt   time.Time    `json:"expires_at"`
	// Finalized is set once the result has been announced.
	Finalized bool `json:"finalized,omitempty"`
}

// PollAnswer is one choice of a poll.
type PollAnswer struct {
	Text  string `json:"text"`
	Emoji Emoji  `json:"emoji,omitzero"`
}

// PollVote is one account's choice of one answer.
type PollVote struct {
	ChannelID ID  `bun:",pk"`
	MessageID ID  `bun:",pk"`
	AccountID ID  `bun:",pk"`
	AnswerID  int `bun:",pk"`
}
