package message

import (
	"context"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// maxEmojiBytes is above the longest sequence that Unicode defines.
const maxEmojiBytes = 64

// ErrUnknownEmoji refuses what is neither an emoji nor an emote that the actor may use.
var ErrUnknownEmoji = fault.New(fault.Invalid, "invalid_emoji", "There is no such emoji.")

// customEmoji matches ":name:", "name:id" and the markup "<a:name:id>".
var customEmoji = regexp.MustCompile(`^(?::(\w+):|<?(?:a?:)?(\w*):(\d+)>?)$`)

// emojiName is how a caller names an emoji: by its characters, or a custom one by id or else by name.
type emojiName struct {
	models.Emoji
	custom bool
}

func parseEmoji(text string) (emojiName, error) {
	if isEmoji(text) {
		return emojiName{Emoji: models.Emoji{Name: text}}, nil
	}
	parts := customEmoji.FindStringSubmatch(text)
	if parts == nil {
		return emojiName{}, ErrUnknownEmoji
	}
	id, _ := models.ParseID(parts[3])
	return emojiName{Emoji: models.Emoji{ID: id, Name: parts[1]}, custom: true}, nil
}

// isEmoji takes any one pictograph, so that emoji newer than this build work too.
func isEmoji(text string) bool {
	return len(text) <= maxEmojiBytes && utf8.ValidString(text) && uniseg.GraphemeClusterCount(text) == 1 &&
		strings.ContainsFunc(text, func(r rune) bool {
			const others = "\u20E3‼⁉ℹ↔⤴⤵◻◼◽◾〰〽"
			return r >= 0x1F000 && r <= 0x1FAFF || unicode.Is(unicode.So, r) || strings.ContainsRune(others, r)
		})
}

// in returns the reaction of a message that has this name, or nil.
func (n emojiName) in(m *models.Message) *models.ReactionCount {
	for i, reaction := range m.Tally.Reactions {
		byName := n.custom && n.ID == 0
		if byName && reaction.Emoji.ID != 0 && reaction.Emoji.Name == n.Name || !byName && reaction.Emoji.Key() == n.Key() {
			return &m.Tally.Reactions[i]
		}
	}
	return nil
}

// guildEmote finds an emote of a guild, which may be nil, by its id or else its name.
func guildEmote(guild *access.Guild, id models.ID, name string) *models.Emote {
	if guild != nil {
		for _, emote := range guild.Emotes {
			if emote.ID == id || id == 0 && emote.Name == name {
				return emote
			}
		}
	}
	return nil
}

func mayUse(member *models.Member, emote *models.Emote) bool {
	return member == nil || emote.AllowsRoles(member.RoleIDs)
}

func emojiOf(emote *models.Emote) models.Emoji {
	return models.Emoji{ID: emote.ID, Name: emote.Name, Animated: emote.Image.Animated()}
}

// usable returns an emoji that the actor may bring into the room: one of its guild, their application, or with the
// permission another of their guilds.
func usable(ctx context.Context, db bun.IDB, scope *access.Scope, name emojiName) (models.Emoji, error) {
	if !name.custom {
		return name.Emoji, nil
	}
	if emote := guildEmote(scope.Guild, name.ID, name.Name); emote != nil {
		if !mayUse(scope.Member, emote) {
			return models.Emoji{}, access.ErrMissingPermission
		}
		return emojiOf(emote), nil
	}
	emote := &models.Emote{}
	query := db.NewSelect().Model(emote).Order("id").Limit(1).Where(`application_id = ?0 OR EXISTS (
		SELECT FROM members m WHERE m.guild_id = emote.guild_id AND m.account_id = ?0
		AND (emote.role_ids = '{}' OR emote.role_ids && (m.role_ids || m.guild_id)))`, scope.Actor.ID)
	if name.ID != 0 {
		query.Where("id = ?", name.ID)
	} else {
		query.Where("name = ?", name.Name)
	}
	if err := query.Scan(ctx); err != nil {
		return models.Emoji{}, database.Missing(err, ErrUnknownEmoji)
	}
	if emote.GuildID != 0 && !scope.Can(models.UseExternalEmojis) {
		return models.Emoji{}, access.ErrMissingPermission
	}
	return emojiOf(emote), nil
}
