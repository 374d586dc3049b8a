package message

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/component"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxAllowedIDs = 100
	// maxLookups bounds the distinct ids, and the distinct names, that are resolved for one message.
	maxLookups = 200
)

// The kinds of AllowedMentions.Parse.
const (
	parseUsers    = "users"
	parseRoles    = "roles"
	parseEveryone = "everyone"
)

var (
	allMentions  = &AllowedMentions{Parse: []string{parseUsers, parseRoles, parseEveryone}, RepliedUser: true}
	userMentions = &AllowedMentions{Parse: []string{parseUsers}}
)

func (a *AllowedMentions) orDefault(sender Sender) *AllowedMentions {
	switch {
	case a != nil:
		return a
	case sender.WebhookID != 0:
		return userMentions
	}
	return allMentions
}

func (a *AllowedMentions) check(check *fault.Check) {
	if a == nil {
		return
	}
	check.Count("allowed_mentions.users", len(a.Users), 0, maxAllowedIDs)
	check.Count("allowed_mentions.roles", len(a.Roles), 0, maxAllowedIDs)
	for i, kind := range a.Parse {
		if !slices.Contains(allMentions.Parse, kind) {
			check.Add("allowed_mentions.parse."+strconv.Itoa(i), fault.BadChoice, "Must be users, roles or everyone.")
		} else if kind == parseUsers && len(a.Users) > 0 || kind == parseRoles && len(a.Roles) > 0 {
			check.Add("allowed_mentions", "MESSAGE_ALLOWED_MENTIONS_PARSE_EXCLUSIVE",
				`parse:["%[1]s"] and %[1]s: [ids...] are mutually exclusive.`, kind)
		}
	}
}

func (a *AllowedMentions) allows(kind string, listed []models.ID, id models.ID) bool {
	return slices.Contains(a.Parse, kind) || slices.Contains(listed, id)
}

// directory resolves the tokens of one message, and collects whom they notify.
type directory struct {
	// guild is nil in a conversation.
	guild    *access.Guild
	sender   Sender
	dialect  Dialect
	allowed  *AllowedMentions
	byID     map[models.ID]*models.Account
	byHandle map[string]*models.Account
	// barred is the emotes from elsewhere that the sender may not use here.
	barred []models.ID
	found  models.Mentions
}

// mention reads a message whose Content is as its sender typed it, and sets both spellings and its mentions.
func (s *Service) mention(
	ctx context.Context, room *access.Room, sender Sender, dialect Dialect, allowed *AllowedMentions, m *models.Message,
) error {
	typed, laidOut := m.Content, component.Text(m.Extra.Components)
	tokens, laidOutTokens := tokenize(typed), tokenize(laidOut)
	repliedTo := m.Extra.RepliedTo
	m.Extra.NativeContent, m.Extra.Mentions = "", models.Mentions{}
	if len(tokens)+len(laidOutTokens) == 0 && repliedTo == 0 {
		return nil
	}
	d := &directory{guild: room.Guild, sender: sender, dialect: dialect, allowed: allowed.orDefault(sender)}
	wanted := slices.Concat([]token{{kind: userByID, id: repliedTo}}, tokens, laidOutTokens)
	if err := s.lookUp(ctx, d, wanted); err != nil {
		return err
	}
	m.Content = respell(typed, tokens, d.toDiscord)
	respell(laidOut, laidOutTokens, d.toDiscord) // A layout has one spelling, but its mentions count.
	native := typed
	if dialect == Discord {
		native = respell(typed, tokens, d.toNative)
	}
	if native != m.Content {
		m.Extra.NativeContent = native
	}
	if answered := d.byID[repliedTo]; answered != nil {
		d.found.RepliedTo = repliedTo
		d.add(answered)
	}
	m.Extra.Mentions = d.found
	return nil
}

func (s *Service) lookUp(ctx context.Context, d *directory, tokens []token) (err error) {
	var ids []models.ID
	var handles []string
	external := d.sender.Permissions.Has(models.UseExternalEmojis)
	for _, t := range tokens {
		switch {
		case t.kind == userByID && t.id != 0:
			ids = collect(ids, t.id)
		case t.kind == byName && d.dialect == Native:
			handles = collect(handles, t.readings()...)
		case t.kind == emoteByID && !external && guildEmote(d.guild, t.id, "") == nil:
			d.barred = collect(d.barred, t.id)
		}
	}
	if d.byID, err = s.Accounts.ByIDs(ctx, ids); err != nil {
		return err
	}
	if d.byHandle, err = s.Accounts.ByHandles(ctx, handles); err != nil || len(d.barred) == 0 {
		return err
	}
	var own []models.ID
	err = s.DB.NewRaw("SELECT id FROM emotes WHERE application_id = ? AND id IN ?",
		d.sender.Author.AccountID, bun.Tuple(d.barred)).Scan(ctx, &own)
	d.barred = slices.DeleteFunc(d.barred, func(id models.ID) bool { return slices.Contains(own, id) })
	return err
}

// collect adds the items that are new, up to maxLookups.
func collect[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if len(list) < maxLookups && !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

// toDiscord notes whom a token notifies, and returns its Discord spelling if that differs.
func (d *directory) toDiscord(t token) string {
	switch t.kind {
	case userByID:
		d.user(d.byID[t.id])
	case roleByID:
		d.role(d.findRole(func(role *models.Role) bool { return role.ID == t.id }))
	case everyone:
		d.found.Everyone = d.sender.Permissions.Has(models.MentionEveryone) && d.allowed.allows(parseEveryone, nil, 0)
	case emoteByID:
		if slices.Contains(d.barred, t.id) {
			return ":" + t.name + ":"
		}
	case emoteByName:
		if emote := guildEmote(d.guild, 0, t.name); d.dialect == Native && emote != nil && mayUse(d.sender.Member, emote) {
			return emoteMarkup(emote)
		}
	case byName:
		if d.dialect == Native {
			return d.named(t)
		}
	}
	return ""
}

func (d *directory) named(t token) string {
	for _, name := range t.readings() {
		rest := t.name[len(name):]
		if user := d.byHandle[name]; user != nil {
			d.user(user)
			return "<@" + user.ID.String() + ">" + rest
		}
		if role := d.findRole(func(role *models.Role) bool { return strings.EqualFold(role.Name, name) }); role != nil {
			d.role(role)
			return "<@&" + role.ID.String() + ">" + rest
		}
	}
	return ""
}

// toNative leaves the id of an account that has no handle, since its name could be another's handle.
func (d *directory) toNative(t token) string {
	switch t.kind {
	case userByID:
		if user := d.byID[t.id]; user != nil && user.Handle != "" {
			return "@" + user.Handle
		}
	case roleByID:
		if role := d.findRole(func(role *models.Role) bool { return role.ID == t.id }); role != nil {
			return "@" + role.Name
		}
	case emoteByID:
		return ":" + t.name + ":"
	default:
	}
	return ""
}

// findRole leaves @everyone out.
func (d *directory) findRole(matches func(*models.Role) bool) *models.Role {
	if d.guild != nil {
		for _, role := range d.guild.Roles {
			if role.ID != d.guild.ID && matches(role) {
				return role
			}
		}
	}
	return nil
}

func (d *directory) user(user *models.Account) {
	if user != nil && d.allowed.allows(parseUsers, d.allowed.Users, user.ID) {
		d.add(user)
	}
}

func (d *directory) add(user *models.Account) {
	if !d.found.Names(user.ID) {
		d.found.Users = append(d.found.Users, user.Author())
	}
}

func (d *directory) role(role *models.Role) {
	if role != nil && (role.Mentionable || d.sender.Permissions.Has(models.MentionEveryone)) &&
		d.allowed.allows(parseRoles, d.allowed.Roles, role.ID) {
		d.found.RoleIDs = collect(d.found.RoleIDs, role.ID)
	}
}

// findMentioned adds what the event of a new message needs about those whom it mentions.
func (s *Service) findMentioned(ctx context.Context, posted *Posted) (err error) {
	if posted.MentionedMembers, err = members(ctx, s.DB, posted.GuildID, posted.Extra.Users); err != nil {
		return err
	}
	if len(posted.Extra.RoleIDs) == 0 || posted.Extra.Everyone {
		return nil
	}
	return s.DB.NewRaw("SELECT account_id FROM members WHERE guild_id = ? AND role_ids && ? ORDER BY account_id",
		posted.GuildID, pgdialect.Array(posted.Extra.RoleIDs)).Scan(ctx, &posted.RoleHolders)
}

// members returns the memberships, without accounts, of those among users who have one.
func members(ctx context.Context, db bun.IDB, guildID models.ID, users []models.Author) ([]*models.Member, error) {
	if guildID == 0 || len(users) == 0 {
		return nil, nil
	}
	var found []*models.Member
	ids := shape.List(users, func(user models.Author) models.ID { return user.AccountID })
	err := db.NewSelect().Model(&found).Where("guild_id = ? AND account_id IN ?", guildID, bun.Tuple(ids)).Scan(ctx)
	return found, err
}

// Ping is why a message notifies an account.
type Ping string

// The reasons, strongest first.
const (
	ReplyPing   Ping = "reply"
	MentionPing Ping = "mention"
	DirectPing  Ping = "dm"
)

// Pings returns why a new message notifies an account that can see it, or "".
func (p *Posted) Pings(accountID models.ID) Ping {
	_, holdsRole := slices.BinarySearch(p.RoleHolders, accountID)
	switch {
	case accountID == p.Author.AccountID || p.Type.IsSystem() || p.Flags.Has(models.SuppressNotifications):
		return ""
	case p.Extra.RepliedTo == accountID:
		return ReplyPing
	case p.Extra.Everyone || holdsRole || p.Extra.Names(accountID):
		return MentionPing
	case p.GuildID == 0:
		return DirectPing
	}
	return ""
}

// PingReasons returns the reasons that Pings may give, which for most messages is none.
func (p *Posted) PingReasons() (reasons []Ping) {
	if p.Extra.RepliedTo != 0 {
		reasons = append(reasons, ReplyPing)
	}
	if p.Extra.Everyone || len(p.Extra.Users)+len(p.RoleHolders) > 0 {
		reasons = append(reasons, MentionPing)
	}
	if p.GuildID == 0 {
		reasons = append(reasons, DirectPing)
	}
	return reasons
}
