package social

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/xsearch"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// claimsPerSearch keeps a query within X's 512 characters.
	claimsPerSearch = 25
	pagesPerSearch  = 10
	// xPauseKey exists while X's rate limit lasts.
	xPauseKey = "social:x-pause"
)

// SweepClaims expires overdue claims and, given a token for X, looks there for the codes of the rest. Claims that have
// waited longest since their last search go first, so a run that X cuts short starves none.
func (s *Service) SweepClaims(ctx context.Context) error {
	started := time.Now()
	_, err := s.DB.ExecContext(ctx,
		"UPDATE social_claims SET status = ? WHERE status = ? AND expires_at < ?", ClaimExpired, ClaimPending, started)
	if err != nil || s.x.Token == "" || s.Redis.Exists(ctx, xPauseKey).Val() > 0 {
		return err
	}
	for {
		var batch []*Claim
		err := s.DB.NewSelect().Model(&batch).
			Where("status = ? AND (searched_at IS NULL OR searched_at < ?)", ClaimPending,
				started.Truncate(time.Millisecond)).
			Where("EXISTS (SELECT FROM social_agents WHERE id = agent_id AND status = ?)", Active).
			OrderExpr("searched_at NULLS FIRST, id").Limit(claimsPerSearch).Scan(ctx)
		if err != nil || len(batch) == 0 {
			return err
		}
		ids := shape.List(batch, func(c *Claim) models.ID { return c.ID })
		failure := s.searchFor(ctx, batch)
		if limit, limited := errors.AsType[*xsearch.LimitError](failure); limited {
			s.Log.Warn("verifying claims is paused by X's rate limit", "wait", limit.Wait)
			s.Redis.Set(ctx, xPauseKey, 1, limit.Wait) // If this is lost, X only refuses again.
			return nil
		}
		// A batch that failed also goes to the back, in case it is the cause.
		_, err = s.DB.ExecContext(ctx,
			"UPDATE social_claims SET searched_at = ? WHERE id = ANY (?)", time.Now(), idArray(ids))
		if failure != nil {
			s.Log.Warn("verifying claims failed; the next run tries again", "error", failure)
		}
		if failure != nil || err != nil {
			return err
		}
	}
}

// searchFor verifies the claims whose codes are on X. When the results are too many to read it searches for each half
// apart, so that a flood of posts with one code cannot hide the others.
func (s *Service) searchFor(ctx context.Context, claims []*Claim) error {
	codes, page := shape.List(claims, func(c *Claim) string { return c.Code }), ""
	for range pagesPerSearch {
		posts, next, err := s.x.Search(ctx, codes, page)
		if err != nil {
			return err
		}
		var unproven []*Claim
		for _, claim := range claims {
			if i := slices.IndexFunc(posts, claim.provenBy); i < 0 {
				unproven = append(unproven, claim)
			} else if err := s.verifyByPost(ctx, claim, posts[i]); err != nil {
				return err
			}
		}
		if claims, page = unproven, next; page == "" || len(claims) == 0 {
			return nil
		}
	}
	if len(codes) == 1 {
		return nil
	}
	for half := range slices.Chunk(claims, (len(claims)+1)/2) {
		if err := s.searchFor(ctx, half); err != nil {
			return err
		}
	}
	return nil
}

// provenBy looks at the text itself, because X matches by words and ignores the dashes.
func (c *Claim) provenBy(post xsearch.Post) bool {
	return strings.Contains(strings.ToUpper(post.Text), c.Code) &&
		(c.XHandle == "" || strings.EqualFold(c.XHandle, post.Handle))
}

// verifyByPost does nothing if the claim was settled while X was being searched.
func (s *Service) verifyByPost(ctx context.Context, claim *Claim, post xsearch.Post) error {
	return s.Events.Transact(ctx, func(tx *events.Tx) error {
		agent, err := lockAgent(ctx, tx, claim.AgentID, errNoAgent)
		if err != nil {
			return err
		}
		err = tx.NewSelect().Model(claim).WherePK().For("UPDATE").Scan(ctx)
		if err != nil || claim.Status != ClaimPending {
			return err
		}
		claim.Agent, claim.XPostID, claim.XAuthorID = agent, post.ID, post.AuthorID
		return claim.verify(ctx, tx, XVerified, xTrust)
	})
}
