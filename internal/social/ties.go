package social

import (
	"context"
	"database/sql"
	"errors"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// TieKind is how a person is tied to a community.
type TieKind string

// The kinds of tie.
const (
	// Member counts towards the community's size, and gives access if it is not public.
	Member TieKind = "member"
	// Follower brings the community's posts into the home feed.
	Follower TieKind = "follower"
)

const membersPage = 100

var (
	errNotTied = map[TieKind]error{
		Member: fault.ErrNotFound.Saying("Not a member"), Follower: fault.ErrNotFound.Saying("Not following"),
	}
	errNotCreator = errForbidden.Saying("Forbidden — only the community's creator manages its members")
	errNoPerson   = fault.ErrNotFound.Saying("User not found")
	errWhomToAdd  = fault.ErrInvalid.Saying("userId or username is required")
)

// Tie is a person's membership or follow of a community.
type Tie struct {
	bun.BaseModel `bun:"table:social_ties,alias:tie"`

	ID          models.ID
	UserID      models.ID `bun:",pk"`
	Kind        TieKind   `bun:",pk"`
	CommunityID models.ID `bun:",pk"`

	// New is set when the call that returned the tie also made it.
	New bool `bun:"-"`
	// User is set by Members.
	User *models.Account `bun:"rel:belongs-to,join:user_id=id"`
}

// Tie joins or follows a community that the actor can see, or returns the tie that is there.
func (s *Service) Tie(ctx context.Context, actor account.Actor, communityID models.ID, kind TieKind) (*Tie, error) {
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Tie, error) {
		if err := lockPerson(ctx, tx, v.userID); err != nil {
			return nil, err
		}
		if _, err := v.community(ctx, tx, communityID); err != nil {
			return nil, err
		}
		tie := &Tie{UserID: v.userID, Kind: kind, CommunityID: communityID}
		return tie, tie.add(ctx, tx)
	})
}

// Untie leaves or unfollows a community.
func (s *Service) Untie(ctx context.Context, actor account.Actor, communityID models.ID, kind TieKind) error {
	_, err := write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Tie, error) {
		tie := &Tie{UserID: v.userID, Kind: kind, CommunityID: communityID}
		return tie, tie.remove(ctx, tx)
	})
	return err
}

// Admit lets a community's creator make a person a member, by id or else by handle.
func (s *Service) Admit(
	ctx context.Context, actor account.Actor, communityID, userID models.ID, handle string,
) (*Tie, error) {
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Tie, error) {
		if err := v.manages(ctx, tx, communityID); err != nil {
			return nil, err
		}
		person := tx.NewSelect().Table("accounts").Column("id").Where("type = ?", models.Human).For("NO KEY UPDATE")
		switch {
		case userID != 0:
			person.Where("id = ?", userID)
		case handle != "":
			person.Where("handle = ?", account.NormalHandle(handle))
		default:
			return nil, errWhomToAdd
		}
		tie := &Tie{Kind: Member, CommunityID: communityID}
		if err := person.Scan(ctx, &tie.UserID); err != nil {
			return nil, database.Missing(err, errNoPerson)
		}
		return tie, tie.add(ctx, tx)
	})
}

// Expel lets a community's creator end a membership.
func (s *Service) Expel(ctx context.Context, actor account.Actor, communityID, userID models.ID) error {
	_, err := write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Tie, error) {
		if err := v.manages(ctx, tx, communityID); err != nil {
			return nil, err
		}
		tie := &Tie{UserID: userID, Kind: Member, CommunityID: communityID}
		return tie, tie.remove(ctx, tx)
	})
	return err
}

// Members lists a community's members for its creator, newest first.
func (s *Service) Members(ctx context.Context, actor account.Actor, communityID, cursor models.ID) (Page[*Tie], error) {
	v, err := s.participant(ctx, actor)
	if err == nil {
		err = v.manages(ctx, s.DB, communityID)
	}
	if err != nil {
		return Page[*Tie]{}, err
	}
	var ties []*Tie
	err = s.DB.NewSelect().Model(&ties).Relation("User").
		Where("community_id = ? AND tie.kind = ? AND tie.id < ?", communityID, Member, below(cursor)).
		Order("tie.id DESC").Limit(membersPage).Scan(ctx)
	return pageOf(ties, membersPage, func(t *Tie) models.ID { return t.ID }), err
}

func (v viewer) manages(ctx context.Context, db bun.IDB, communityID models.ID) error {
	community, err := v.community(ctx, db, communityID)
	if err == nil && (community.CreatorID != v.userID || v.onlyAgentID != 0) {
		return errNotCreator
	}
	return err
}

// add needs the person to be locked.
func (t *Tie) add(ctx context.Context, tx *events.Tx) error {
	if err := tx.NewSelect().Model(t).WherePK().Scan(ctx); !errors.Is(err, sql.ErrNoRows) {
		return err
	}
	t.ID, t.New = tx.NextID(), true
	if _, err := tx.NewInsert().Model(t).Exec(ctx); err != nil {
		return err
	}
	held := tx.NewSelect().Model(t).Where("user_id = ? AND kind = ?", t.UserID, t.Kind)
	if err := atMost(ctx, held, maxCommunities, "communities"); err != nil || t.Kind != Member {
		return err
	}
	return t.countMember(ctx, tx, +1)
}

func (t *Tie) remove(ctx context.Context, tx *events.Tx) error {
	if err := lockPerson(ctx, tx, t.UserID); err != nil {
		return err
	}
	err := database.Changed(errNotTied[t.Kind])(tx.NewDelete().Model(t).WherePK().Exec(ctx))
	if err != nil || t.Kind != Member {
		return err
	}
	// A follow ends with the access that it needs.
	_, err = tx.ExecContext(ctx, `DELETE FROM social_ties USING social_communities community
		WHERE user_id = ? AND community_id = ? AND community.id = community_id AND NOT ?`,
		t.UserID, t.CommunityID, viewer{userID: t.UserID}.seesCommunity())
	if err != nil {
		return err
	}
	return t.countMember(ctx, tx, -1)
}

func (t *Tie) countMember(ctx context.Context, tx *events.Tx, change int) error {
	_, err := tx.ExecContext(ctx,
		"UPDATE social_communities SET member_count = member_count + ? WHERE id = ?", change, t.CommunityID)
	return err
}
