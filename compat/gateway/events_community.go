package gateway

import (
	"github.com/guildhall-chat/guildhall/internal/automod"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/webhook"
	"github.com/guildhall-chat/guildhall/models"
)

// redactedAction is an auto moderation action for a session that may not read what was written.
const redactedAction = usual + 1

type webhooksUpdate struct {
	GuildID   models.ID `json:"guild_id"`
	ChannelID models.ID `json:"channel_id"`
}

func (t *table) communityEvents() {
	on(t, webhook.Changed, intentWebhooks, func(out *output, change *webhook.Change) {
		out.dispatch("WEBHOOKS_UPDATE", webhooksUpdate(*change))
	})
	for name, kind := range map[string]events.Kind[models.AutomodRule]{
		"AUTO_MODERATION_RULE_CREATE": automod.RuleCreated,
		"AUTO_MODERATION_RULE_UPDATE": automod.RuleUpdated,
		"AUTO_MODERATION_RULE_DELETE": automod.RuleDeleted,
	} {
		on(t, kind, intentAutomodRules, func(out *output, rule *models.AutomodRule) {
			out.dispatch(name, out.AutomodRule(rule))
		})
	}
	onVariants(t, automod.Executed, func(v *viewer, _ *events.Audience, _ *automod.Execution) variant {
		switch {
		case !v.Intents.has(intentAutomodActions):
			return hidden
		case !v.readsContent():
			return redactedAction
		}
		return usual
	}, func(out *output, done *automod.Execution) {
		shown := *done
		if out.variant == redactedAction {
			shown.Content, shown.MatchedContent = "", new("")
		}
		out.dispatch("AUTO_MODERATION_ACTION_EXECUTION", shown)
	})
}
