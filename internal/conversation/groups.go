package conversation

import (
	"context"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const maxParticipants = 25

// Errors about groups.
var (
	ErrNoRecipients = fault.New(fault.Invalid, "no_recipients", "A group needs someone besides you.")
	ErrNotGroup     = fault.New(fault.Invalid, "not_a_group", "Only a group can be changed in this way.")
	ErrFull         = fault.New(fault.Invalid, "too_many_recipients", "A group may have 25 participants at most.")
)

// CreateGroup starts a group that the actor owns.
func (s *Service) CreateGroup(
	ctx context.Context, actor account.Actor, recipientIDs []models.ID, name string,
) (*models.Channel, error) {
	group := &models.Channel{
		ID: s.IDs.Next(), Type: models.GroupChannel, OwnerID: actor.ID, Name: strings.TrimSpace(name),
	}
	var check fault.Check
	check.Count("recipient_ids", len(recipientIDs), 0, maxParticipants-1)
	if check.Length("name", group.Name, 0, channel.MaxName); check.Err() != nil {
		return nil, check.Err()
	}
	ids := slices.Compact(slices.Sorted(slices.Values(append([]models.ID{actor.ID}, recipientIDs...))))
	if len(ids) == 1 {
		return nil, ErrNoRecipients
	}
	return s.create(ctx, group, ids)
}

func (s *Service) changeGroup(
	ctx context.Context, actor account.Actor, id models.ID,
	change func(*events.Tx, *access.Scope) (*models.Channel, error),
) (group *models.Channel, err error) {
	err = s.Access.Change(ctx, actor, access.InConversation(id), 0, func(tx *events.Tx, scope *access.Scope) error {
		if scope.Channel.Type != models.GroupChannel {
			return ErrNotGroup
		}
		group, err = change(tx, scope)
		return err
	})
	return group, err
}

// Patch is a change to a group. An empty name or icon clears it.
type Patch struct {
	Name models.Optional[string]
	Icon models.Optional[models.Asset]
}

// Edit changes a group that the actor owns.
func (s *Service) Edit(ctx context.Context, actor account.Actor, id models.ID, patch Patch) (*models.Channel, error) {
	return s.changeGroup(ctx, actor, id, func(tx *events.Tx, scope *access.Scope) (*models.Channel, error) {
		group := scope.Channel
		if group.OwnerID != actor.ID {
			return nil, access.ErrMissingPermission
		}
		group.Name, group.Icon = strings.TrimSpace(patch.Name.Or(group.Name)), patch.Icon.Or(group.Icon)
		var check fault.Check
		if check.Length("name", group.Name, 0, channel.MaxName); check.Err() != nil {
			return nil, check.Err()
		}
		if _, err := tx.NewUpdate().Model(group).Column("name", "icon").WherePK().Exec(ctx); err != nil {
			return nil, err
		}
		return announce(ctx, tx, Updated, group, scope.Participants)
	})
}

// Add brings an account into a group that the actor is in. Adding a participant again changes nothing.
func (s *Service) Add(ctx context.Context, actor account.Actor, id, accountID models.ID) (*models.Channel, error) {
	return s.changeGroup(ctx, actor, id, func(tx *events.Tx, scope *access.Scope) (*models.Channel, error) {
		switch {
		case accountID == 0:
			return nil, fault.BadField("account_id", "This field is required")
		case slices.Contains(scope.Participants, accountID):
			return channel.DescribeOne(ctx, tx, 0, scope.Channel)
		case len(scope.Participants) >= maxParticipants:
			return nil, ErrFull
		}
		if err := enrol(ctx, tx, id, accountID); err != nil {
			return nil, err
		}
		group, err := announce(ctx, tx, Created, scope.Channel, []models.ID{accountID})
		Updated.Emit(tx, scope.Audience(), *group)
		return group, err
	})
}

// Remove takes an account out of a group: the actor themselves or, for the owner, anyone.
func (s *Service) Remove(ctx context.Context, actor account.Actor, id, accountID models.ID) error {
	_, err := s.changeGroup(ctx, actor, id, func(tx *events.Tx, scope *access.Scope) (*models.Channel, error) {
		switch {
		case accountID != actor.ID && scope.Channel.OwnerID != actor.ID:
			return nil, access.ErrMissingPermission
		case !slices.Contains(scope.Participants, accountID):
			return nil, ErrRecipientNotFound
		}
		return s.remove(ctx, tx, scope.Channel, accountID)
	})
	return err
}

// RemoveEverywhere takes an account that tx is deleting out of its conversations. The others keep their history.
func (s *Service) RemoveEverywhere(ctx context.Context, tx *events.Tx, accountID models.ID) error {
	var all []*models.Channel
	err := tx.NewSelect().Model(&all).Order("id").For("NO KEY UPDATE").
		Where("guild_id IS NULL AND id IN (SELECT channel_id FROM participants WHERE account_id = ?)", accountID).
		Scan(ctx)
	for _, c := range all {
		tx.Invalidate(c.ID)
		if _, err := s.remove(ctx, tx, c, accountID); err != nil {
			return err
		}
	}
	return err
}

// remove passes a group on to who has been in it longest when its owner goes, and deletes a conversation left empty.
func (s *Service) remove(
	ctx context.Context, tx *events.Tx, c *models.Channel, accountID models.ID,
) (*models.Channel, error) {
	for _, hook := range s.OnRemove {
		if err := hook(ctx, tx, c, accountID); err != nil {
			return nil, err
		}
	}
	gone := &models.Participant{ChannelID: c.ID, AccountID: accountID}
	if _, err := tx.NewDelete().Model(gone).WherePK().Exec(ctx); err != nil {
		return nil, err
	}
	c, err := channel.DescribeOne(ctx, tx, 0, c)
	if err != nil {
		return nil, err
	}
	Removed.Emit(tx, events.Audience{
		ChannelID: c.ID, Accounts: []models.ID{accountID},
		Roster: &events.RosterChange{AccountID: accountID, Left: true},
	}, *c)
	if len(c.Recipients) == 0 {
		_, err = tx.NewDelete().Model(c).WherePK().Exec(ctx)
		return c, err
	}
	if c.OwnerID == accountID {
		c.OwnerID = c.Recipients[0].ID
		_, err = tx.NewUpdate().Model(c).Column("owner_id").WherePK().Exec(ctx)
	}
	remaining := shape.List(c.Recipients, func(a *models.Account) models.ID { return a.ID })
	Updated.Emit(tx, events.Audience{ChannelID: c.ID, Accounts: remaining}, *c)
	return c, err
}
