package guild

import (
	"context"
	"errors"
	"slices"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

// Errors about bots.
var (
	ErrBotNotFound         = fault.New(fault.NotFound, "application_not_found", "There is no such application.")
	ErrPrivateBot          = fault.New(fault.Forbidden, "bot_is_private", "Only its owner can add this bot.")
	ErrIntegrationNotFound = fault.New(fault.NotFound, "integration_not_found", "That bot is not in the guild.")
)

// Integration is an agent in a guild.
type Integration struct {
	GuildID models.ID
	Bot     *models.Account
	// AddedBy is nil for an agent that came by invite.
	AddedBy *models.Account
}

func (s *Service) bot(ctx context.Context, id models.ID) (*models.Account, error) {
	bot, err := s.Accounts.Get(ctx, id)
	if errors.Is(err, account.ErrNotFound) || err == nil && !bot.IsAgent() {
		return nil, ErrBotNotFound
	}
	return bot, err
}

// addableBot returns a bot that the actor may add to guilds. An agent can add none.
func (s *Service) addableBot(ctx context.Context, actor account.Actor, id models.ID) (*models.Account, error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	bot, err := s.bot(ctx, id)
	if err != nil || bot.OwnerID == actor.ID {
		return bot, err
	}
	public, err := s.IsPublicBot(ctx, id)
	if err == nil && !public {
		return nil, ErrPrivateBot
	}
	return bot, err
}

// BotOffer is what a person chooses from when they follow a bot's invite link.
type BotOffer struct {
	Bot *models.Account
	// Guilds are those that the person manages.
	Guilds []Membership
}

// OfferBot returns a bot with the guilds to which the actor could add it.
func (s *Service) OfferBot(ctx context.Context, actor account.Actor, botID models.ID) (*BotOffer, error) {
	bot, err := s.addableBot(ctx, actor, botID)
	if err != nil {
		return nil, err
	}
	mine, err := s.Mine(ctx, actor, Page{Limit: MaxPage})
	managed := slices.DeleteFunc(mine, func(m Membership) bool { return !m.Permissions.Has(models.ManageGuild) })
	return &BotOffer{Bot: bot, Guilds: managed}, err
}

// AuthorizeBot adds a bot to a guild that the actor manages, with a role of its own that holds permissions, all of
// which the actor must hold. With no permissions it gets no role. For a bot that is there already it sets them anew.
func (s *Service) AuthorizeBot(
	ctx context.Context, actor account.Actor, place access.Place, botID models.ID, permissions models.Permissions,
) (member *models.Member, err error) {
	bot, err := s.addableBot(ctx, actor, botID)
	if err != nil {
		return nil, err
	}
	permissions = permissions.Discord()
	need := models.ManageGuild | permissions
	err = s.Access.Change(ctx, actor, place, need, func(tx *events.Tx, scope *access.Scope) error {
		was, err := access.LoadMember(ctx, tx, scope.Guild.ID, botID)
		if err != nil && !errors.Is(err, access.ErrMemberNotFound) {
			return err
		}
		if role := managedRole(scope.Guild, botID); role != nil {
			member = was
			return s.regrantBot(ctx, tx, scope, role, permissions)
		}
		member = &models.Member{GuildID: scope.Guild.ID, AccountID: botID, Account: bot, AddedByID: actor.ID}
		if was != nil {
			member = new(*was)
		}
		if permissions != 0 {
			role := &models.Role{
				ID: tx.NextID(), GuildID: member.GuildID, Name: bot.Name, Permissions: permissions, BotID: botID,
			}
			if err := addRole(ctx, tx, scope, role); err != nil {
				return err
			}
			member.RoleIDs = append(slices.Clone(member.RoleIDs), role.ID)
		}
		if scope.Guild, err = access.LoadGuild(ctx, tx, member.GuildID); err != nil {
			return err
		} else if was != nil {
			return s.SaveMember(ctx, tx, scope, was, member)
		}
		return admitBot(ctx, tx, scope, member)
	})
	return member, err
}

func admitBot(ctx context.Context, tx *events.Tx, scope *access.Scope, member *models.Member) error {
	if err := addNewcomer(ctx, tx, member); err != nil {
		return err
	}
	BotAdded.Emit(tx, events.ToGuild(member.GuildID), Integration{member.GuildID, member.Account, scope.Actor.Account})
	return audit.Record(ctx, tx, scope, audit.Entry{Action: audit.BotAdd, TargetID: member.AccountID})
}

func (s *Service) regrantBot(
	ctx context.Context, tx *events.Tx, scope *access.Scope, role *models.Role, permissions models.Permissions,
) error {
	if err := scope.RequireAboveRole(role); err != nil {
		return err
	}
	changed := new(*role)
	changed.Permissions = role.Permissions.WithDiscord(permissions)
	return s.saveRole(ctx, tx, scope, role, changed)
}

func managedRole(guild *access.Guild, botID models.ID) *models.Role {
	if i := slices.IndexFunc(guild.Roles, func(role *models.Role) bool { return role.BotID == botID }); i >= 0 {
		return guild.Roles[i]
	}
	return nil
}

// maxIntegrations is how many Integrations lists, as on Discord.
const maxIntegrations = 50

// Integrations lists the agents in a guild.
func (s *Service) Integrations(ctx context.Context, actor account.Actor, place access.Place) ([]Integration, error) {
	scope, err := s.Access.Enter(ctx, actor, place, models.ManageGuild)
	if err != nil {
		return nil, err
	}
	var bots []*models.Member
	err = s.DB.NewSelect().Model(&bots).Relation("Account").
		Where("guild_id = ? AND account.type = ?", scope.Guild.ID, models.Agent).
		Order("account_id").Limit(maxIntegrations).Scan(ctx)
	if err != nil {
		return nil, err
	}
	integrations := make([]Integration, len(bots))
	for i, bot := range bots {
		if integrations[i] = (Integration{GuildID: bot.GuildID, Bot: bot.Account}); bot.AddedByID == 0 {
			continue
		}
		if adder, err := s.Accounts.Get(ctx, bot.AddedByID); err == nil {
			integrations[i].AddedBy = adder
		} else if !errors.Is(err, account.ErrNotFound) {
			return nil, err
		}
	}
	return integrations, nil
}

// RemoveIntegration takes an agent whom the actor outranks out of a guild.
func (s *Service) RemoveIntegration(
	ctx context.Context, actor account.Actor, place access.Place, botID models.ID,
) error {
	return s.Access.Change(ctx, actor, place, models.ManageGuild, func(tx *events.Tx, scope *access.Scope) error {
		member, err := access.LoadMember(ctx, tx, scope.Guild.ID, botID)
		if errors.Is(err, access.ErrMemberNotFound) || err == nil && !member.Account.IsAgent() {
			return ErrIntegrationNotFound
		} else if err != nil {
			return err
		}
		return s.expel(ctx, tx, scope, member, audit.IntegrationDelete)
	})
}
