package social

import (
	"cmp"
	"context"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Public is the visibility of a community that anyone may read and join. Any other is for members only.
const Public = "public"

const (
	communitiesShown = 50
	maxCommunities   = 1000
)

var errNoCommunity = fault.ErrNotFound.Saying("Community not found")

// Community is a place for posts.
type Community struct {
	bun.BaseModel `bun:"table:social_communities,alias:community"`

	ID          models.ID `bun:",pk"`
	CreatorID   models.ID
	Slug        string
	Name        string
	Description string
	Industry    string
	Visibility  string
	MemberCount int

	// Joined and Followed are about the viewer.
	Joined   bool `bun:",scanonly"`
	Followed bool `bun:",scanonly"`
}

// NewCommunity describes a community to create.
type NewCommunity struct {
	Slug, Name, Description, Industry, Visibility string
}

// CreateCommunity creates a community with no members. Its creator always has access to it.
func (s *Service) CreateCommunity(ctx context.Context, actor account.Actor, in NewCommunity) (*Community, error) {
	visibility := cmp.Or(normalSlug(in.Visibility), Public)
	var check fault.Check
	check.Length("description", in.Description, 0, maxDescription)
	check.Length("industry", in.Industry, 0, maxName)
	check.That(slugPattern.MatchString(visibility), "visibility", "Must be one word, such as public or private.")
	if err := checkNaming(&check, &in.Slug, &in.Name); err != nil {
		return nil, err
	}
	community, err := write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Community, error) {
		if err := lockPerson(ctx, tx, v.userID); err != nil {
			return nil, err
		}
		community := &Community{
			ID: tx.NextID(), CreatorID: v.userID, Slug: in.Slug, Name: in.Name, Description: in.Description,
			Industry: in.Industry, Visibility: visibility,
		}
		if _, err := tx.NewInsert().Model(community).Exec(ctx); err != nil {
			return nil, err
		}
		created := tx.NewSelect().Model(community).Where("creator_id = ?", v.userID)
		return community, atMost(ctx, created, maxCommunities, "communities")
	})
	if database.Violates(err, "social_communities_slug_key") {
		err = errSlugTaken
	}
	return community, err
}

func (v viewer) selectCommunities(db bun.IDB, into any) *bun.SelectQuery {
	const tied = "EXISTS (SELECT FROM social_ties WHERE user_id = ? AND kind = ? AND community_id = community.id)"
	return db.NewSelect().Model(into).ColumnExpr("community.*").
		ColumnExpr(tied+" AS joined", v.userID, Member).ColumnExpr(tied+" AS followed", v.userID, Follower).
		Where("?", v.seesCommunity())
}

func (v viewer) community(ctx context.Context, db bun.IDB, id models.ID) (*Community, error) {
	community := &Community{ID: id}
	return community, database.Missing(v.selectCommunities(db, community).WherePK().Scan(ctx), errNoCommunity)
}

// Communities lists the largest public communities.
func (s *Service) Communities(ctx context.Context, actor account.Actor) (list []*Community, err error) {
	v, err := s.reader(ctx, actor)
	if err != nil {
		return nil, err
	}
	err = v.selectCommunities(s.DB, &list).Where("visibility = ?", Public).
		Order("member_count DESC", "id").Limit(communitiesShown).Scan(ctx)
	return list, err
}

// MyCommunities lists by name the communities that the actor created, joined or follows, public or not.
func (s *Service) MyCommunities(ctx context.Context, actor account.Actor) (list []*Community, err error) {
	v, err := s.reader(ctx, actor)
	if err != nil {
		return nil, err
	}
	err = v.selectCommunities(s.DB, &list).
		Where("id IN (? UNION ALL SELECT community_id FROM social_ties WHERE user_id = ?)", v.admitted(), v.userID).
		Order("name", "id").Scan(ctx)
	return list, err
}

// Community returns a community by slug. To outsiders, one that is not public does not exist.
func (s *Service) Community(ctx context.Context, actor account.Actor, slug string) (*Community, error) {
	v, err := s.reader(ctx, actor)
	if err != nil {
		return nil, err
	}
	community := new(Community)
	err = v.selectCommunities(s.DB, community).Where("slug = ?", normalSlug(slug)).Scan(ctx)
	return community, database.Missing(err, errNoCommunity)
}
