package thread

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxMembers    = 1000
	maxMemberPage = 100
)

// ErrFull refuses a member past the limit.
var ErrFull = fault.New(fault.Invalid, "too_many_thread_members", "A thread may have 1000 members at most.")

// AddMember puts the actor, or another member who can see the thread's channel, in a thread.
func (s *Service) AddMember(ctx context.Context, actor account.Actor, place access.Place, accountID models.ID) error {
	return s.changeMembers(ctx, actor, place, func(tx *events.Tx, scope *access.Scope) error {
		member, err := access.LoadMember(ctx, tx, scope.Guild.ID, accountID)
		if err != nil || slices.Contains(scope.Participants, accountID) {
			return err
		}
		held := scope.Guild.Permissions(member, scope.Parent)
		switch {
		case !held.Has(models.ViewChannel):
			return access.ErrHidden
		case scope.Channel.Locked && !scope.Can(models.ManageThreads):
			return message.ErrThreadLocked
		case accountID != actor.ID && !scope.Can(models.SendMessagesInThreads),
			!invites(scope.Channel, actor.ID, scope.Permissions|held):
			return access.ErrMissingPermission
		case len(scope.Participants) >= maxMembers:
			return ErrFull
		}
		if err := join(ctx, tx, &scope.Room, member); err != nil {
			return err
		}
		return s.noteMember(ctx, tx, scope, models.RecipientAddMessage, member)
	})
}

// RemoveMember takes the actor out of a thread or, for a moderator or a private thread's owner, anyone.
func (s *Service) RemoveMember(
	ctx context.Context, actor account.Actor, place access.Place, accountID models.ID,
) error {
	return s.changeMembers(ctx, actor, place, func(tx *events.Tx, scope *access.Scope) error {
		owns := scope.Channel.Type == models.PrivateThread && scope.Channel.OwnerID == actor.ID
		if accountID != actor.ID && !owns && !scope.Can(models.ManageThreads) {
			return access.ErrMissingPermission
		}
		member, err := access.LoadMember(ctx, tx, scope.Guild.ID, accountID)
		if err != nil || !slices.Contains(scope.Participants, accountID) {
			return err
		}
		if err := leave(ctx, tx, &scope.Room, accountID); err != nil {
			return err
		}
		return s.noteMember(ctx, tx, scope, models.RecipientRemoveMessage, member)
	})
}

func (s *Service) changeMembers(
	ctx context.Context, actor account.Actor, place access.Place, change func(*events.Tx, *access.Scope) error,
) error {
	scope, err := s.enter(ctx, actor, place)
	if err != nil {
		return err
	}
	return s.change(ctx, scope, func(tx *events.Tx) error {
		if scope.Channel.Archived {
			return message.ErrThreadArchived
		}
		return change(tx, scope)
	})
}

// invites reports whether an account may bring another in, given what the two hold between them.
func invites(thread *models.Channel, inviterID models.ID, held models.Permissions) bool {
	return thread.Type != models.PrivateThread || thread.Invitable || thread.OwnerID == inviterID ||
		held.Has(models.ManageThreads)
}

// noteMember tells the thread when one account has added or removed another, and the audit log if an admin did.
func (s *Service) noteMember(
	ctx context.Context, tx *events.Tx, scope *access.Scope, kind models.MessageType, member *models.Member,
) error {
	if member.AccountID != scope.Actor.ID {
		notice := message.Notice{
			Type: kind, Author: scope.Actor.Author(), Mentions: []models.Author{member.Account.Author()},
		}
		if _, err := s.Messages.Notify(ctx, tx, &scope.Room, notice); err != nil {
			return err
		}
	}
	if !scope.Elevated {
		return nil
	}
	type membership struct {
		ID models.ID `json:"member_id"`
	}
	before, after := (*membership)(nil), &membership{member.AccountID}
	if kind == models.RecipientRemoveMessage {
		before, after = after, before
	}
	return audit.Record(ctx, tx, scope, audit.Entry{
		Action: audit.ThreadUpdate, TargetID: scope.Channel.ID, Changes: audit.Diff(before, after),
	})
}

// eligible returns those of the accounts that are members of the guild and can see the thread's channel.
func eligible(ctx context.Context, tx *events.Tx, room *access.Room, ids ...models.ID) ([]*models.Member, error) {
	members, err := guildMembers(ctx, tx, room.Guild.ID, ids)
	return slices.DeleteFunc(members, func(member *models.Member) bool {
		return !room.Guild.Permissions(member, room.Parent).Has(models.ViewChannel)
	}), err
}

func guildMembers(
	ctx context.Context, db bun.IDB, guildID models.ID, ids []models.ID,
) (found []*models.Member, err error) {
	err = db.NewSelect().Model(&found).Relation("Account").
		Where("guild_id = ? AND account_id IN ?", guildID, bun.Tuple(ids)).Scan(ctx)
	return found, err
}

// enrol stores new members of a locked thread.
func enrol(
	ctx context.Context, tx *events.Tx, room *access.Room, members []*models.Member,
) ([]*models.Participant, error) {
	if len(members) == 0 {
		return nil, nil
	}
	added := make([]*models.Participant, len(members))
	for i, member := range members {
		added[i] = &models.Participant{
			ChannelID: room.Channel.ID, AccountID: member.AccountID, JoinedAt: now(), Member: member,
		}
		room.Participants = append(room.Participants, member.AccountID)
	}
	if _, err := tx.NewInsert().Model(&added).Exec(ctx); err != nil {
		return nil, err
	}
	return added, countMembers(ctx, tx, room.Channel, len(room.Participants))
}

func countMembers(ctx context.Context, tx *events.Tx, thread *models.Channel, n int) error {
	thread.MemberCount = n
	_, err := tx.NewUpdate().Model(thread).Column("member_count").WherePK().Exec(ctx)
	return err
}

func announceMembers(tx *events.Tx, room *access.Room, change MemberChange) {
	if len(change.Added)+len(change.Removed) > 0 {
		change.GuildID, change.ThreadID, change.MemberCount = room.Guild.ID, room.Channel.ID, room.Channel.MemberCount
		MembersChanged.Emit(tx, room.Audience(), change)
	}
}

func join(ctx context.Context, tx *events.Tx, room *access.Room, members ...*models.Member) error {
	added, err := enrol(ctx, tx, room, members)
	for _, participant := range added {
		shown := *room.Channel
		shown.Membership = participant
		Shown.Emit(tx, room.Audience().Only(participant.AccountID), shown)
	}
	announceMembers(tx, room, MemberChange{Added: added})
	return err
}

// leave announces the change while the room still lists the account, so that it hears of its own removal.
func leave(ctx context.Context, tx *events.Tx, room *access.Room, accountID models.ID) error {
	gone := &models.Participant{ChannelID: room.Channel.ID, AccountID: accountID}
	if _, err := tx.NewDelete().Model(gone).WherePK().Exec(ctx); err != nil {
		return err
	}
	remaining := slices.DeleteFunc(slices.Clone(room.Participants), func(id models.ID) bool { return id == accountID })
	err := countMembers(ctx, tx, room.Channel, len(remaining))
	announceMembers(tx, room, MemberChange{Removed: []models.ID{accountID}})
	room.Participants = remaining
	return err
}

// LeaveAll takes an account that is leaving a guild out of its threads.
func LeaveAll(ctx context.Context, tx *events.Tx, guild *access.Guild, accountID models.ID) error {
	const joined = "guild_id = ? AND id IN (SELECT channel_id FROM participants WHERE account_id = ?)"
	var active []*models.Channel
	err := tx.NewSelect().Model(&active).Where(joined+" AND NOT archived", guild.ID, accountID).Scan(ctx)
	if err != nil {
		return err
	}
	for _, thread := range active {
		room := &access.Room{Guild: guild, Channel: thread, Parent: guild.Channel(thread.ParentID)}
		if err := lock(ctx, tx, room); errors.Is(err, access.ErrChannelNotFound) {
			continue
		} else if err != nil {
			return err
		}
		if err := leave(ctx, tx, room, accountID); err != nil {
			return err
		}
	}
	// Archived threads have no limit and no listeners, so they go at once. The guild's lock has outdated their caches.
	_, err = tx.ExecContext(ctx, `
		WITH left_behind AS (UPDATE channels SET member_count = member_count - 1 WHERE `+joined+` RETURNING id)
		DELETE FROM participants WHERE account_id = ? AND channel_id IN (SELECT id FROM left_behind)`,
		guild.ID, accountID, accountID)
	return err
}

// MemberQuery picks members of a thread, in the order of their ids.
type MemberQuery struct {
	After models.ID
	// Limit is 0 for all or, with WithMember, for a full page.
	Limit      int
	WithMember bool
}

// Members lists a thread's members.
func (s *Service) Members(
	ctx context.Context, actor account.Actor, place access.Place, query MemberQuery,
) (found []*models.Participant, _ error) {
	scope, err := s.enter(ctx, actor, place)
	if err != nil {
		return nil, err
	}
	var check fault.Check
	if check.Range("limit", query.Limit, 0, maxMemberPage); check.Err() != nil {
		return nil, check.Err()
	}
	if query.WithMember {
		query.Limit = cmp.Or(query.Limit, maxMemberPage)
	}
	err = s.DB.NewSelect().Model(&found).Where("channel_id = ? AND account_id > ?", scope.Channel.ID, query.After).
		Order("account_id").Limit(int64(cmp.Or(query.Limit, maxMembers))).Scan(ctx)
	if err != nil || !query.WithMember || len(found) == 0 {
		return found, err
	}
	ids := shape.List(found, func(p *models.Participant) models.ID { return p.AccountID })
	members, err := guildMembers(ctx, s.DB, scope.Guild.ID, ids)
	for _, member := range members {
		found[slices.Index(ids, member.AccountID)].Member = member
	}
	return found, err
}

// Member returns one member of a thread.
func (s *Service) Member(
	ctx context.Context, actor account.Actor, place access.Place, accountID models.ID, withMember bool,
) (*models.Participant, error) {
	found, err := s.Members(ctx, actor, place, MemberQuery{After: accountID - 1, Limit: 1, WithMember: withMember})
	if err != nil || len(found) == 0 || found[0].AccountID != accountID {
		return nil, cmp.Or[error](err, access.ErrMemberNotFound)
	}
	return found[0], nil
}
