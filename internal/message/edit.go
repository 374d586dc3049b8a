package message

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// ErrPollIsFixed refuses an edit of a message that holds a poll.
var ErrPollIsFixed = fault.New(fault.Invalid, "cannot_edit_poll", "A message with a poll cannot be edited.")

// rewrites reports whether the patch changes more than flags.
func (p *Patch) rewrites() bool {
	return p.Content.Set || p.Embeds.Set || p.Components.Set || p.Keep.Set || len(p.Files) > 0 || p.Poll != nil
}

// Edit changes one of the actor's messages. A moderator may suppress the embeds of anyone's.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, patch Patch,
) (*Posted, error) {
	scope, err := s.enterToChange(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	m, err := findFor(ctx, s.DB.NewSelect(), scope.Channel.ID, id, actor.ID)
	if err != nil {
		return nil, err
	}
	if m.Author.AccountID != actor.ID {
		if patch.rewrites() || !patch.Flags.Set || !scope.Can(models.ManageMessages) {
			return nil, ErrNotAuthor
		}
		patch.Flags.Value &= models.SuppressEmbeds
	}
	if patch.Dialect == Native && !patch.rewrites() && !patch.Flags.Set {
		return nil, ErrEmpty
	}
	revision, err := s.Prepare(ctx, &scope.Room, senderIn(scope, m.Author), patch)
	if err != nil {
		return nil, err
	}
	// Auto moderation acts outside the transaction, so it is shown a trial of the edit.
	if err = s.patch(ctx, revision, m); err == nil && (patch.rewrites() || scope.Elevated) {
		revision.along, err = s.oversee(ctx, scope, m, "message_edited")
	}
	if err != nil {
		s.Media.DiscardAttachments(ctx, revision.files)
		return nil, err
	}
	posted, err := s.commitRevision(ctx, revision, id)
	if err != nil {
		return nil, err
	}
	return posted, addOwnReactions(ctx, s.DB, actor.ID, []*Posted{posted})
}

// Revise changes a message for the webhook or interaction that sent it: Prepare, then Apply.
// Of the sender only the author's id, the permissions and WebhookID count.
func (s *Service) Revise(
	ctx context.Context, room *access.Room, sender Sender, id models.ID, patch Patch,
) (*Posted, error) {
	revision, err := s.Prepare(ctx, room, sender, patch)
	if err != nil {
		return nil, err
	}
	return s.commitRevision(ctx, revision, id)
}

// Revision is a patch whose files are saved. Files that no message comes to list expire by themselves.
type Revision struct {
	Patch
	room   *access.Room
	sender Sender
	files  []models.Attachment
	along  []Step
}

// Prepare saves a patch's files. Call it outside any transaction.
func (s *Service) Prepare(ctx context.Context, room *access.Room, sender Sender, patch Patch) (*Revision, error) {
	added := Draft{Embeds: patch.Embeds.Value, Files: patch.Files, Poll: patch.Poll}
	if !sender.Permissions.Has(added.needs()) {
		return nil, access.ErrMissingPermission
	}
	var check fault.Check
	check.Length("content", patch.Content.Value, 0, maxContent[patch.Dialect])
	checkUploads(&check, patch.Files)
	for i, note := range patch.Keep.Value {
		note.check(&check, i)
	}
	patch.AllowedMentions.check(&check)
	if patch.Embeds.Value = checkEmbeds(&check, patch.Embeds.Value); check.Err() != nil {
		return nil, check.Err()
	}
	files, err := s.saveFiles(ctx, patch.Files)
	if err != nil {
		s.Media.DiscardAttachments(ctx, files)
		return nil, err
	}
	return &Revision{Patch: patch, room: room, sender: sender, files: files}, nil
}

func (s *Service) commitRevision(ctx context.Context, revision *Revision, id models.ID) (posted *Posted, err error) {
	err = s.Transact(ctx, func(tx *events.Tx) (err error) {
		posted, err = s.Apply(ctx, tx, revision, id)
		return err
	})
	if err != nil {
		s.Media.DiscardAttachments(ctx, revision.files)
	}
	return posted, err
}

// Apply stores and announces a prepared edit.
func (s *Service) Apply(ctx context.Context, tx *events.Tx, revision *Revision, id models.ID) (*Posted, error) {
	posted, err := s.Rewrite(ctx, tx, revision.room, id, func(m *models.Message) error {
		return s.patch(ctx, revision, m)
	})
	if err != nil {
		return nil, err
	}
	steps := slices.Clip(revision.along)
	if revision.Poll != nil {
		steps = append(steps, schedulePoll)
	}
	if posted.Flags.Has(models.Crossposted) && s.OnEdit != nil {
		steps = append(steps, s.OnEdit)
	}
	for _, step := range steps {
		if err := step(ctx, tx, posted.Message); err != nil {
			return nil, err
		}
	}
	return posted, nil
}

// Rewrite locks a message, lets change alter it, then stores and announces the result. Nothing is checked.
func (s *Service) Rewrite(
	ctx context.Context, tx *events.Tx, room *access.Room, id models.ID, change func(m *models.Message) error,
) (*Posted, error) {
	m, err := find(ctx, locking(tx), room.Channel.ID, id)
	if err != nil {
		return nil, err
	}
	if err := change(m); err != nil {
		return nil, err
	}
	return s.save(ctx, tx, room, m)
}

// save stores and announces a locked message that has changed.
func (s *Service) save(ctx context.Context, tx *events.Tx, room *access.Room, m *models.Message) (*Posted, error) {
	if _, err := tx.NewUpdate().Model(m).WherePK().Exec(ctx); err != nil {
		return nil, err
	}
	posted := &Posted{Message: m, ChannelType: room.Channel.Type}
	if err := s.completeEvent(ctx, tx, posted); err != nil {
		return nil, err
	}
	Updated.Emit(tx, audience(room, m), *posted)
	return posted, nil
}

// patch applies a revision to a message in memory.
func (s *Service) patch(ctx context.Context, r *Revision, m *models.Message) error {
	loading := m.Flags.Has(models.Loading)
	switch {
	case m.Type.IsSystem():
		return ErrSystem
	case r.rewrites() && (m.Flags.Has(models.VoiceMessage) || m.Extra.Snapshot != nil):
		return ErrWrongType
	case r.rewrites() && m.Extra.Poll != nil || r.Poll != nil && !loading:
		return ErrPollIsFixed
	}
	if r.Flags.Set { // Components V2 cannot be taken back.
		m.Flags = m.Flags&^models.SuppressEmbeds | r.Flags.Value&(models.SuppressEmbeds|models.ComponentsV2)
	}
	if !r.rewrites() {
		return checkWhole(m, 0)
	}

	var check fault.Check
	r.Content.Apply(&m.Content)
	r.Embeds.Apply(&m.Extra.Embeds)
	if r.Components.Set {
		m.Extra.Components = component.Check(&check, r.Components.Value, m.Flags.Has(models.ComponentsV2))
	}
	m.Extra.Poll = checkPoll(&check, r.room, r.Poll)
	m.Attachments = orNil(append(r.kept(m.Attachments), r.files...))
	if m.Flags &^= models.Loading; !loading {
		m.EditedAt = now()
	}
	if err := cmp.Or(check.Err(), checkWhole(m, 0), checkFiles(m)); err != nil {
		return err
	}
	if !r.Content.Set && (!r.Components.Set || !m.Flags.Has(models.ComponentsV2)) {
		return nil
	}
	if r.AllowedMentions != nil && !r.AllowedMentions.RepliedUser {
		m.Extra.RepliedTo = 0
	}
	return s.mention(ctx, r.room, r.sender, r.Dialect, r.AllowedMentions, m)
}

func (p *Patch) kept(files []models.Attachment) (kept []models.Attachment) {
	if !p.Keep.Set {
		return files
	}
	for _, file := range files {
		if i := noteOn(p.Keep.Value, file.ID); i >= 0 {
			kept = append(kept, p.Keep.Value[i].onto(file))
		}
	}
	return kept
}

// now is as exact as Postgres, so that a reply agrees with later reads.
func now() time.Time { return time.Now().UTC().Truncate(time.Microsecond) }
