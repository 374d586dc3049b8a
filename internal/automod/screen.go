package automod

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/channel"
	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/models"
)

// newcomer is how long a member's mentions count towards a raid.
const newcomer = 24 * time.Hour

var (
	// repeats counts one member's messages with one text, in all of a guild's channels.
	repeats = ratelimit.Bucket{Name: "automod-repeats", Limit: 4, Window: 30 * time.Second}
	// raids counts the messages with mentions from all of a guild's newcomers.
	raids = ratelimit.Bucket{Name: "automod-raids", Limit: 20, Window: 30 * time.Second}
)

// The refusals. A rule's custom message replaces the text.
var (
	ErrBlocked      = fault.New(fault.Invalid, "message_blocked", "Message was blocked by automatic moderation")
	ErrTitleBlocked = fault.New(fault.Invalid, "title_blocked", "Title was blocked by automatic moderation")
)

// rule is an enabled rule, ready to run.
type rule struct {
	*models.AutomodRule
	filter filter
}

// rulesFor returns the rules that hold for the scope's actor in its channel. It reads only the cache until the guild
// changes.
func (s *Service) rulesFor(ctx context.Context, scope *access.Scope) ([]*rule, error) {
	if scope.Can(models.ManageGuild) {
		return nil, nil
	}
	all, err := s.enabled.Get(scope.Guild.ID, func() (rules []*rule, _ []models.ID, _ error) {
		rows, err := loadRules(ctx, s.DB, scope.Guild.ID)
		for _, row := range rows {
			if err == nil && row.Settings.Enabled {
				ready := &rule{AutomodRule: row}
				ready.filter, err = newFilter(row.Settings.Metadata)
				rules = append(rules, ready)
			}
		}
		return rules, []models.ID{scope.Guild.ID}, err
	})
	return slices.DeleteFunc(slices.Clone(all), func(r *rule) bool { return r.exempts(scope) }), err
}

// exempts lets a channel's exemption cover its threads, and a category's its channels.
func (r *rule) exempts(scope *access.Scope) bool {
	here, category := scope.Channel, cmp.Or(scope.Parent, scope.Channel).ParentID
	return slices.ContainsFunc(r.Settings.ExemptChannels, func(id models.ID) bool {
		return id == here.ID || id == here.ParentID || id == category
	}) || slices.ContainsFunc(r.Settings.ExemptRoles, func(id models.ID) bool {
		return id == r.GuildID || slices.Contains(scope.Member.RoleIDs, id)
	})
}

// Screen applies the rules to a message that is about to be sent or edited. It refuses one that a rule blocks. For one
// that may pass, it returns the alerts and timeouts as a step of the message's own transaction.
func (s *Service) Screen(ctx context.Context, scope *access.Scope, m *models.Message) (message.Step, error) {
	rules, err := s.rulesFor(ctx, scope)
	if err != nil || len(rules) == 0 {
		return nil, err
	}
	written := writtenIn(m)
	said := newText(written)
	found := &offence{scope: scope, author: m.Author, content: cmp.Or(m.Content, written), messageID: m.ID}
	for _, r := range rules {
		if matched, ok := r.filter.find(said); ok || s.isSpam(ctx, scope, r, m, said) {
			found.hits = append(found.hits, hit{r.AutomodRule, matched})
		}
	}
	if len(found.hits) == 0 {
		return nil, nil
	} else if refusal := found.refusal(ErrBlocked); refusal != nil {
		return nil, cmp.Or(s.settle(ctx, found), refusal)
	}
	return func(ctx context.Context, tx *events.Tx, m *models.Message) error {
		found.messageID = m.ID
		return s.act(ctx, tx, found)
	}, nil
}

// ScreenTitle applies the keyword rules to a thread's name.
func (s *Service) ScreenTitle(ctx context.Context, scope *access.Scope, title string) error {
	rules, err := s.rulesFor(ctx, scope)
	if err != nil {
		return err
	}
	// No thread can take a longer name, so what follows need not be searched.
	letters := []rune(strings.TrimSpace(title))
	title = string(letters[:min(len(letters), channel.MaxName)])
	found := &offence{scope: scope, author: scope.Actor.Author(), content: title}
	for _, r := range rules {
		if matched, ok := r.filter.find(newText(title)); ok {
			found.hits = append(found.hits, hit{r.AutomodRule, matched})
		}
	}
	if len(found.hits) == 0 {
		return nil
	}
	return cmp.Or(s.settle(ctx, found), found.refusal(ErrTitleBlocked))
}

func (s *Service) isSpam(ctx context.Context, scope *access.Scope, r *rule, m *models.Message, said text) bool {
	isNew, metadata := m.ID == 0, r.Settings.Metadata
	switch r.Settings.Trigger {
	case models.SpamTrigger:
		words := strings.Join(strings.Fields(said.folded), " ")
		caller := fmt.Sprintf("%s:%s:%x", r.GuildID, scope.Actor.ID, sha256.Sum256([]byte(words)))
		return isNew && words != "" && s.Limiter.Enforce(ctx, repeats, caller).Err() != nil
	case models.MentionSpamTrigger:
		mentions := len(m.Extra.Users) + len(m.Extra.RoleIDs)
		if m.Extra.RepliedTo != 0 {
			mentions--
		}
		mayRaid := *metadata.RaidProtection && isNew && mentions > 0 && time.Since(scope.Member.JoinedAt) < newcomer
		return mentions > *metadata.MentionLimit ||
			mayRaid && s.Limiter.Enforce(ctx, raids, r.GuildID.String()).Err() != nil
	default:
		return false
	}
}

// writtenIn returns the words that a message shows, a line for each part.
func writtenIn(m *models.Message) string {
	parts := []string{m.Content, m.Extra.NativeContent, component.Text(m.Extra.Components)}
	for _, embed := range m.Extra.Embeds {
		parts = append(parts, embed.Title, embed.Description, embed.URL, embed.Author.Name, embed.Footer.Text)
		for _, field := range embed.Fields {
			parts = append(parts, field.Name, field.Value)
		}
	}
	if poll := m.Extra.Poll; poll != nil {
		parts = append(parts, poll.Question)
		for _, answer := range poll.Answers {
			parts = append(parts, answer.Text)
		}
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}
