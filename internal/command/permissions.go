package command

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const maxRules = 100

// PermissionsUpdated tells an agent that a guild changed who may use its commands.
var PermissionsUpdated = events.Define[models.CommandPermissions]("command.permissions_updated")

var (
	errNoPermissions = fault.New(fault.NotFound, "command_permissions_not_found", "That command has no permissions here.")
	errNoApplication = fault.New(fault.NotFound, "application_not_found", "That agent is not in this guild.")
)

// ListPermissions returns an application's rules in a guild, to the agent itself and to the guild's managers.
func (s *Service) ListPermissions(
	ctx context.Context, actor account.Actor, guildID, applicationID models.ID,
) (list []*models.CommandPermissions, err error) {
	need := models.ManageGuild
	if actor.ID == applicationID {
		need = 0
	}
	if _, err := s.Access.Enter(ctx, actor, access.InGuild(guildID), need); err != nil {
		return nil, err
	}
	err = s.DB.NewSelect().Model(&list).Where("guild_id = ? AND application_id = ?", guildID, applicationID).
		Order("id").Scan(ctx)
	return list, err
}

// Permissions returns the rules of one command, or with the application's id those for all its commands.
func (s *Service) Permissions(
	ctx context.Context, actor account.Actor, guildID, applicationID, id models.ID,
) (*models.CommandPermissions, error) {
	list, err := s.ListPermissions(ctx, actor, guildID, applicationID)
	if i := slices.IndexFunc(list, func(p *models.CommandPermissions) bool { return p.ID == id }); i >= 0 {
		return list[i], nil
	}
	return nil, cmp.Or(err, error(errNoPermissions))
}

// SetPermissions replaces those rules. It takes a person who manages the guild and its roles, and who may use the
// command.
func (s *Service) SetPermissions(
	ctx context.Context, actor account.Actor, guildID, applicationID, id models.ID, rules []models.CommandRule,
) (*models.CommandPermissions, error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	row := &models.CommandPermissions{GuildID: guildID, ID: id, ApplicationID: applicationID, Rules: shape.OrEmpty(rules)}
	if id != applicationID {
		row.CommandID = id
	}
	need := models.ManageGuild | models.ManageRoles
	place := access.InGuild(guildID)
	return row, s.Access.Change(ctx, actor, place, need, func(tx *events.Tx, scope *access.Scope) error {
		before, err := s.governed(ctx, scope, row)
		if err != nil {
			return err
		}
		if err := checkRules(scope.Guild, rules, before); err != nil {
			return err
		}
		if len(rules) == 0 {
			_, err = tx.NewDelete().Model(row).WherePK().Exec(ctx)
		} else {
			_, err = tx.NewInsert().Model(row).On("CONFLICT (guild_id, id) DO UPDATE").Set("rules = EXCLUDED.rules").Exec(ctx)
		}
		if err != nil {
			return err
		}
		PermissionsUpdated.Emit(tx, scope.Audience().Only(applicationID), *row)
		return audit.Record(ctx, tx, scope, audit.Entry{
			Action: audit.ApplicationCommandPermissionUpdate, TargetID: id, Changes: audit.Diff(byID(before), byID(rules)),
			Options: map[string]string{"application_id": applicationID.String()},
		})
	})
}

// governed checks that what row governs is in the guild and open to the actor, and returns its present rules.
func (s *Service) governed(
	ctx context.Context, scope *access.Scope, row *models.CommandPermissions,
) ([]models.CommandRule, error) {
	member, err := s.Access.Member(ctx, row.GuildID, row.ApplicationID)
	if errors.Is(err, access.ErrMemberNotFound) || err == nil && !member.Account.IsAgent() {
		return nil, errNoApplication
	} else if err != nil {
		return nil, err
	}
	command := &models.Command{ID: row.ID, ApplicationID: row.ApplicationID}
	if row.CommandID != 0 {
		err := s.offered(scope).Model(command).WherePK().Where("command.application_id = ?", row.ApplicationID).Scan(ctx)
		if err != nil {
			return nil, database.Missing(err, ErrNotFound)
		}
	}
	book, err := s.rules(ctx, scope.Guild, command)
	if err == nil && !admits(scope, command, book) {
		return nil, access.ErrMissingPermission
	}
	return book[row.ID], err
}

// checkRules lets a rule that is already there stay, although its role or channel has since been deleted.
func checkRules(guild *access.Guild, rules, before []models.CommandRule) error {
	var check fault.Check
	check.Count("permissions", len(rules), 0, maxRules)
	for i, rule := range rules[:min(len(rules), maxRules)] {
		path := "permissions." + strconv.Itoa(i)
		check.Range(path+".type", int(rule.Type), int(models.RoleRule), int(models.ChannelRule))
		known := rule.Type == models.UserRule && rule.ID != 0 ||
			rule.Type == models.RoleRule && guild.Role(rule.ID) != nil ||
			rule.Type == models.ChannelRule && (rule.ID == guild.ID-1 || guild.Channel(rule.ID) != nil)
		check.That(known || forID(before, rule.Type, rule.ID) != silent, path+".id",
			"The guild has no such role or channel.")
		check.That(forID(rules[:i], rule.Type, rule.ID) == silent, path+".id", "This id is listed twice.")
	}
	return check.Err()
}

// byID arranges rules as the audit log shows them.
func byID(rules []models.CommandRule) *map[string]models.CommandRule {
	keyed := map[string]models.CommandRule{}
	for _, rule := range rules {
		keyed[rule.ID.String()] = rule
	}
	return &keyed
}
