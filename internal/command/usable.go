package command

import (
	"cmp"
	"context"
	"slices"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/models"
)

// Context returns the kind of room that a channel is.
func Context(channel *models.Channel) models.InteractionContext {
	switch channel.Type {
	case models.DMChannel:
		return models.AgentDMContext
	case models.GroupChannel:
		return models.GroupContext
	default:
		return models.GuildContext
	}
}

// Usable returns the commands that the actor may use in a room, oldest first.
func (s *Service) Usable(ctx context.Context, actor account.Actor, place access.Place) ([]*models.Command, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	var offered []*models.Command
	if err := s.offered(scope).Model(&offered).Order("command.id").Scan(ctx); err != nil {
		return nil, err
	}
	rules, err := s.rules(ctx, scope.Guild, offered...)
	return slices.DeleteFunc(offered, func(command *models.Command) bool { return !allowed(scope, command, rules) }), err
}

// Use returns a command that the scope's actor may use in its room.
func (s *Service) Use(ctx context.Context, scope *access.Scope, id models.ID) (*models.Command, error) {
	command := &models.Command{ID: id}
	if err := s.offered(scope).Model(command).WherePK().Scan(ctx); err != nil {
		return nil, database.Missing(err, ErrNotFound)
	}
	rules, err := s.rules(ctx, scope.Guild, command)
	if err == nil && !allowed(scope, command, rules) {
		return nil, access.ErrMissingPermission
	}
	return command, err
}

// offered selects the commands of the agents that are in the scope's guild or conversation.
func (s *Service) offered(scope *access.Scope) *bun.SelectQuery {
	q := s.DB.NewSelect().Join("JOIN accounts ON accounts.id = command.application_id AND accounts.suspended_at IS NULL")
	if scope.Guild == nil {
		return q.Where("command.guild_id IS NULL AND command.application_id IN ?", bun.Tuple(scope.Participants))
	}
	return q.Join("JOIN members ON members.account_id = command.application_id AND members.guild_id = ?", scope.Guild.ID).
		Where("command.guild_id IS NULL OR command.guild_id = ?", scope.Guild.ID)
}

// ruleBook holds a guild's rules by the id of their command or application.
type ruleBook map[models.ID][]models.CommandRule

func (s *Service) rules(ctx context.Context, guild *access.Guild, commands ...*models.Command) (ruleBook, error) {
	if guild == nil || len(commands) == 0 {
		return ruleBook{}, nil
	}
	var rows []models.CommandPermissions
	q := s.DB.NewSelect().Model(&rows).Where("guild_id = ?", guild.ID)
	if len(commands) == 1 {
		q.Where("id IN (?, ?)", commands[0].ID, commands[0].ApplicationID)
	}
	err := q.Scan(ctx)
	book := ruleBook{}
	for _, row := range rows {
		book[row.ID] = row.Rules
	}
	return book, err
}

func allowed(scope *access.Scope, command *models.Command, book ruleBook) bool {
	d := &command.Definition
	if scope.Guild == nil {
		return *d.DMPermission || slices.Contains(d.Contexts, Context(scope.Channel))
	}
	channel := cmp.Or(scope.Parent, scope.Channel)
	switch {
	case command.GuildID == 0 && d.Contexts != nil && !slices.Contains(d.Contexts, models.GuildContext),
		d.NSFW && !channel.NSFW, !scope.Channel.Type.HoldsMessages(), !scope.Can(needed(scope.Channel)):
		return false
	case scope.Can(models.Administrator):
		return true
	}
	inChannel := cmp.Or(forChannel(book[command.ID], channel), forChannel(book[command.ApplicationID], channel))
	return inChannel != denied && admits(scope, command, book)
}

// needed returns what using any command takes: one who may not write in a room may not have an agent do it for them.
func needed(channel *models.Channel) models.Permissions {
	switch {
	case !channel.Type.IsThread():
		return models.UseApplicationCommands | models.SendMessages
	case channel.Locked:
		return models.UseApplicationCommands | models.SendMessagesInThreads | models.ManageThreads
	}
	return models.UseApplicationCommands | models.SendMessagesInThreads
}

// admits decides by who the actor is. A command's own rules are final; its application's can only deny.
func admits(scope *access.Scope, command *models.Command, book ruleBook) bool {
	if scope.Can(models.Administrator) {
		return true
	}
	if own := forMember(book[command.ID], scope.Member); own != silent {
		return own == granted
	}
	need := command.Definition.DefaultMemberPermissions
	return forMember(book[command.ApplicationID], scope.Member) != denied &&
		(need == nil || *need != 0 && scope.Can(*need))
}

// verdict is what rules say. Among a member's roles the greater one wins.
type verdict int

const (
	silent verdict = iota
	denied
	granted
)

func forID(rules []models.CommandRule, kind models.CommandRuleType, id models.ID) verdict {
	i := slices.IndexFunc(rules, func(rule models.CommandRule) bool { return rule.Type == kind && rule.ID == id })
	switch {
	case i < 0:
		return silent
	case rules[i].Permission:
		return granted
	}
	return denied
}

func forChannel(rules []models.CommandRule, channel *models.Channel) verdict {
	return cmp.Or(forID(rules, models.ChannelRule, channel.ID), forID(rules, models.ChannelRule, channel.GuildID-1))
}

func forMember(rules []models.CommandRule, member *models.Member) verdict {
	byRole := silent
	for _, id := range member.RoleIDs {
		byRole = max(byRole, forID(rules, models.RoleRule, id))
	}
	return cmp.Or(forID(rules, models.UserRule, member.AccountID), byRole, forID(rules, models.RoleRule, member.GuildID))
}
