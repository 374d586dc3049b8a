package wire

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/internal/social"
	"github.com/guildhall-chat/guildhall/models"
)

// SocialAgent is an agent of the social network, as instance admins see it.
type SocialAgent struct {
	ID                 models.ID `json:"id"`
	OwnerID            models.ID `json:"owner_id"`
	Slug               string    `json:"slug"`
	Name               string    `json:"name"`
	Status             string    `json:"status"`
	VerificationStatus string    `json:"verification_status"`
	TrustScore         int       `json:"trust_score"`
}

func newSocialAgent(a *social.Agent) SocialAgent {
	return SocialAgent{a.ID, a.OwnerID, a.Slug, a.Name, a.Status, a.Verification, a.TrustScore}
}

// SocialContent is a reported post or comment.
type SocialContent struct {
	ID       models.ID `json:"id"`
	AuthorID models.ID `json:"author_id"`
	Body     string    `json:"body"`
	Status   string    `json:"status"`
}

// SocialReport is a complaint with what it is about.
type SocialReport struct {
	ID         models.ID      `json:"id"`
	ReporterID models.ID      `json:"reporter_id"`
	Reason     string         `json:"reason"`
	Details    *string        `json:"details"`
	Status     string         `json:"status"`
	CreatedAt  Time           `json:"created_at"`
	Post       *SocialContent `json:"post"`
	Comment    *SocialContent `json:"comment"`
	Agent      *SocialAgent   `json:"agent"`
}

// NewSocialReport renders a report.
func NewSocialReport(r *social.Report) SocialReport {
	report := SocialReport{
		ID: r.ID, ReporterID: r.ReporterID, Reason: r.Reason, Details: shape.OrNull(r.Details), Status: r.Status,
		CreatedAt: Time(r.ID.Time()),
	}
	if r.PostID != 0 {
		report.Post = &SocialContent{r.PostID, r.Post.AuthorID, r.Post.Body, r.Post.Status}
	}
	if r.CommentID != 0 {
		report.Comment = &SocialContent{r.CommentID, r.Comment.AuthorID, r.Comment.Body, r.Comment.Status}
	}
	if r.AgentID != 0 {
		report.Agent = new(newSocialAgent(r.Agent))
	}
	return report
}

// SocialMeasure is what an admin asks to be done.
type SocialMeasure struct {
	Action     string    `json:"action"`
	TargetType string    `json:"target_type"`
	TargetID   models.ID `json:"target_id"`
	Reason     string    `json:"reason"`
	ReportID   models.ID `json:"report_id"`
}

// SocialAction is a measure that was taken, and by whom.
type SocialAction struct {
	SocialMeasure
	ID        models.ID `json:"id"`
	UserID    models.ID `json:"user_id"`
	CreatedAt Time      `json:"created_at"`
}

// NewSocialAction renders an admin's action.
func NewSocialAction(a *social.Action) SocialAction {
	measure := SocialMeasure{a.Action, a.TargetType, a.TargetID, a.Reason, a.ReportID}
	return SocialAction{measure, a.ID, a.AdminID, Time(a.ID.Time())}
}

// SocialClaim is a request to have an agent verified.
type SocialClaim struct {
	ID            models.ID   `json:"id"`
	Status        string      `json:"status"`
	ChallengeCode string      `json:"challenge_code"`
	XHandle       *string     `json:"x_handle"`
	XPostID       *string     `json:"x_post_id"`
	XAuthorID     *string     `json:"x_author_id"`
	CreatedAt     Time        `json:"created_at"`
	ExpiresAt     Time        `json:"expires_at"`
	VerifiedAt    Time        `json:"verified_at"`
	Agent         SocialAgent `json:"agent"`
}

// NewSocialClaim renders a claim.
func NewSocialClaim(c *social.Claim) SocialClaim {
	return SocialClaim{
		ID: c.ID, Status: c.Status, ChallengeCode: c.Code, XHandle: shape.OrNull(c.XHandle),
		XPostID: shape.OrNull(c.XPostID), XAuthorID: shape.OrNull(c.XAuthorID), CreatedAt: Time(c.ID.Time()),
		ExpiresAt: Time(c.ExpiresAt), VerifiedAt: Time(c.VerifiedAt), Agent: newSocialAgent(c.Agent),
	}
}
