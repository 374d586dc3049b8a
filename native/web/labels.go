package web

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/models"
)

// permissionNames is in the order of Discord's bits. One bit is unused.
var permissionNames = []string{
	"Create invites", "Kick members", "Ban members", "Administrator", "Manage channels", "Manage guild",
	"Add reactions", "View audit log", "Priority speaker", "Share video", "View channels", "Send messages",
	"Send spoken messages", "Manage messages", "Embed links", "Attach files", "Read message history",
	"Mention everyone", "Use external emoji", "View insights", "Connect", "Speak", "Mute members", "Deafen members",
	"Move members", "Use voice activity", "Change nickname", "Manage nicknames", "Manage roles", "Manage webhooks",
	"Manage expressions", "Use commands", "Request to speak", "Manage events", "Manage threads",
	"Create public threads", "Create private threads", "Use external stickers", "Send messages in threads",
	"Use activities", "Time out members", "View monetisation", "Use soundboard", "Create expressions",
	"Create events", "Use external sounds", "Send voice messages", "", "Set voice status", "Create polls",
	"Use external apps", "Pin messages", "Bypass slow mode",
}

type permission struct {
	Name string
	Bit  models.Permissions
	Held bool
}

// listPermissions returns every permission in the order of their names, with whether it is among held.
func listPermissions(held models.Permissions) (all []permission) {
	for i, name := range permissionNames {
		if name != "" {
			all = append(all, permission{name, 1 << i, held.Has(1 << i)})
		}
	}
	slices.SortFunc(all, func(a, b permission) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// viewer tells templates which controls are worth showing. The services decide what is allowed.
type viewer struct{ *access.Scope }

// May reports whether the viewer holds any of the named permissions.
func (v viewer) May(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return v.Can(1 << slices.Index(permissionNames, name)) })
}

// auditSubjects has the first of each run of three actions: create, update and delete.
var auditSubjects = map[models.AuditAction]string{
	audit.ChannelCreate: "a channel", audit.ChannelOverwriteCreate: "a channel's access rule", audit.RoleCreate: "a role",
	audit.InviteCreate: "an invite", audit.WebhookCreate: "a webhook", audit.EmojiCreate: "an emote",
	audit.IntegrationCreate: "an integration", audit.StageInstanceCreate: "a stage", audit.StickerCreate: "a sticker",
	audit.ScheduledEventCreate: "an event", audit.ThreadCreate: "a thread",
	audit.AutomodRuleCreate: "a moderation rule", audit.OnboardingPromptCreate: "an onboarding question",
}

var auditActions = map[models.AuditAction]string{
	audit.GuildUpdate: "changed the guild", audit.MemberKick: "kicked", audit.MemberPrune: "pruned members",
	audit.MemberBanAdd: "banned", audit.MemberBanRemove: "lifted the ban of", audit.MemberUpdate: "changed the member",
	audit.MemberRoleUpdate: "changed the roles of", audit.MemberMove: "moved members in voice",
	audit.MemberDisconnect: "disconnected members", audit.BotAdd: "added the bot",
	audit.MessageDelete: "deleted a message by", audit.MessageBulkDelete: "deleted messages",
	audit.MessagePin: "pinned a message by", audit.MessageUnpin: "unpinned a message by",
	audit.ApplicationCommandPermissionUpdate: "changed who may use a command",
	audit.AutomodBlockMessage:                "had a message blocked",
	audit.AutomodFlagToChannel:               "had a message flagged",
	audit.AutomodUserCommunicationDisabled:   "was timed out by a rule",
	audit.AutomodQuarantineUser:              "was quarantined by a rule",
	audit.OnboardingCreate:                   "set up onboarding",
	audit.OnboardingUpdate:                   "changed onboarding",
	audit.VoiceChannelStatusCreate:           "set a voice channel's status",
	audit.VoiceChannelStatusDelete:           "cleared a voice channel's status",
}

// describeAction returns the words between an audit entry's actor and its target.
func describeAction(action models.AuditAction) string {
	for i, verb := range []string{"created ", "changed ", "deleted "} {
		if subject, found := auditSubjects[action-models.AuditAction(i)]; found {
			return verb + subject
		}
	}
	return cmp.Or(auditActions[action], fmt.Sprintf("took action %d", action))
}
