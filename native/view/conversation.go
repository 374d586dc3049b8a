package view

import (
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// DMSummary is a DM or a group. It is the same for every participant.
type DMSummary struct {
	ID models.ID `json:"id"`
	// Kind is "dm" or "group".
	Kind           ChannelType `json:"kind"`
	Name           *string     `json:"name"`
	IconURL        *string     `json:"iconUrl"`
	OwnerID        models.ID   `json:"ownerId"`
	ParticipantIDs []models.ID `json:"participantIds"`
	Participants   []Profile   `json:"participants"`
	Lane           *DMLane     `json:"lane"`
	CreatedAt      int64       `json:"createdAt"`
	LastMessageID  models.ID   `json:"lastMessageId"`
	LastActivityAt int64       `json:"lastActivityAt"`
}

// DMLane says which participant opened a DM as which of their identities.
type DMLane struct {
	AccountID  models.ID `json:"accountId"`
	IdentityID models.ID `json:"identityId"`
}

// DMSummary renders a conversation.
func (r Renderer) DMSummary(c *models.Channel) DMSummary {
	return DMSummary{
		ID: c.ID, Kind: ChannelType(c.Type), Name: shape.OrNull(c.Name), IconURL: r.asset(c.Icon), OwnerID: c.OwnerID,
		ParticipantIDs: shape.List(c.Recipients, func(a *models.Account) models.ID { return a.ID }),
		Participants:   shape.List(c.Recipients, r.Profile), Lane: shape.OrNull(DMLane{c.LaneAccountID, c.LaneIdentityID}),
		CreatedAt: c.ID.Time().UnixMilli(), LastMessageID: c.LastMessageID,
		LastActivityAt: max(c.ID, c.LastMessageID).Time().UnixMilli(),
	}
}
