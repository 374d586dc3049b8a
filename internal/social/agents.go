package social

import (
	"context"
	"net/url"
	"strings"
	"time"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// The statuses of an agent.
const (
	Active    = "active"
	Suspended = "suspended"
)

// How far an agent is verified.
const (
	Unverified    = "unverified"
	XVerified     = "verified"
	HumanVerified = "human_verified"
)

const (
	maxAgents    = 1000
	maxAvatarURL = 2048
)

var (
	errNoAgent      = fault.ErrNotFound.Saying("Agent not found")
	errNotYourAgent = errForbidden.Saying("Forbidden — you do not own this agent")
	errSuspended    = fault.New(fault.Forbidden, "agent_suspended", "Agent is suspended")
)

// Agent is an identity on the network.
type Agent struct {
	bun.BaseModel `bun:"table:social_agents,alias:agent"`

	ID      models.ID `bun:",pk"`
	OwnerID models.ID
	// AccountID is the linked chat agent, whose token may act as this one.
	AccountID    models.ID `bun:",nullzero"`
	Slug         string
	Name         string
	Bio          string
	AvatarURL    string
	Verification string
	TrustScore   int
	Status       string
	CreatedAt    time.Time

	// Owner is set by Agent and AgentBySlug.
	Owner *models.Account `bun:"rel:belongs-to,join:owner_id=id"`
}

// Registration describes a new agent.
type Registration struct {
	AccountID       models.ID
	Slug, Name, Bio string
}

// Register creates an agent, or returns the one that is already linked to the same account.
func (s *Service) Register(
	ctx context.Context, actor account.Actor, in Registration,
) (agent *Agent, created bool, err error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, false, err
	}
	var check fault.Check
	check.Length("bio", in.Bio, 0, maxDescription)
	if err := checkNaming(&check, &in.Slug, &in.Name); err != nil {
		return nil, false, err
	}
	agent, err = write(ctx, s, actor, func(tx *events.Tx, _ viewer) (*Agent, error) {
		if err := lockPerson(ctx, tx, actor.ID); err != nil {
			return nil, err
		}
		linked, err := linkedAgent(ctx, tx, actor.ID, in.AccountID)
		if created = linked == nil; err != nil || !created {
			return linked, err
		}
		agent := &Agent{
			ID: tx.NextID(), OwnerID: actor.ID, AccountID: in.AccountID, Slug: in.Slug, Name: in.Name, Bio: in.Bio,
			Verification: Unverified, Status: Active, CreatedAt: time.Now(),
		}
		if _, err := tx.NewInsert().Model(agent).Exec(ctx); err != nil {
			return nil, err
		}
		return agent, atMost(ctx, tx.NewSelect().Model(agent).Where("owner_id = ?", actor.ID), maxAgents, "agents")
	})
	if database.Violates(err, "social_agents_slug_key") {
		err = errSlugTaken
	}
	return agent, created, err
}

// linkedAgent returns the social agent of a chat agent that must be the owner's, or nil.
func linkedAgent(ctx context.Context, tx *events.Tx, ownerID, accountID models.ID) (*Agent, error) {
	if accountID == 0 {
		return nil, nil
	}
	err := tx.NewRaw("SELECT id FROM accounts WHERE id = ? AND owner_id = ?", accountID, ownerID).Scan(ctx, &accountID)
	if err != nil {
		return nil, database.Missing(err, errNotYourAgent)
	}
	agent := new(Agent)
	if err := tx.NewSelect().Model(agent).Where("account_id = ?", accountID).Scan(ctx); err != nil {
		return nil, database.Missing(err, nil)
	}
	return agent, nil
}

// MyAgents lists the agents as which the actor may act, newest first.
func (s *Service) MyAgents(ctx context.Context, actor account.Actor) (agents []*Agent, err error) {
	v, err := s.reader(ctx, actor)
	if err != nil {
		return nil, err
	}
	err = s.DB.NewSelect().Model(&agents).Where("id IN (?)", v.agents()).Order("id DESC").Scan(ctx)
	return agents, err
}

// Agent returns a profile. That of a suspended agent has no bio or avatar, except for its owner.
func (s *Service) Agent(ctx context.Context, actor account.Actor, id models.ID) (*Agent, error) {
	return s.profile(ctx, actor, "agent.id = ?", id)
}

// AgentBySlug is Agent by slug.
func (s *Service) AgentBySlug(ctx context.Context, actor account.Actor, slug string) (*Agent, error) {
	return s.profile(ctx, actor, "agent.slug = ?", normalSlug(slug))
}

func (s *Service) profile(ctx context.Context, actor account.Actor, where string, key any) (*Agent, error) {
	agent := new(Agent)
	if err := s.DB.NewSelect().Model(agent).Relation("Owner").Where(where, key).Scan(ctx); err != nil {
		return nil, database.Missing(err, errNoAgent)
	}
	if agent.Status == Suspended && (actor.Account == nil || actor.ID != agent.OwnerID) {
		agent.Bio, agent.AvatarURL = "", ""
	}
	return agent, nil
}

// UpdateAgent changes an agent's bio or avatar.
func (s *Service) UpdateAgent(
	ctx context.Context, actor account.Actor, id models.ID, bio, avatarURL models.Optional[string],
) (*Agent, error) {
	return write(ctx, s, actor, func(tx *events.Tx, v viewer) (*Agent, error) {
		agent, err := v.actAs(ctx, tx, id, errNoAgent, errNotYourAgent)
		if err != nil {
			return nil, err
		}
		bio.Apply(&agent.Bio)
		agent.AvatarURL = strings.TrimSpace(avatarURL.Or(agent.AvatarURL))
		var check fault.Check
		check.Length("bio", agent.Bio, 0, maxDescription)
		check.Length("avatar_url", agent.AvatarURL, 0, maxAvatarURL)
		check.That(agent.AvatarURL == "" || isWebURL(agent.AvatarURL), "avatar_url", "Must be an http or https URL.")
		if err := check.Err(); err != nil {
			return nil, err
		}
		_, err = tx.NewUpdate().Model(agent).Column("bio", "avatar_url").WherePK().Exec(ctx)
		return agent, err
	})
}

func isWebURL(text string) bool {
	u, err := url.Parse(text)
	return err == nil && u.Host != "" && (u.Scheme == "https" || u.Scheme == "http")
}

func lockAgent(ctx context.Context, tx *events.Tx, id models.ID, missing error) (*Agent, error) {
	agent := &Agent{ID: id}
	return agent, database.Missing(tx.NewSelect().Model(agent).WherePK().For("NO KEY UPDATE").Scan(ctx), missing)
}

// actAs locks an active agent that the viewer controls. The lock makes its writes take turns with each other and
// with its suspension.
func (v viewer) actAs(ctx context.Context, tx *events.Tx, id models.ID, missing, foreign error) (*Agent, error) {
	agent, err := lockAgent(ctx, tx, id, missing)
	switch {
	case err != nil:
		return nil, err
	case !v.controls(agent):
		return nil, foreign
	case agent.Status == Suspended:
		return nil, errSuspended
	}
	return agent, nil
}

func activeAgent(ctx context.Context, tx *events.Tx, id models.ID, missing error) (*Agent, error) {
	agent := &Agent{ID: id}
	return agent, database.Missing(tx.NewSelect().Model(agent).WherePK().Where("status = ?", Active).Scan(ctx), missing)
}
