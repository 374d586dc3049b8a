package channel

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/models"
)

// SQL for rows of the channels table that go by the name "channel".
const (
	// LastMessage is the id of the newest message that all can see: one probe of the messages' primary key.
	LastMessage = `(SELECT id FROM messages WHERE channel_id = channel.id AND recipient_id IS NULL
		ORDER BY id DESC LIMIT 1)`
	// IsActiveThread matches the index of active threads.
	IsActiveThread = "channel.type IN (10, 11, 12) AND NOT channel.archived"
)

type activity struct {
	ID, LastMessageID       models.ID
	LastPinAt, JoinedAt     time.Time
	MessageCount, TotalSent int
}

// Describe returns copies of channels of any kind with what their cached rows lack: last message and pin, message
// counts, and for the reader their thread membership and who else is in a conversation. A reader of 0 is nobody.
func Describe(
	ctx context.Context, db bun.IDB, readerID models.ID, channels []*models.Channel,
) ([]*models.Channel, error) {
	if len(channels) == 0 {
		return nil, nil
	}
	copies, byID := make([]*models.Channel, len(channels)), make(map[models.ID]*models.Channel, len(channels))
	var conversations []models.ID
	for i, c := range channels {
		copies[i] = new(*c)
		if byID[c.ID] = copies[i]; c.Type.IsConversation() {
			copies[i].Recipients, conversations = nil, append(conversations, c.ID)
		}
	}
	var rows []activity
	err := db.NewRaw(`SELECT id, message_count, total_sent, CASE WHEN type IN (15, 16)
		THEN (SELECT id FROM channels WHERE parent_id = channel.id ORDER BY id DESC LIMIT 1)
		ELSE `+LastMessage+` END AS last_message_id,
		(SELECT pinned_at FROM messages WHERE channel_id = channel.id AND pinned_at IS NOT NULL
			ORDER BY pinned_at DESC LIMIT 1) AS last_pin_at,
		(SELECT joined_at FROM participants WHERE channel_id = channel.id AND account_id = ?) AS joined_at
		FROM channels AS channel WHERE id IN ?`, readerID, bun.Tuple(slices.Collect(maps.Keys(byID)))).Scan(ctx, &rows)
	for _, row := range rows {
		c := byID[row.ID]
		c.LastMessageID, c.LastPinAt = row.LastMessageID, row.LastPinAt
		c.MessageCount, c.TotalSent, c.Membership = row.MessageCount, row.TotalSent, nil
		if c.Type.IsThread() && !row.JoinedAt.IsZero() {
			c.Membership = &models.Participant{ChannelID: c.ID, AccountID: readerID, JoinedAt: row.JoinedAt}
		}
	}
	if err != nil || len(conversations) == 0 {
		return copies, err
	}
	var recipients []struct {
		models.Account
		ChannelID models.ID
	}
	err = db.NewRaw(`SELECT a.id, a.type, a.handle, a.name, a.avatar, a.bio, a.pronouns, a.color, p.channel_id
		FROM participants p JOIN accounts a ON a.id = p.account_id
		WHERE p.channel_id IN ? AND a.id <> ? ORDER BY p.joined_at, a.id`, bun.Tuple(conversations), readerID).
		Scan(ctx, &recipients)
	for _, recipient := range recipients {
		c := byID[recipient.ChannelID]
		c.Recipients = append(c.Recipients, &recipient.Account)
	}
	return copies, err
}

// DescribeOne is Describe for one channel.
func DescribeOne(ctx context.Context, db bun.IDB, readerID models.ID, c *models.Channel) (*models.Channel, error) {
	described, err := Describe(ctx, db, readerID, []*models.Channel{c})
	return described[0], err
}

// ActiveThreads returns the threads of the scope's guild that are not archived and that its actor can see.
func ActiveThreads(ctx context.Context, db bun.IDB, scope *access.Scope) ([]*models.Channel, error) {
	threads, err := activeThreads(ctx, db, scope.Actor.ID, "guild_id", scope.Guild.ID)
	return slices.DeleteFunc(threads, func(thread *models.Channel) bool {
		parent := scope.Guild.Channel(thread.ParentID)
		return parent == nil || !seesThread(scope.PermissionsIn(parent), thread)
	}), err
}

func activeThreads(
	ctx context.Context, db bun.IDB, readerID models.ID, by string, id models.ID,
) ([]*models.Channel, error) {
	var threads []*models.Channel
	err := db.NewSelect().Model(&threads).Where("? = ? AND "+IsActiveThread, bun.Ident(by), id).
		Order("id DESC").Scan(ctx)
	if err != nil {
		return nil, err
	}
	return Describe(ctx, db, readerID, threads)
}

func seesThread(inParent models.Permissions, thread *models.Channel) bool {
	return inParent.Has(models.ViewChannel) &&
		(thread.Type != models.PrivateThread || thread.Membership != nil || inParent.Has(models.ManageThreads))
}
