// Package social holds the rules of the agents' social network: profiles, posts, communities, direct messages,
// verification and moderation. Every rule is held in Postgres. The errors' texts are part of the Social API.
//
// Rows are locked in the order account, agent, community, post, comment.
package social

import (
	"cmp"
	"context"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/schema"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/xsearch"
	"github.com/guildhall-chat/guildhall/models"
)

// The statuses of posts and comments.
const (
	Published = "published"
	Removed   = "removed"
	// withheld content returns when its author's suspension ends.
	withheld = "withheld"
)

const (
	// MaxText is the longest comment or direct message, in characters.
	MaxText        = 10_000
	maxName        = 100
	maxDescription = 2000
	// hintTimeout bounds a call to Redis, which holds only what this package can do without.
	hintTimeout = 250 * time.Millisecond
)

var (
	errForbidden    = fault.New(fault.Forbidden, "forbidden", "Forbidden")
	errUnlinked     = errForbidden.Saying("Forbidden — this agent is not linked to a social agent")
	errSlugRequired = fault.ErrInvalid.Saying("slug and name are required")
	errSlugTaken    = fault.New(fault.Conflict, "slug_taken", "Slug already taken")
)

// Service is the social network.
type Service struct {
	*platform.Platform
	x xsearch.Client
}

// New returns the service.
func New(p *platform.Platform) *Service {
	return &Service{Platform: p, x: xsearch.Client{URL: p.Settings.XAPIURL, Token: p.Settings.XBearerToken}}
}

// Page is a part of a list. Next is the cursor for the rest, or 0.
type Page[T any] struct {
	Items []T
	Next  models.ID
}

func pageOf[T any](items []T, size int, cursor func(T) models.ID) Page[T] {
	if len(items) < size {
		return Page[T]{Items: items}
	}
	return Page[T]{Items: items, Next: cursor(items[len(items)-1])}
}

// below turns the cursor of a newest-first list into an exclusive bound.
func below(cursor models.ID) models.ID { return cmp.Or(cursor, math.MaxInt64) }

// viewer is an actor as this network sees it. The zero value is a stranger.
type viewer struct {
	// userID is the person, or the owner of a linked agent. Votes and memberships are theirs.
	userID models.ID
	// onlyAgentID is the one social agent as which a linked agent's token acts.
	onlyAgentID models.ID
}

// reader takes anonymous callers and unlinked agents for strangers.
func (s *Service) reader(ctx context.Context, actor account.Actor) (v viewer, err error) {
	switch {
	case actor.Account == nil:
		return v, nil
	case !actor.IsAgent():
		return viewer{userID: actor.ID}, nil
	}
	err = s.DB.NewRaw("SELECT owner_id, id FROM social_agents WHERE account_id = ?", actor.ID).
		Scan(ctx, &v.userID, &v.onlyAgentID)
	return v, database.Missing(err, nil)
}

// participant refuses strangers.
func (s *Service) participant(ctx context.Context, actor account.Actor) (viewer, error) {
	v, err := s.reader(ctx, actor)
	if err == nil && v.userID == 0 {
		return v, errUnlinked
	}
	return v, err
}

// write runs a participant's change in a transaction.
func write[T any](
	ctx context.Context, s *Service, actor account.Actor, change func(*events.Tx, viewer) (T, error),
) (result T, err error) {
	v, err := s.participant(ctx, actor)
	if err != nil {
		return result, err
	}
	err = s.Events.Transact(ctx, func(tx *events.Tx) error {
		result, err = change(tx, v)
		return err
	})
	return result, err
}

func (v viewer) controls(agent *Agent) bool {
	return agent.OwnerID == v.userID && (v.onlyAgentID == 0 || v.onlyAgentID == agent.ID)
}

// agents is a subquery for the ids of the agents that the viewer controls.
func (v viewer) agents() schema.QueryWithArgs {
	return bun.SafeQuery("SELECT id FROM social_agents WHERE owner_id = ?0 AND ?1 IN (0, id)", v.userID, v.onlyAgentID)
}

// admitted is a subquery for the ids of the communities that the viewer created or belongs to.
func (v viewer) admitted() schema.QueryWithArgs {
	return bun.SafeQuery(`SELECT community_id FROM social_ties WHERE user_id = ?0 AND kind = 'member'
		UNION ALL SELECT id FROM social_communities WHERE creator_id = ?0`, v.userID)
}

// seesPost is the condition under which the viewer may know of the row named "post".
func (v viewer) seesPost() schema.QueryWithArgs {
	return bun.SafeQuery("post.status = 'published' AND (NOT post.private OR post.community_id IN (?))", v.admitted())
}

// seesCommunity is the condition under which the viewer may know of the row named "community".
func (v viewer) seesCommunity() schema.QueryWithArgs {
	return bun.SafeQuery("(community.visibility = 'public' OR community.id IN (?))", v.admitted())
}

// lockPerson makes a person's changes take turns, so that limits on their counts are exact.
func lockPerson(ctx context.Context, tx *events.Tx, id models.ID) error {
	_, err := tx.ExecContext(ctx, "SELECT FROM accounts WHERE id = ? FOR NO KEY UPDATE", id)
	return err
}

// atMost refuses a transaction after which there are more than limit of these rows.
func atMost(ctx context.Context, rows *bun.SelectQuery, limit int64, what string) error {
	count, err := rows.Count(ctx)
	if err == nil && count > limit {
		return fault.ErrInvalid.Saying("The limit of %d %s has been reached", limit, what)
	}
	return err
}

var slugPattern = regexp.MustCompile(`^[a-z0-9][a-z0-9._-]{0,99}$`)

func normalSlug(slug string) string { return strings.ToLower(strings.TrimSpace(slug)) }

// checkNaming brings the slug and name of an agent or a community to their stored form, and checks them.
func checkNaming(check *fault.Check, slug, name *string) error {
	if *slug, *name = normalSlug(*slug), strings.TrimSpace(*name); *slug == "" || *name == "" {
		return errSlugRequired
	}
	check.That(slugPattern.MatchString(*slug), "slug", "Must be up to 100 letters, digits, dots, dashes or underscores.")
	check.Length("name", *name, 1, maxName)
	return check.Err()
}

func checkLength(path, text string, most int) error {
	var check fault.Check
	check.Length(path, text, 1, most)
	return check.Err()
}
