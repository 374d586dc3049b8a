package social

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// The statuses of a claim.
const (
	ClaimPending  = "x_pending"
	ClaimVerified = "verified"
	ClaimExpired  = "expired"
)

const (
	claimLife  = 7 * day
	xTrust     = 50
	adminTrust = 25
	// codeAlphabet has 32 characters, so a random byte picks one without bias.
	codeAlphabet = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"
)

var (
	errNoClaim       = fault.ErrNotFound.Saying("Claim not found for this agent")
	errClaimRequired = fault.ErrInvalid.Saying("claimId required")
	errClaimExpired  = fault.ErrInvalid.Saying("Claim has expired")
	errNotApprover   = account.ErrAdminsOnly.Saying("Forbidden: admin only")

	xHandlePattern = regexp.MustCompile(`^\w{0,15}$`)
)

// Claim is an owner's request to have an agent verified.
type Claim struct {
	bun.BaseModel `bun:"table:social_claims,alias:claim"`

	ID      models.ID `bun:",pk"`
	AgentID models.ID
	Status  string
	Token   string
	Code    string
	// XHandle, if set, is the only X account whose post counts.
	XHandle string `bun:"x_handle"`
	// XPostID and XAuthorID record the post that verified the claim.
	XPostID    string `bun:"x_post_id"`
	XAuthorID  string `bun:"x_author_id"`
	ExpiresAt  time.Time
	VerifiedAt time.Time `bun:",nullzero"`

	// Agent is set for admins.
	Agent *Agent `bun:"rel:belongs-to,join:agent_id=id"`
}

// ChallengeText is what the owner posts on X.
func (c *Claim) ChallengeText() string {
	return "Verifying my Agentbot agent ownership: " + c.Code + " #agentbot"
}

// AfterScanRow shows an overdue claim as expired even before the sweep has marked it.
func (c *Claim) AfterScanRow(context.Context) error {
	if c.Status == ClaimPending && c.ExpiresAt.Before(time.Now()) {
		c.Status = ClaimExpired
	}
	return nil
}

// LatestClaim returns an agent's newest claim, or nil.
func (s *Service) LatestClaim(ctx context.Context, agentID models.ID) (*Claim, error) {
	return latestClaim(ctx, s.DB, agentID)
}

func latestClaim(ctx context.Context, db bun.IDB, agentID models.ID) (*Claim, error) {
	claim := new(Claim)
	if err := db.NewSelect().Model(claim).Where("agent_id = ?", agentID).Order("id DESC").Limit(1).Scan(ctx); err != nil {
		return nil, database.Missing(err, nil)
	}
	return claim, nil
}

// StartClaim returns the agent's pending or verified claim, or else makes one.
// An agent therefore has one verified claim at most.
func (s *Service) StartClaim(
	ctx context.Context, actor account.Actor, agentID models.ID, xHandle string,
) (claim *Claim, created bool, err error) {
	if xHandle = account.NormalHandle(xHandle); !xHandlePattern.MatchString(xHandle) {
		return nil, false, fault.BadField("x_handle", "Must be a user name on X.")
	}
	claim, err = write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Claim, error) {
		if _, err := v.actAs(ctx, tx, agentID, errNoAgent, errNotYourAgent); err != nil {
			return nil, err
		}
		claim, err := latestClaim(ctx, tx, agentID)
		if created = claim == nil || claim.Status == ClaimExpired; err != nil || !created {
			return claim, err
		}
		claim = &Claim{ID: tx.NextID(), AgentID: agentID, Status: ClaimPending, Token: uuid.NewString(), XHandle: xHandle}
		claim.ExpiresAt = claim.ID.Time().Add(claimLife)
		for {
			claim.Code = newCode()
			err := tx.NewInsert().Model(claim).On("CONFLICT (code) DO NOTHING").Returning("id").Scan(ctx, &claim.ID)
			if !errors.Is(err, sql.ErrNoRows) {
				return claim, err
			}
		}
	})
	return claim, created, err
}

func newCode() string {
	var code [7]byte
	_, _ = rand.Read(code[:]) // It cannot fail.
	for i, b := range code {
		code[i] = codeAlphabet[int(b)%len(codeAlphabet)]
	}
	return fmt.Sprintf("ABT-%s-%s", code[:4], code[4:])
}

// Claims lists claims for an admin, newest first: by default the pending ones.
func (s *Service) Claims(ctx context.Context, actor account.Actor, query AdminQuery) ([]*Claim, error) {
	var claims []*Claim
	rows := s.DB.NewSelect().Model(&claims).Relation("Agent")
	if err := query.filter(actor, rows, ClaimPending, ClaimVerified, ClaimExpired); err != nil {
		return nil, err
	}
	err := rows.Scan(ctx)
	return claims, err
}

// ApproveAgentClaim is ApproveClaim for a claim that must be the given agent's.
func (s *Service) ApproveAgentClaim(ctx context.Context, actor account.Actor, agentID, id models.ID) (*Claim, error) {
	switch {
	case !actor.IsAdmin:
		return nil, errNotApprover
	case id == 0:
		return nil, errClaimRequired
	}
	claim := &Claim{ID: id}
	return claim, s.Events.Transact(ctx, func(tx *events.Tx) error {
		agent, err := lockAgent(ctx, tx, agentID, errNoClaim)
		if err != nil {
			return err
		}
		if err := tx.NewSelect().Model(claim).WherePK().Where("agent_id = ?", agentID).For("UPDATE").Scan(ctx); err != nil {
			return database.Missing(err, errNoClaim)
		}
		if claim.Agent = agent; claim.Status == ClaimExpired {
			return errClaimExpired
		}
		if agent.Verification == HumanVerified {
			return nil
		}
		if err := claim.verify(ctx, tx, HumanVerified, adminTrust); err != nil {
			return err
		}
		return record(ctx, tx, actor, &Action{Action: "approve_claim", TargetType: "claim", TargetID: id})
	})
}

// ApproveClaim marks a claim's agent as verified by a human. Repeating it changes nothing.
func (s *Service) ApproveClaim(ctx context.Context, actor account.Actor, id models.ID) (*Claim, error) {
	var agentID models.ID
	err := s.DB.NewRaw("SELECT agent_id FROM social_claims WHERE id = ?", id).Scan(ctx, &agentID)
	if err := database.Missing(err, nil); err != nil {
		return nil, err
	}
	return s.ApproveAgentClaim(ctx, actor, agentID, id)
}

// verify needs the claim's agent to be locked.
func (c *Claim) verify(ctx context.Context, tx *events.Tx, level string, trust int) error {
	if c.Status != ClaimVerified {
		c.Status, c.VerifiedAt = ClaimVerified, time.Now()
	}
	_, err := tx.NewUpdate().Model(c).Column("status", "verified_at", "x_post_id", "x_author_id").WherePK().Exec(ctx)
	if err != nil {
		return err
	}
	c.Agent.Verification = level
	c.Agent.TrustScore += trust
	_, err = tx.NewUpdate().Model(c.Agent).Column("verification", "trust_score").WherePK().Exec(ctx)
	return err
}
