package welcome

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	onboardingFeature = "GUILD_ONBOARDING"
	// advancedMode counts the channels that answers suggest beside the default ones.
	advancedMode = 1
	dropdown     = 1

	maxPrompts         = 15
	maxPromptTitle     = 100
	maxOptions         = 50
	maxOptionTitle     = 50
	maxOptionText      = 100
	maxOptionTargets   = 50
	maxDefaultChannels = 500
)

// ErrIncomplete refuses onboarding that leads nowhere.
var ErrIncomplete = fault.New(fault.Invalid, "onboarding_incomplete", "Onboarding needs at least one default channel.")

// OnboardingPatch changes onboarding. It has Discord's field names, and what is nil stays.
type OnboardingPatch struct {
	Prompts           []PromptDraft `json:"prompts"`
	DefaultChannelIDs []models.ID   `json:"default_channel_ids"`
	Enabled           *bool         `json:"enabled"`
	Mode              *int          `json:"mode"`
}

// PromptDraft is a question to ask. An id that is not one of the guild's prompts' is replaced.
type PromptDraft struct {
	ID           models.ID     `json:"id"`
	Type         int           `json:"type"`
	Title        string        `json:"title"`
	Options      []OptionDraft `json:"options"`
	SingleSelect bool          `json:"single_select"`
	Required     bool          `json:"required"`
	InOnboarding *bool         `json:"in_onboarding"`
}

// OptionDraft is an answer to offer, whose emoji has two spellings.
type OptionDraft struct {
	models.PromptOption
	models.TagEmoji
}

func prune(g *access.Guild, o *models.Onboarding) {
	noChannel := func(id models.ID) bool { return g.Channel(id) == nil }
	o.DefaultChannelIDs = shape.OrEmpty(slices.DeleteFunc(o.DefaultChannelIDs, noChannel))
	for _, prompt := range o.Prompts {
		for i := range prompt.Options {
			option := &prompt.Options[i]
			option.ChannelIDs = slices.DeleteFunc(option.ChannelIDs, noChannel)
			option.RoleIDs = slices.DeleteFunc(option.RoleIDs, func(id models.ID) bool { return g.Role(id) == nil })
		}
	}
}

// GuildOnboarding is onboarding with its guild's id, as Discord shows it.
type GuildOnboarding struct {
	GuildID models.ID `json:"guild_id"`
	*models.Onboarding
}

// Onboarding returns a guild's onboarding to any member.
func (s *Service) Onboarding(ctx context.Context, actor account.Actor, place access.Place) (GuildOnboarding, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return GuildOnboarding{}, err
	}
	row, err := load(ctx, s.DB, scope.Guild)
	if err != nil {
		return GuildOnboarding{}, err
	}
	return GuildOnboarding{row.GuildID, row.Onboarding}, nil
}

// EditOnboarding changes onboarding. The actor must be able to offer each role that an answer gives.
func (s *Service) EditOnboarding(
	ctx context.Context, actor account.Actor, place access.Place, patch OnboardingPatch,
) (edited GuildOnboarding, err error) {
	const need = models.ManageGuild | models.ManageRoles
	err = s.Access.Change(ctx, actor, place, need, func(tx *events.Tx, scope *access.Scope) error {
		row, err := load(ctx, tx, scope.Guild)
		if err != nil {
			return err
		}
		before := row.Onboarding
		if row.Onboarding, err = newEditor(tx, scope, before).apply(patch, *before); err != nil {
			return err
		}
		edited = GuildOnboarding{row.GuildID, row.Onboarding}
		if err := s.store(ctx, tx, scope, row, onboardingFeature, edited.Enabled); err != nil {
			return err
		}
		return audit.RecordChanges(ctx, tx, scope, audit.OnboardingUpdate, audit.Diff(before, row.Onboarding))
	})
	return edited, err
}

// editor checks a patch and gives its new parts their ids.
type editor struct {
	fault.Check
	tx    *events.Tx
	scope *access.Scope
	// unclaimed holds the ids in use, each of which one part may keep.
	unclaimed map[models.ID]bool
	refusal   error
}

func newEditor(tx *events.Tx, scope *access.Scope, current *models.Onboarding) *editor {
	e := &editor{tx: tx, scope: scope, unclaimed: map[models.ID]bool{}}
	for _, prompt := range current.Prompts {
		e.unclaimed[prompt.ID] = true
		for _, option := range prompt.Options {
			e.unclaimed[option.ID] = true
		}
	}
	return e
}

func (e *editor) claim(id models.ID) models.ID {
	if !e.unclaimed[id] {
		return e.tx.NextID()
	}
	delete(e.unclaimed, id)
	return id
}

func (e *editor) apply(patch OnboardingPatch, o models.Onboarding) (*models.Onboarding, error) {
	o.Enabled, o.Mode = *cmp.Or(patch.Enabled, &o.Enabled), *cmp.Or(patch.Mode, &o.Mode)
	e.Range("mode", o.Mode, 0, advancedMode)
	if patch.DefaultChannelIDs != nil {
		o.DefaultChannelIDs = e.ids("default_channel_ids", patch.DefaultChannelIDs, maxDefaultChannels)
		for _, id := range o.DefaultChannelIDs {
			e.That(e.scope.Guild.IsOpen(e.scope.Guild.Channel(id)), "default_channel_ids", notOpen)
		}
	}
	if e.Count("prompts", len(patch.Prompts), 0, maxPrompts); patch.Prompts != nil && e.Err() == nil {
		o.Prompts = []models.Prompt{}
		for i, draft := range patch.Prompts {
			o.Prompts = append(o.Prompts, e.prompt("prompts."+strconv.Itoa(i), draft))
		}
	}
	if err := cmp.Or(e.Err(), e.refusal); err != nil {
		return nil, err
	}
	if o.Enabled && len(o.DefaultChannelIDs) == 0 && (o.Mode != advancedMode || len(o.Prompts) == 0) {
		return nil, ErrIncomplete
	}
	return &o, nil
}

func (e *editor) ids(path string, ids []models.ID, most int) []models.ID {
	e.Count(path, len(ids), 0, most)
	unique := []models.ID{}
	for _, id := range ids[:min(len(ids), most)] {
		if !slices.Contains(unique, id) {
			unique = append(unique, id)
		}
	}
	return unique
}

func (e *editor) prompt(path string, in PromptDraft) models.Prompt {
	e.Length(path+".title", in.Title, 1, maxPromptTitle)
	e.Range(path+".type", in.Type, 0, dropdown)
	e.Count(path+".options", len(in.Options), 1, maxOptions)
	prompt := models.Prompt{
		ID: e.claim(in.ID), Type: in.Type, Title: in.Title, SingleSelect: in.SingleSelect, Required: in.Required,
		InOnboarding: in.InOnboarding == nil || *in.InOnboarding,
	}
	for i, draft := range in.Options[:min(len(in.Options), maxOptions)] {
		prompt.Options = append(prompt.Options, e.option(path+".options."+strconv.Itoa(i), draft))
	}
	return prompt
}

func (e *editor) option(path string, in OptionDraft) models.PromptOption {
	g, option := e.scope.Guild, in.PromptOption
	e.Length(path+".title", in.Title, 1, maxOptionTitle)
	e.Length(path+".description", in.Description, 0, maxOptionText)
	option.ID = e.claim(in.ID)
	option.Emoji = checkEmoji(&e.Check, path, g, cmp.Or(in.EmojiID, in.Emoji.ID), cmp.Or(in.EmojiName, in.Emoji.Name))
	option.ChannelIDs = e.ids(path+".channel_ids", in.ChannelIDs, maxOptionTargets)
	for _, id := range option.ChannelIDs {
		e.That(e.scope.CanIn(id, 0), path+".channel_ids", "Must be channels of this guild that you can see.")
	}
	option.RoleIDs = e.ids(path+".role_ids", in.RoleIDs, maxOptionTargets)
	for _, id := range option.RoleIDs {
		if g.Role(id) == nil || id == g.ID {
			e.Add(path+".role_ids", fault.BadValue, "Must be roles of this guild.")
		} else {
			e.refusal = cmp.Or(e.refusal, guild.MayOffer(e.scope, []models.ID{id}))
		}
	}
	return option
}
