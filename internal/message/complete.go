package message

import (
	"context"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/models"
)

// present makes rows ready for a reader.
func (s *Service) present(ctx context.Context, readerID models.ID, rows []*models.Message) ([]*Posted, error) {
	posts, list := make([]Posted, len(rows)), make([]*Posted, len(rows))
	for i := range rows {
		posts[i].Message, list[i] = rows[i], &posts[i]
	}
	return list, s.complete(ctx, s.DB, readerID, list...)
}

// complete adds what is not in the rows, with one query for each kind of thing that any of them needs.
// With no reader, nothing counts as their own.
func (s *Service) complete(ctx context.Context, db bun.IDB, readerID models.ID, posts ...*Posted) error {
	if err := addReferenced(ctx, db, posts); err != nil {
		return err
	}
	if err := addThreads(ctx, db, posts); err != nil || readerID == 0 {
		return err
	}
	if err := addOwnReactions(ctx, db, readerID, posts); err != nil {
		return err
	}
	return addOwnVotes(ctx, db, readerID, posts)
}

// completeEvent is complete for an event, which also tells of the memberships of the author and the mentioned.
func (s *Service) completeEvent(ctx context.Context, db bun.IDB, posted *Posted) (err error) {
	people := append([]models.Author{posted.Author}, posted.Extra.Users...)
	found, err := members(ctx, db, posted.GuildID, people)
	if err != nil {
		return err
	}
	for _, member := range found {
		if member.AccountID == posted.Author.AccountID {
			posted.Member = member
		}
		if posted.Extra.Names(member.AccountID) {
			posted.MentionedMembers = append(posted.MentionedMembers, member)
		}
	}
	return s.complete(ctx, db, 0, posted)
}

// quoted returns the channel and id of the message that m shows with itself, or zeros.
func quoted(m *models.Message) (channelID, id models.ID) {
	if ref := m.Extra.Reference; ref != nil && m.Type == models.ThreadStarterMessage {
		return ref.ChannelID, ref.MessageID
	}
	return m.ChannelID, m.ReplyToID
}

func addReferenced(ctx context.Context, db bun.IDB, posts []*Posted) error {
	var keys [][]models.ID
	for _, p := range posts {
		if channelID, id := quoted(p.Message); id != 0 {
			keys = append(keys, []models.ID{channelID, id})
		}
	}
	if len(keys) == 0 {
		return nil
	}
	var found []*models.Message
	err := db.NewSelect().Model(&found).Where("(channel_id, id) IN ?", bun.Tuple(keys)).Scan(ctx)
	for _, m := range found {
		for _, p := range posts {
			if channelID, id := quoted(p.Message); id == m.ID && channelID == m.ChannelID && m.VisibleTo(p.RecipientID) {
				p.Referenced = m
			}
		}
	}
	return err
}

// wanting indexes by id the posts that need a look-up.
func wanting(posts []*Posted, needs func(*Posted) bool) (byID map[models.ID]*Posted, ids []models.ID) {
	for _, p := range posts {
		if needs(p) {
			if byID == nil {
				byID = map[models.ID]*Posted{}
			}
			byID[p.ID], ids = p, append(ids, p.ID)
		}
	}
	return byID, ids
}

func addThreads(ctx context.Context, db bun.IDB, posts []*Posted) error {
	byID, ids := wanting(posts, func(p *Posted) bool { return p.Flags.Has(models.HasThread) })
	if ids == nil {
		return nil
	}
	var threads []*models.Channel
	err := db.NewSelect().Model(&threads).Where("id IN ?", bun.Tuple(ids)).Scan(ctx)
	for _, thread := range threads {
		byID[thread.ID].Thread = thread
	}
	return err
}

const ownResponses = "account_id = ? AND message_id IN ?"

func addOwnReactions(ctx context.Context, db bun.IDB, readerID models.ID, posts []*Posted) error {
	byID, ids := wanting(posts, func(p *Posted) bool { return len(p.Tally.Reactions) > 0 })
	if ids == nil {
		return nil
	}
	var own []models.Reaction
	err := db.NewSelect().Model(&own).Where(ownResponses, readerID, bun.Tuple(ids)).Scan(ctx)
	for _, reaction := range own {
		p := byID[reaction.MessageID]
		p.MyReactions = append(p.MyReactions, reaction.Emoji)
	}
	return err
}

func addOwnVotes(ctx context.Context, db bun.IDB, readerID models.ID, posts []*Posted) error {
	byID, ids := wanting(posts, func(p *Posted) bool { return len(p.Tally.Votes) > 0 })
	if ids == nil {
		return nil
	}
	var own []models.PollVote
	err := db.NewSelect().Model(&own).Where(ownResponses, readerID, bun.Tuple(ids)).Scan(ctx)
	for _, vote := range own {
		p := byID[vote.MessageID]
		p.MyVotes = append(p.MyVotes, vote.AnswerID)
	}
	return err
}
