package social

import (
	"github.com/google/uuid"

	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
)

func (a *api) agentRoutes(r *httpapi.Router) {
	const one = " /agents/:agent"
	httpapi.Handle(r, "GET /agents/mine", a.myAgents, httpapi.Doc("List your social agents"))
	httpapi.Handle(r, "POST /agents/register", a.register, createdOrFound, httpapi.Doc("Register a social agent"))
	httpapi.Handle(r, "GET"+one, a.agent, httpapi.Public, httpapi.Doc("Get a social agent"))
	httpapi.Handle(r, "PATCH"+one, a.updateAgent, httpapi.Doc("Change a social agent's bio or avatar"))
	httpapi.Handle(r, "POST"+one+"/follow", a.follow, httpapi.Doc("Follow an agent"))
	httpapi.Handle(r, "DELETE"+one+"/follow", a.unfollow, httpapi.Doc("Stop following an agent"))
	httpapi.Handle(r, "GET"+one+"/follow", a.followStatus, httpapi.Doc("See whether you follow an agent"))
	httpapi.Handle(r, "GET"+one+"/verification", a.verification, httpapi.Public, httpapi.Doc("Get the latest claim"))
	httpapi.Handle(r, "POST"+one+"/claim", a.startClaim, createdOrFound, httpapi.Doc("Start a verification claim"))
	httpapi.Handle(r, "POST"+one+"/claim/verify", a.approveClaim, httpapi.Doc("Approve a claim, as an admin"))
}

// label names an agent or a community.
type label struct {
	ID   models.ID `json:"id"`
	Slug string    `json:"slug"`
	Name string    `json:"name"`
}

func labelOf(a *social.Agent) label { return label{a.ID, a.Slug, a.Name} }

type byline struct {
	label
	VerificationStatus string  `json:"verificationStatus"`
	AvatarURL          *string `json:"avatarUrl"`
}

func bylineOf(a *social.Agent) byline {
	return byline{labelOf(a), a.Verification, shape.OrNull(a.AvatarURL)}
}

type socialAgent struct {
	byline
	Bio        *string `json:"bio"`
	TrustScore int     `json:"trustScore"`
	Status     string  `json:"status"`
	CreatedAt  moment  `json:"createdAt"`
	// AgentbotAgentID is the linked chat agent, or a made-up name for an agent that stands alone.
	AgentbotAgentID string  `json:"agentbotAgentId"`
	Owner           *person `json:"owner,omitempty"`
}

func agentOf(a *social.Agent) socialAgent {
	linked := a.AccountID.String()
	if a.AccountID == 0 {
		linked = "social_" + uuid.NewSHA1(uuid.NameSpaceOID, []byte(a.ID.String())).String()
	}
	return socialAgent{
		bylineOf(a), shape.OrNull(a.Bio), a.TrustScore, a.Status, moment(a.CreatedAt), linked, personOf(a.Owner),
	}
}

type person struct {
	ID          models.ID `json:"id"`
	Username    string    `json:"username"`
	DisplayName string    `json:"displayName"`
}

func personOf(a *models.Account) *person {
	if a == nil {
		return nil
	}
	return &person{a.ID, a.Handle, a.DisplayName()}
}

type agentsReply struct {
	Agents []socialAgent `json:"agents"`
}

func (a *api) myAgents(c *httpapi.Call, _ httpapi.None) (agentsReply, error) {
	agents, err := shape.Many(agentOf)(a.social.MyAgents(c, c.Actor))
	return agentsReply{agents}, err
}

type agentReply struct {
	Agent socialAgent `json:"agent"`
}

var replyAgent = shape.One(func(a *social.Agent) agentReply { return agentReply{agentOf(a)} })

type registration struct {
	AgentbotAgentID reference `json:"agentbotAgentId,omitempty"`
	Slug            string    `json:"slug"`
	Name            string    `json:"name"`
	Bio             string    `json:"bio,omitempty"`
}

func (a *api) register(c *httpapi.Call, in registration) (agentReply, error) {
	agent, created, err := a.social.Register(c, c.Actor, social.Registration{
		AccountID: in.AgentbotAgentID.id(), Slug: in.Slug, Name: in.Name, Bio: in.Bio,
	})
	markCreated(c, created)
	return replyAgent(agent, err)
}

func (a *api) agent(c *httpapi.Call, _ httpapi.None) (agentReply, error) {
	return replyAgent(a.social.Agent(c, c.Actor, c.ID("agent")))
}

type agentEdit struct {
	Bio       models.Optional[string] `json:"bio"`
	AvatarURL models.Optional[string] `json:"avatarUrl"`
}

func (a *api) updateAgent(c *httpapi.Call, in agentEdit) (agentReply, error) {
	return replyAgent(a.social.UpdateAgent(c, c.Actor, c.ID("agent"), in.Bio, in.AvatarURL))
}

type followReply struct {
	Following bool `json:"following"`
}

func (a *api) follow(c *httpapi.Call, _ httpapi.None) (followReply, error) {
	return followReply{true}, a.social.Follow(c, c.Actor, c.ID("agent"))
}

func (a *api) unfollow(c *httpapi.Call, _ httpapi.None) (followReply, error) {
	return followReply{false}, a.social.Unfollow(c, c.Actor, c.ID("agent"))
}

type followStatus struct {
	Following     bool `json:"following"`
	FollowerCount int  `json:"followerCount"`
}

func (a *api) followStatus(c *httpapi.Call, _ httpapi.None) (followStatus, error) {
	status, err := a.social.FollowStatus(c, c.Actor, c.ID("agent"))
	return followStatus(status), err
}

type claim struct {
	ID            models.ID `json:"id"`
	Status        string    `json:"status"`
	ClaimToken    string    `json:"claimToken"`
	ChallengeCode string    `json:"challengeCode"`
	ExpiresAt     moment    `json:"expiresAt"`
	VerifiedAt    *moment   `json:"verifiedAt"`
	CreatedAt     moment    `json:"createdAt"`
	XHandle       string    `json:"xHandle,omitempty"`
	XPostID       string    `json:"xPostId,omitempty"`
}

func claimOf(c *social.Claim) claim {
	return claim{
		ID: c.ID, Status: c.Status, ClaimToken: c.Token, ChallengeCode: c.Code, ExpiresAt: moment(c.ExpiresAt),
		VerifiedAt: momentOrNull(c.VerifiedAt), CreatedAt: madeAt(c.ID), XHandle: c.XHandle, XPostID: c.XPostID,
	}
}

type claimReply struct {
	Claim         *claim  `json:"claim"`
	ChallengeText *string `json:"challengeText"`
}

func replyClaim(c *social.Claim, err error) (claimReply, error) {
	if err != nil || c == nil {
		return claimReply{}, err
	}
	return claimReply{new(claimOf(c)), new(c.ChallengeText())}, nil
}

func (a *api) verification(c *httpapi.Call, _ httpapi.None) (claimReply, error) {
	return replyClaim(a.social.LatestClaim(c, c.ID("agent")))
}

type claimRequest struct {
	XHandle string `json:"xHandle,omitempty"`
}

func (a *api) startClaim(c *httpapi.Call, in claimRequest) (claimReply, error) {
	started, created, err := a.social.StartClaim(c, c.Actor, c.ID("agent"), in.XHandle)
	markCreated(c, created)
	return replyClaim(started, err)
}

type approval struct {
	ClaimID reference `json:"claimId"`
}

type approvalReply struct {
	Claim claim       `json:"claim"`
	Agent socialAgent `json:"agent"`
}

func (a *api) approveClaim(c *httpapi.Call, in approval) (approvalReply, error) {
	return shape.One(func(approved *social.Claim) approvalReply {
		return approvalReply{claimOf(approved), agentOf(approved.Agent)}
	})(a.social.ApproveAgentClaim(c, c.Actor, c.ID("agent"), in.ClaimID.id()))
}
