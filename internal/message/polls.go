package message

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxQuestion      = 300
	maxAnswers       = 10
	maxAnswerText    = 55
	defaultPollHours = 24
	maxPollHours     = 768
	pollSweepBatch   = 100
)

// Errors about polls.
var (
	ErrNotPoll     = fault.New(fault.Invalid, "not_a_poll", "That message has no poll.")
	ErrPollExpired = fault.New(fault.Invalid, "poll_expired", "The poll has ended.")
)

// Voted announces that a vote was cast or taken back.
var Voted = events.Define[Vote]("message.voted")

// Vote is one account's choice of one answer.
type Vote struct {
	models.MessageReference
	AccountID models.ID
	AnswerID  int
	Removed   bool `json:",omitzero"`
}

// checkPoll records what is wrong with a poll, which may be nil, and returns it as it is stored.
func checkPoll(check *fault.Check, room *access.Room, draft *PollDraft) *models.Poll {
	if draft == nil {
		return nil
	}
	hours := *cmp.Or(draft.Hours, new(defaultPollHours))
	poll := &models.Poll{
		Question: strings.TrimSpace(draft.Question), Answers: slices.Clone(draft.Answers), Multiselect: draft.Multiselect,
		ExpiresAt: now().Add(time.Duration(hours) * time.Hour),
	}
	check.Length("poll.question.text", poll.Question, 1, maxQuestion)
	check.Count("poll.answers", len(poll.Answers), 1, maxAnswers)
	check.Range("poll.duration", hours, 1, maxPollHours)
	for i := range poll.Answers[:min(len(poll.Answers), maxAnswers)] {
		answer, path := &poll.Answers[i], "poll.answers."+strconv.Itoa(i)+".poll_media"
		answer.Text = strings.TrimSpace(answer.Text)
		check.Length(path+".text", answer.Text, 1, maxAnswerText)
		if emote := guildEmote(room.Guild, answer.Emoji.ID, strings.Trim(answer.Emoji.Name, ":")); emote != nil {
			answer.Emoji = emojiOf(emote)
		} else if answer.Emoji.ID != 0 {
			check.Count(path+".emoji.name", len(answer.Emoji.Name), 0, maxEmojiBytes)
		} else if answer.Emoji.Name != "" {
			check.That(isEmoji(answer.Emoji.Name), path+".emoji", "There is no such emoji.")
		}
	}
	return poll
}

// schedulePoll has the sweep end a message's poll, if it has one.
func schedulePoll(ctx context.Context, tx *events.Tx, m *models.Message) (err error) {
	if poll := m.Extra.Poll; poll != nil && !poll.Finalized {
		_, err = tx.ExecContext(ctx, "INSERT INTO open_polls (channel_id, message_id, expires_at) VALUES (?, ?, ?)",
			m.ChannelID, m.ID, poll.ExpiresAt)
	}
	return err
}

func requireOpen(poll *models.Poll) error {
	switch {
	case poll == nil:
		return ErrNotPoll
	case poll.Finalized || time.Now().After(poll.ExpiresAt):
		return ErrPollExpired
	}
	return nil
}

// Vote replaces the actor's choices in a poll. None takes their vote back.
func (s *Service) Vote(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, answerIDs []int,
) (*Posted, error) {
	scope, err := s.enterToChange(ctx, actor, place, models.ReadMessageHistory)
	if err != nil {
		return nil, err
	}
	chosen := slices.Compact(slices.Sorted(slices.Values(answerIDs)))
	err = s.alter(ctx, scope, id, func(tx *events.Tx, m *models.Message) error {
		poll := m.Extra.Poll
		switch err := requireOpen(poll); {
		case err != nil:
			return err
		case len(chosen) > 1 && !poll.Multiselect:
			return fault.BadField("answer_ids", "This poll takes one answer.")
		case len(chosen) > 0 && (chosen[0] < 1 || slices.Max(chosen) > len(poll.Answers)):
			return fault.BadField("answer_ids", "There is no such answer.")
		}
		return recount(ctx, tx, scope, m, chosen)
	})
	if err != nil {
		return nil, err
	}
	return s.Get(ctx, actor, place, id)
}

// recount stores the actor's choices and announces how they differ from the last, removals first.
func recount(ctx context.Context, tx *events.Tx, scope *access.Scope, m *models.Message, chosen []int) error {
	var earlier []int
	err := tx.NewRaw("DELETE FROM poll_votes WHERE account_id = ? AND message_id = ? RETURNING answer_id",
		scope.Actor.ID, m.ID).Scan(ctx, &earlier)
	if err != nil {
		return err
	}
	if m.Tally.Votes == nil {
		m.Tally.Votes = map[int]int{}
	}
	count := func(answers, except []int, change int) {
		for _, answer := range answers {
			if !slices.Contains(except, answer) {
				m.Tally.Votes[answer] += change
				Voted.Emit(tx, audience(&scope.Room, m), Vote{
					MessageReference: *pointAt(m), AccountID: scope.Actor.ID, AnswerID: answer, Removed: change < 0,
				})
			}
		}
	}
	count(earlier, chosen, -1)
	count(chosen, earlier, 1)
	for _, answer := range chosen {
		vote := &models.PollVote{ChannelID: m.ChannelID, MessageID: m.ID, AccountID: scope.Actor.ID, AnswerID: answer}
		if _, err := tx.NewInsert().Model(vote).Exec(ctx); err != nil {
			return err
		}
	}
	return saveTally(ctx, tx, m)
}

// Voters returns who chose an answer.
func (s *Service) Voters(
	ctx context.Context, actor account.Actor, place access.Place, id, answerID models.ID, page People,
) ([]*models.Account, error) {
	_, m, err := s.read(ctx, actor, place, id)
	switch {
	case err != nil:
		return nil, err
	case m.Extra.Poll == nil:
		return nil, ErrNotPoll
	case answerID < 1 || answerID > models.ID(len(m.Extra.Poll.Answers)):
		return nil, fault.BadField("answer_id", "There is no such answer.")
	}
	return s.responders(ctx, m, page, "JOIN poll_votes r ON r.account_id = account.id AND r.answer_id = ?", answerID)
}

// EndPoll ends one of the actor's polls now.
func (s *Service) EndPoll(ctx context.Context, actor account.Actor, place access.Place, id models.ID) (*Posted, error) {
	scope, err := s.enterToChange(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	var posted *Posted
	err = s.alter(ctx, scope, id, func(tx *events.Tx, m *models.Message) (err error) {
		if m.Extra.Poll != nil && m.Author.AccountID != actor.ID {
			return ErrNotAuthor
		} else if err := requireOpen(m.Extra.Poll); err != nil {
			return err
		}
		m.Extra.Poll.ExpiresAt = now()
		if posted, err = s.finalize(ctx, tx, &scope.Room, m); err != nil {
			return err
		}
		return auditElevated(ctx, tx, scope, "poll_ended", id)
	})
	if err != nil {
		return nil, err
	}
	return posted, s.complete(ctx, s.DB, actor.ID, posted)
}

// SweepPolls announces the results of the polls whose time is up.
func (s *Service) SweepPolls(ctx context.Context) error {
	for {
		var due []struct{ ChannelID, MessageID models.ID }
		err := s.DB.NewRaw("SELECT channel_id, message_id FROM open_polls WHERE expires_at <= now() LIMIT ?",
			pollSweepBatch).Scan(ctx, &due)
		for _, poll := range due {
			err = errors.Join(err, s.Transact(ctx, func(tx *events.Tx) error {
				return s.expire(ctx, tx, poll.ChannelID, poll.MessageID)
			}))
		}
		if err != nil || len(due) < pollSweepBatch {
			return err
		}
	}
}

func (s *Service) expire(ctx context.Context, tx *events.Tx, channelID, id models.ID) error {
	m, err := find(ctx, locking(tx), channelID, id)
	if errors.Is(err, ErrNotFound) || err == nil && m.Extra.Poll.Finalized {
		return nil
	} else if err != nil {
		return err
	}
	room, err := s.Access.Room(ctx, channelID)
	if err == nil {
		_, err = s.finalize(ctx, tx, &room, m)
	}
	return err
}

// finalize closes the poll of a locked message. The result of an ephemeral one is not told to the channel.
func (s *Service) finalize(ctx context.Context, tx *events.Tx, room *access.Room, m *models.Message) (*Posted, error) {
	m.Extra.Poll.Finalized = true
	_, err := tx.ExecContext(ctx, "DELETE FROM open_polls WHERE channel_id = ? AND message_id = ?", m.ChannelID, m.ID)
	if err != nil {
		return nil, err
	}
	posted, err := s.save(ctx, tx, room, m)
	if err == nil && m.RecipientID == 0 {
		_, err = s.Notify(ctx, tx, room, Notice{
			Type: models.PollResultMessage, Author: m.Author, Reference: pointAt(m), Embeds: []models.Embed{pollResult(m)},
		})
	}
	return posted, err
}

// pollResult has the fields that Discord documents. A tie has no victor.
func pollResult(m *models.Message) models.Embed {
	var total, most, victor int
	for answer, votes := range m.Tally.Votes {
		if total += votes; votes > most {
			most, victor = votes, answer
		} else if votes == most {
			victor = 0
		}
	}
	embed := models.Embed{Type: "poll_result"}
	add := func(name, value string) {
		if value != "" {
			embed.Fields = append(embed.Fields, models.EmbedField{Name: name, Value: value})
		}
	}
	add("poll_question_text", m.Extra.Poll.Question)
	add("victor_answer_votes", strconv.Itoa(most))
	add("total_votes", strconv.Itoa(total))
	if victor != 0 {
		answer := m.Extra.Poll.Answers[victor-1]
		add("victor_answer_id", strconv.Itoa(victor))
		add("victor_answer_text", answer.Text)
		add("victor_answer_emoji_name", answer.Emoji.Name)
		if answer.Emoji.ID != 0 {
			add("victor_answer_emoji_id", answer.Emoji.ID.String())
			add("victor_answer_emoji_animated", strconv.FormatBool(answer.Emoji.Animated))
		}
	}
	return embed
}
