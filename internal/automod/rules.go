// Package automod keeps each guild's auto moderation rules and applies them to what members write.
package automod

import (
	"context"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/message"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/models"
)

const cachedGuilds = 5_000

// ErrNotFound refuses an id that names none of the guild's rules.
var ErrNotFound = fault.New(fault.NotFound, "automod_rule_not_found", "There is no such auto moderation rule.")

// The events, which go to those who manage the guild.
var (
	RuleCreated = events.Define[models.AutomodRule]("automod.rule_created")
	RuleUpdated = events.Define[models.AutomodRule]("automod.rule_updated")
	RuleDeleted = events.Define[models.AutomodRule]("automod.rule_deleted")
	Executed    = events.Define[Execution]("automod.executed")
)

// Service manages and applies the rules.
type Service struct {
	*platform.Platform
	access   *access.Service
	messages *message.Service
	enabled  *cache.Cache[models.ID, []*rule]
}

// New returns the service.
func New(rules *access.Service, messages *message.Service) *Service {
	return &Service{
		Platform: rules.Platform, access: rules, messages: messages,
		enabled: cache.New[models.ID, []*rule](rules.Clock, cachedGuilds),
	}
}

func loadRules(ctx context.Context, db bun.IDB, guildID models.ID) (rules []*models.AutomodRule, err error) {
	err = db.NewSelect().Model(&rules).Where("guild_id = ?", guildID).Order("id").Scan(ctx)
	return rules, err
}

func loadRule(ctx context.Context, db bun.IDB, guildID, id models.ID) (*models.AutomodRule, error) {
	row := &models.AutomodRule{ID: id}
	err := db.NewSelect().Model(row).WherePK().Where("guild_id = ?", guildID).Scan(ctx)
	return row, database.Missing(err, ErrNotFound)
}

// List returns a guild's rules.
func (s *Service) List(ctx context.Context, actor account.Actor, place access.Place) ([]*models.AutomodRule, error) {
	scope, err := s.access.Enter(ctx, actor, place, models.ManageGuild)
	if err != nil {
		return nil, err
	}
	return loadRules(ctx, s.DB, scope.Guild.ID)
}

// Get returns one rule.
func (s *Service) Get(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID,
) (*models.AutomodRule, error) {
	scope, err := s.access.Enter(ctx, actor, place, models.ManageGuild)
	if err != nil {
		return nil, err
	}
	return loadRule(ctx, s.DB, scope.Guild.ID, id)
}

// Create adds a rule.
func (s *Service) Create(
	ctx context.Context, actor account.Actor, place access.Place, patch Patch,
) (row *models.AutomodRule, err error) {
	err = s.access.Change(ctx, actor, place, models.ManageGuild, func(tx *events.Tx, scope *access.Scope) error {
		row = &models.AutomodRule{ID: tx.NextID(), GuildID: scope.Guild.ID, CreatorID: actor.ID}
		if err := patch.apply(scope, &row.Settings); err != nil {
			return err
		}
		alike, err := loadRules(ctx, tx, row.GuildID)
		if err != nil {
			return err
		}
		trigger := row.Settings.Trigger
		alike = slices.DeleteFunc(alike, func(other *models.AutomodRule) bool {
			return other.Settings.Trigger != trigger
		})
		if len(alike) >= maxRules[trigger] {
			return fault.BadField("trigger_type", "A guild may have no more than %d of this type.", maxRules[trigger])
		}
		if _, err := tx.NewInsert().Model(row).Exec(ctx); err != nil {
			return err
		}
		RuleCreated.Emit(tx, managers(scope), *row)
		return record(ctx, tx, scope, audit.AutomodRuleCreate, row.ID, nil, &row.Settings)
	})
	return row, err
}

// Edit changes a rule, though not its trigger's type.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, place access.Place, id models.ID, patch Patch,
) (row *models.AutomodRule, err error) {
	err = s.access.Change(ctx, actor, place, models.ManageGuild, func(tx *events.Tx, scope *access.Scope) error {
		if row, err = loadRule(ctx, tx, scope.Guild.ID, id); err != nil {
			return err
		}
		before := row.Settings
		if err := patch.apply(scope, &row.Settings); err != nil {
			return err
		}
		if _, err := tx.NewUpdate().Model(row).WherePK().Exec(ctx); err != nil {
			return err
		}
		RuleUpdated.Emit(tx, managers(scope), *row)
		return record(ctx, tx, scope, audit.AutomodRuleUpdate, id, &before, &row.Settings)
	})
	return row, err
}

// Delete removes a rule.
func (s *Service) Delete(ctx context.Context, actor account.Actor, place access.Place, id models.ID) error {
	return s.access.Change(ctx, actor, place, models.ManageGuild, func(tx *events.Tx, scope *access.Scope) error {
		row, err := loadRule(ctx, tx, scope.Guild.ID, id)
		if err != nil {
			return err
		}
		if _, err := tx.NewDelete().Model(row).WherePK().Exec(ctx); err != nil {
			return err
		}
		RuleDeleted.Emit(tx, managers(scope), *row)
		return record(ctx, tx, scope, audit.AutomodRuleDelete, id, &row.Settings, nil)
	})
}

func managers(scope *access.Scope) events.Audience {
	return scope.Guild.Holders(models.ManageGuild, nil)
}

func record(
	ctx context.Context, tx *events.Tx, scope *access.Scope, action models.AuditAction, id models.ID,
	before, after *models.AutomodSettings,
) error {
	return audit.Record(ctx, tx, scope, audit.Entry{Action: action, TargetID: id, Changes: audit.Diff(before, after)})
}
