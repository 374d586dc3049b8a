package audit

import "github.com/guildhall-chat/guildhall/models"

// The actions, as Discord numbers them.
const (
	GuildUpdate                        models.AuditAction = 1
	ChannelCreate                      models.AuditAction = 10
	ChannelUpdate                      models.AuditAction = 11
	ChannelDelete                      models.AuditAction = 12
	ChannelOverwriteCreate             models.AuditAction = 13
	ChannelOverwriteUpdate             models.AuditAction = 14
	ChannelOverwriteDelete             models.AuditAction = 15
	MemberKick                         models.AuditAction = 20
	MemberPrune                        models.AuditAction = 21
	MemberBanAdd                       models.AuditAction = 22
	MemberBanRemove                    models.AuditAction = 23
	MemberUpdate                       models.AuditAction = 24
	MemberRoleUpdate                   models.AuditAction = 25
	MemberMove                         models.AuditAction = 26
	MemberDisconnect                   models.AuditAction = 27
	BotAdd                             models.AuditAction = 28
	RoleCreate                         models.AuditAction = 30
	RoleUpdate                         models.AuditAction = 31
	RoleDelete                         models.AuditAction = 32
	InviteCreate                       models.AuditAction = 40
	InviteUpdate                       models.AuditAction = 41
	InviteDelete                       models.AuditAction = 42
	WebhookCreate                      models.AuditAction = 50
	WebhookUpdate                      models.AuditAction = 51
	WebhookDelete                      models.AuditAction = 52
	EmojiCreate                        models.AuditAction = 60
	EmojiUpdate                        models.AuditAction = 61
	EmojiDelete                        models.AuditAction = 62
	MessageDelete                      models.AuditAction = 72
	MessageBulkDelete                  models.AuditAction = 73
	MessagePin                         models.AuditAction = 74
	MessageUnpin                       models.AuditAction = 75
	IntegrationCreate                  models.AuditAction = 80
	IntegrationDelete                  models.AuditAction = 82
	StageInstanceCreate                models.AuditAction = 83
	StageInstanceUpdate                models.AuditAction = 84
	StageInstanceDelete                models.AuditAction = 85
	StickerCreate                      models.AuditAction = 90
	StickerUpdate                      models.AuditAction = 91
	StickerDelete                      models.AuditAction = 92
	ScheduledEventCreate               models.AuditAction = 100
	ScheduledEventUpdate               models.AuditAction = 101
	ScheduledEventDelete               models.AuditAction = 102
	ThreadCreate                       models.AuditAction = 110
	ThreadUpdate                       models.AuditAction = 111
	ThreadDelete                       models.AuditAction = 112
	ApplicationCommandPermissionUpdate models.AuditAction = 121
	AutomodRuleCreate                  models.AuditAction = 140
	AutomodRuleUpdate                  models.AuditAction = 141
	AutomodRuleDelete                  models.AuditAction = 142
	AutomodBlockMessage                models.AuditAction = 143
	AutomodFlagToChannel               models.AuditAction = 144
	AutomodUserCommunicationDisabled   models.AuditAction = 145
	AutomodQuarantineUser              models.AuditAction = 146
	OnboardingPromptCreate             models.AuditAction = 163
	OnboardingPromptUpdate             models.AuditAction = 164
	OnboardingPromptDelete             models.AuditAction = 165
	OnboardingCreate                   models.AuditAction = 166
	OnboardingUpdate                   models.AuditAction = 167
	VoiceChannelStatusCreate           models.AuditAction = 192
	VoiceChannelStatusDelete           models.AuditAction = 193
)
