package access

import "github.com/guildhall-chat/guildhall/models"

// IsOpen reports whether a channel, which may be nil, is one that a member with no role can see.
func (g *Guild) IsOpen(channel *models.Channel) bool {
	return channel != nil && g.Permissions(&models.Member{}, channel).Has(models.ViewChannel)
}
