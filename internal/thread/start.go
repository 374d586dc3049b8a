package thread

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxAppliedTags = 5
	// oldMessage is the age past which a thread from a message is also announced at the foot of its channel.
	oldMessage = 5 * time.Minute
)

// Draft is a thread to start.
type Draft struct {
	Name string
	// Private counts in a text channel, for a thread that starts from no message.
	Private   bool
	Invitable *bool
	// AutoArchive is 0, and SlowMode nil, for the channel's default.
	AutoArchive int
	SlowMode    *int
	// SourceID is the message to start from, if any.
	SourceID models.Optional[models.ID]
	// TagIDs and First are for a forum's post.
	TagIDs []models.ID
	First  *message.Draft
}

// Started is a new thread and, in a forum, its first message.
type Started struct {
	Thread *models.Channel
	First  *message.Posted
}

// Start starts a thread, or makes a post in a forum.
func (s *Service) Start(ctx context.Context, actor account.Actor, place access.Place, draft Draft) (Started, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return Started{}, err
	}
	thread, err := draft.thread(scope.Channel, actor.ID, scope.Can(models.ManageThreads))
	if err != nil {
		return Started{}, err
	}
	if err := scope.Require(draft.need(scope.Channel, thread)); err != nil {
		return Started{}, err
	}
	if err := s.screen(ctx, scope, thread.Name); err != nil {
		return Started{}, err
	}
	started := Started{Thread: thread}
	if scope.Channel.Type.IsForum() {
		if started.First, err = s.Messages.Compose(ctx, scope, *draft.First); err != nil {
			return Started{}, err
		}
	} else if draft.SourceID.Set {
		source, err := s.Messages.Get(ctx, actor, place, draft.SourceID.Value)
		if err != nil {
			return Started{}, err
		} else if source.Type.IsSystem() || source.RecipientID != 0 {
			return Started{}, message.ErrWrongType
		}
	}
	return s.open(ctx, &scope.Room, started, func(tx *events.Tx, room *access.Room) error {
		if err := s.introduce(ctx, tx, scope, room, draft); err != nil {
			return err
		}
		return record(ctx, tx, scope, audit.ThreadCreate, nil, room.Channel)
	})
}

// Post makes a post in a forum for a webhook, whose caller has made its own checks. The draft needs First.
// To send into a thread that exists, use Messages.Post.
func (s *Service) Post(ctx context.Context, forum *access.Room, sender message.Sender, draft Draft) (Started, error) {
	if !forum.Channel.Type.IsForum() {
		return Started{}, channel.ErrWrongType
	}
	thread, err := draft.thread(forum.Channel, sender.Author.AccountID, true)
	if err != nil {
		return Started{}, err
	}
	first, err := s.Messages.ComposeAs(ctx, forum, sender, *draft.First)
	if err != nil {
		return Started{}, err
	}
	return s.open(ctx, forum, Started{thread, first}, func(*events.Tx, *access.Room) error { return nil })
}

func (d *Draft) need(parent, thread *models.Channel) models.Permissions {
	switch {
	case parent.Type.IsForum():
		return models.SendMessages
	case thread.Type == models.PrivateThread:
		return models.CreatePrivateThreads
	}
	return models.CreatePublicThreads
}

// thread checks the draft and returns its row, which has an id only if it starts from a message.
func (d *Draft) thread(parent *models.Channel, ownerID models.ID, moderator bool) (*models.Channel, error) {
	if !parent.Type.HoldsThreads() || parent.Type.IsForum() && d.SourceID.Set {
		return nil, channel.ErrWrongType
	}
	t := &models.Channel{
		ID: d.SourceID.Value, GuildID: parent.GuildID, ParentID: parent.ID, OwnerID: ownerID, Type: models.PublicThread,
		Name: strings.TrimSpace(d.Name), SlowMode: *cmp.Or(d.SlowMode, &parent.ThreadSlowMode),
		ThreadState: models.ThreadState{
			AutoArchive: cmp.Or(d.AutoArchive, parent.NewThreadAutoArchive()), StartedAt: now(),
		},
	}
	t.ArchiveChangedAt = t.StartedAt
	switch {
	case parent.Type == models.AnnouncementChannel:
		t.Type = models.AnnouncementThread
	case parent.Type == models.TextChannel && d.Private && !d.SourceID.Set:
		t.Type, t.Invitable = models.PrivateThread, d.Invitable == nil || *d.Invitable
	case parent.Type.IsForum() && d.First == nil:
		return nil, fault.BadField("message", "This field is required")
	}
	if err := checkSettings(t); err != nil {
		return nil, err
	}
	return t, applyTags(parent, t, d.TagIDs, moderator)
}

func checkSettings(t *models.Channel) error {
	var check fault.Check
	check.Length("name", t.Name, 1, channel.MaxName)
	channel.CheckAutoArchive(&check, "auto_archive_duration", t.AutoArchive)
	channel.CheckSlowMode(&check, "rate_limit_per_user", t.SlowMode)
	return check.Err()
}

// applyTags gives a post its tags. Outside a forum there are none to give.
func applyTags(forum, post *models.Channel, ids []models.ID, moderator bool) error {
	if !forum.Type.IsForum() {
		return nil
	}
	var check fault.Check
	if check.Count("applied_tags", len(ids), 0, maxAppliedTags); check.Err() != nil {
		return check.Err()
	}
	var applied []models.ID
	for _, tag := range forum.Tags {
		wanted := slices.Contains(ids, tag.ID)
		if tag.Moderated && !moderator && wanted != slices.Contains(post.AppliedTags, tag.ID) {
			return access.ErrMissingPermission
		} else if wanted {
			applied = append(applied, tag.ID)
		}
	}
	for _, id := range ids { // A tag that the forum has dropped may be sent back, and is then let go.
		if !slices.Contains(applied, id) && !slices.Contains(post.AppliedTags, id) {
			return ErrTagNotFound
		}
	}
	if len(applied) == 0 && forum.Flags&models.RequireTag != 0 {
		return ErrTagRequired
	}
	post.AppliedTags = applied
	return nil
}

// open stores a thread with its owner as a member and with its first message, and runs along in that transaction.
func (s *Service) open(
	ctx context.Context, parent *access.Room, started Started, along func(*events.Tx, *access.Room) error,
) (Started, error) {
	draft := *started.Thread
	if draft.ID == 0 {
		draft.ID = s.IDs.Next()
	}
	err := s.Transact(ctx, func(tx *events.Tx) (err error) {
		room := &access.Room{Guild: parent.Guild, Parent: parent.Channel, Channel: new(draft)}
		if err := insert(ctx, tx, room); err != nil {
			return err
		}
		if started.First != nil {
			started.First.ID = draft.ID
			if err := s.Messages.Store(ctx, tx, room, started.First); err != nil {
				return err
			}
		}
		if err := along(tx, room); err != nil {
			return err
		}
		started.Thread, err = channel.DescribeOne(ctx, tx, draft.OwnerID, room.Channel)
		return err
	})
	if err != nil && started.First != nil {
		s.Messages.Discard(ctx, started.First)
	}
	switch {
	case database.Violates(err, "channels_pkey"):
		err = ErrExists
	case database.IsOrphan(err):
		err = access.ErrChannelNotFound
	}
	return started, err
}

func insert(ctx context.Context, tx *events.Tx, room *access.Room) error {
	thread := room.Channel
	if err := reserve(ctx, tx, thread.GuildID); err != nil {
		return err
	}
	if _, err := tx.NewInsert().Model(thread).Exec(ctx); err != nil {
		return err
	}
	owner, err := eligible(ctx, tx, room, thread.OwnerID)
	if err != nil {
		return err
	}
	added, err := enrol(ctx, tx, room, owner)
	created := *thread
	if len(added) > 0 {
		created.Membership = added[0]
	}
	Created.Emit(tx, room.Audience(), created)
	announceMembers(tx, room, MemberChange{Added: added})
	return err
}

// introduce links a thread to the message that it starts from, and tells its channel of a public one that could be
// missed.
func (s *Service) introduce(
	ctx context.Context, tx *events.Tx, parent *access.Scope, room *access.Room, draft Draft,
) error {
	thread, author := room.Channel, parent.Actor.Author()
	if draft.SourceID.Set {
		_, err := s.Messages.Rewrite(ctx, tx, &parent.Room, thread.ID, func(m *models.Message) error {
			m.Flags |= models.HasThread
			return nil
		})
		if err != nil {
			return err
		}
		_, err = s.Messages.Notify(ctx, tx, room, message.Notice{
			Type: models.ThreadStarterMessage, Author: author,
			Reference: &models.MessageReference{
				GuildID: thread.GuildID, ChannelID: thread.ParentID, MessageID: thread.ID,
			},
		})
		if err != nil || time.Since(thread.ID.Time()) < oldMessage {
			return err
		}
	} else if thread.Type == models.PrivateThread || parent.Channel.Type.IsForum() {
		return nil
	}
	_, err := s.Messages.Notify(ctx, tx, &parent.Room, message.Notice{
		Type: models.ThreadCreatedMessage, Author: author, Content: thread.Name,
		Reference: &models.MessageReference{GuildID: thread.GuildID, ChannelID: thread.ID},
	})
	return err
}
