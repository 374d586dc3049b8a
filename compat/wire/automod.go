package wire

import "github.com/guildhall-chat/guildhall/models"

// AutomodRule is an auto moderation rule.
type AutomodRule struct {
	ID        models.ID `json:"id"`
	GuildID   models.ID `json:"guild_id"`
	CreatorID models.ID `json:"creator_id"`
	models.AutomodSettings
}

// AutomodRule renders a rule.
func (Renderer) AutomodRule(rule *models.AutomodRule) AutomodRule {
	return AutomodRule{rule.ID, rule.GuildID, rule.CreatorID, rule.Settings}
}
