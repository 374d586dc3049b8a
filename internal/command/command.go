// Package command keeps the commands that agents offer, and decides who may use them.
package command

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/application"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

// Errors about commands.
var (
	ErrNotFound  = fault.New(fault.NotFound, "command_not_found", "There is no such command.")
	ErrNameTaken = fault.New(fault.Conflict, "command_name_taken", "The agent already has a command of that name.")
	ErrTooMany   = fault.New(fault.Invalid, "too_many_commands",
		"An agent may have 100 slash commands, 15 user commands and 15 message commands in one place.")
	errAgentsOnly = fault.New(fault.Forbidden, "agents_only", "Only an agent has commands.")
)

// maxOfType bounds each set.
var maxOfType = map[models.CommandType]int{models.SlashCommand: 100, models.UserCommand: 15, models.MessageCommand: 15}

const maxInSet = 130

// Service manages commands.
type Service struct {
	*platform.Platform
	Accounts *account.Service
	Access   *access.Service
}

// Set names an application's global commands, or its commands in one guild.
type Set struct {
	ApplicationID models.ID
	// GuildID is nil for the global commands.
	GuildID *models.ID
}

func (set Set) guildID() models.ID { return *cmp.Or(set.GuildID, new(models.ID)) }

func (set Set) filter(q bun.QueryBuilder) bun.QueryBuilder {
	if q = q.Where("application_id = ?", set.ApplicationID); set.GuildID == nil {
		return q.Where("guild_id IS NULL")
	}
	return q.Where("guild_id = ?", *set.GuildID)
}

// Draft is a command to register. Its ID, if any, only matters to Overwrite.
type Draft struct {
	ID models.ID `json:"id"`
	models.CommandDefinition
}

// Patch changes a command. A field that is given replaces the old one whole.
type Patch struct {
	Name                     models.Optional[string]                      `json:"name"`
	NameLocalizations        models.Optional[models.Translations]         `json:"name_localizations"`
	Description              models.Optional[string]                      `json:"description"`
	DescriptionLocalizations models.Optional[models.Translations]         `json:"description_localizations"`
	Options                  models.Optional[[]models.CommandOption]      `json:"options"`
	DefaultMemberPermissions models.Optional[*models.Permissions]         `json:"default_member_permissions"`
	DMPermission             models.Optional[*bool]                       `json:"dm_permission"`
	Contexts                 models.Optional[[]models.InteractionContext] `json:"contexts"`
	IntegrationTypes         models.Optional[[]int]                       `json:"integration_types"`
	NSFW                     models.Optional[bool]                        `json:"nsfw"`
}

// Apply returns the definition with the patch's changes, unchecked.
func (p Patch) Apply(d models.CommandDefinition) models.CommandDefinition {
	d.Name = cmp.Or(p.Name.Value, d.Name) // discordgo writes "" for a name that it leaves alone.
	p.NameLocalizations.Apply(&d.NameLocalizations)
	p.Description.Apply(&d.Description)
	p.DescriptionLocalizations.Apply(&d.DescriptionLocalizations)
	p.Options.Apply(&d.Options)
	p.DefaultMemberPermissions.Apply(&d.DefaultMemberPermissions)
	if p.DMPermission.Value != nil {
		d.DMPermission, d.Contexts = p.DMPermission.Value, nil
	}
	p.Contexts.Apply(&d.Contexts)
	p.IntegrationTypes.Apply(&d.IntegrationTypes)
	p.NSFW.Apply(&d.NSFW)
	return d
}

// authorize admits the agent itself and its owner, to a guild's set only while the agent is a member.
func (s *Service) authorize(ctx context.Context, actor account.Actor, set Set) error {
	agent, err := s.Accounts.Get(ctx, set.ApplicationID)
	switch {
	case errors.Is(err, account.ErrNotFound):
		return application.ErrNotYours
	case err != nil:
		return err
	case agent.ID != actor.ID && agent.OwnerID != actor.ID:
		return application.ErrNotYours
	case !agent.IsAgent():
		return errAgentsOnly
	case set.GuildID != nil:
		_, err = s.Access.Enter(ctx, account.Actor{Account: agent}, access.InGuild(*set.GuildID), 0)
	}
	return err
}

// List returns a set's commands, oldest first.
func (s *Service) List(ctx context.Context, actor account.Actor, set Set) ([]*models.Command, error) {
	if err := s.authorize(ctx, actor, set); err != nil {
		return nil, err
	}
	return load(ctx, s.DB, set)
}

func load(ctx context.Context, db bun.IDB, set Set) (commands []*models.Command, err error) {
	err = db.NewSelect().Model(&commands).ApplyQueryBuilder(set.filter).Order("id").Scan(ctx)
	return commands, err
}

// Get returns one of a set's commands.
func (s *Service) Get(ctx context.Context, actor account.Actor, set Set, id models.ID) (*models.Command, error) {
	if err := s.authorize(ctx, actor, set); err != nil {
		return nil, err
	}
	found := &models.Command{ID: id}
	err := s.DB.NewSelect().Model(found).WherePK().ApplyQueryBuilder(set.filter).Scan(ctx)
	return found, database.Missing(err, ErrNotFound)
}

// Create registers a command. One of the same name and type is replaced and keeps its id; isNew is then false.
func (s *Service) Create(
	ctx context.Context, actor account.Actor, set Set, definition models.CommandDefinition,
) (saved *models.Command, isNew bool, err error) {
	err = s.rewrite(ctx, actor, set, func(old commands) (commands, error) {
		var check fault.Check
		checked := checkDefinition(&check, "", definition)
		i := old.named(checked)
		if isNew = i < 0; isNew {
			i, old = len(old), append(old, nil)
		}
		saved = s.revise(set, old[i], checked)
		old[i] = saved
		return old, check.Err()
	})
	return saved, isNew, err
}

// Edit changes a command.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, set Set, id models.ID, patch Patch,
) (saved *models.Command, err error) {
	err = s.rewrite(ctx, actor, set, func(old commands) (commands, error) {
		i := old.withID(id)
		if i < 0 {
			return nil, ErrNotFound
		}
		var check fault.Check
		checked := checkDefinition(&check, "", patch.Apply(old[i].Definition))
		if other := old.named(checked); other >= 0 && other != i {
			return nil, ErrNameTaken
		}
		saved = s.revise(set, old[i], checked)
		old[i] = saved
		return old, check.Err()
	})
	return saved, err
}

// Delete removes a command, with its permissions.
func (s *Service) Delete(ctx context.Context, actor account.Actor, set Set, id models.ID) error {
	return s.rewrite(ctx, actor, set, func(old commands) (commands, error) {
		i := old.withID(id)
		if i < 0 {
			return nil, ErrNotFound
		}
		return slices.Delete(old, i, i+1), nil
	})
}

// Overwrite makes drafts the whole set, in one step. A command keeps its id, and so its permissions, if a draft has
// its name and type or else names its id.
func (s *Service) Overwrite(
	ctx context.Context, actor account.Actor, set Set, drafts []Draft,
) (saved []*models.Command, err error) {
	if len(drafts) > maxInSet {
		return nil, ErrTooMany
	}
	err = s.rewrite(ctx, actor, set, func(old commands) (commands, error) {
		var check fault.Check
		next, unmatched := make(commands, 0, len(drafts)), []int(nil)
		for i, draft := range drafts {
			path := strconv.Itoa(i) + "."
			checked := checkDefinition(&check, path, draft.CommandDefinition)
			if next.named(checked) >= 0 {
				check.Add(path+"name", "APPLICATION_COMMANDS_DUPLICATE_NAME", "Application command names must be unique")
			}
			previous := old.take(old.named(checked))
			if previous == nil {
				unmatched = append(unmatched, i)
			}
			next = append(next, s.revise(set, previous, checked))
		}
		for _, i := range unmatched {
			if renamed := old.take(old.withID(drafts[i].ID)); renamed != nil {
				next[i] = s.revise(set, renamed, next[i].Definition)
			}
		}
		saved = next
		return next, check.Err()
	})
	return saved, err
}
