package rest

import (
	"cmp"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxPurgeDays     = 7
	defaultPruneDays = 7
)

func (a *api) moderationRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "GET /guilds/:guild/bans", a.listBans)
	httpapi.Handle(r, "GET /guilds/:guild/bans/:user", a.getBan)
	httpapi.Handle(r, "PUT /guilds/:guild/bans/:user", a.banMember)
	httpapi.Handle(r, "DELETE /guilds/:guild/bans/:user", a.unbanMember)
	httpapi.Handle(r, "POST /guilds/:guild/bulk-ban", a.bulkBan)
	httpapi.Handle(r, "GET /guilds/:guild/prune", a.countPrunable)
	httpapi.Handle(r, "POST /guilds/:guild/prune", a.pruneMembers)
	httpapi.Handle(r, "GET /guilds/:guild/audit-logs", a.readAuditLog)
	httpapi.Handle(r, "GET /guilds/:guild/integrations", a.listIntegrations)
	httpapi.Handle(r, "DELETE /guilds/:guild/integrations/:bot", a.removeIntegration)
}

func (a *api) listBans(c *httpapi.Call, in guildPageQuery) ([]wire.Ban, error) {
	return shape.Many(a.wire(c).Ban)(a.Guilds.Bans(c, c.Actor, place(c), in.page(guild.MaxPage)))
}

func (a *api) getBan(c *httpapi.Call, _ httpapi.None) (wire.Ban, error) {
	return shape.One(a.wire(c).Ban)(a.Guilds.BanOf(c, c.Actor, place(c), c.ID("user")))
}

type banRequest struct {
	Seconds int    `json:"delete_message_seconds"`
	Days    int    `json:"delete_message_days"`
	Reason  string `json:"reason"`
}

// banMember reads the query too, which is where discordgo and discord.py put these fields.
func (a *api) banMember(c *httpapi.Call, in banRequest) (httpapi.None, error) {
	if err := c.Query(&in); err != nil {
		return done(err)
	}
	var check fault.Check
	if check.Range("delete_message_days", in.Days, 0, maxPurgeDays); check.Err() != nil {
		return done(check.Err())
	}
	c.Actor.Reason = cmp.Or(c.Actor.Reason, in.Reason)
	return done(a.Guilds.Ban(c, c.Actor, place(c), c.ID("user"), cmp.Or(in.Seconds, in.Days*secondsPerDay)))
}

func (a *api) unbanMember(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Guilds.Unban(c, c.Actor, place(c), c.ID("user")))
}

type bulkBanRequest struct {
	UserIDs []models.ID `json:"user_ids"`
	Seconds int         `json:"delete_message_seconds"`
}

type bulkBanReply struct {
	Banned []models.ID `json:"banned_users"`
	Failed []models.ID `json:"failed_users"`
}

func (a *api) bulkBan(c *httpapi.Call, in bulkBanRequest) (bulkBanReply, error) {
	result, err := a.Guilds.BulkBan(c, c.Actor, place(c), in.UserIDs, in.Seconds)
	return bulkBanReply{result.Banned, shape.OrEmpty(result.Failed)}, err
}

// commaIDs is a list of ids that may also come as one string with commas.
type commaIDs []models.ID

// UnmarshalJSON implements json.Unmarshaler.
func (ids *commaIDs) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) == nil {
		data, _ = json.Marshal(strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }))
	}
	return json.Unmarshal(data, (*[]models.ID)(ids))
}

type pruneQuery struct {
	Days *int `json:"days"`
	// Roles may repeat its key as well.
	Roles []string `json:"include_roles"`
}

type pruneRequest struct {
	Days *int `json:"days"`
	// Counted is a boolean, or from discord.py its name as a string.
	Counted json.RawMessage `json:"compute_prune_count"`
	Roles   commaIDs        `json:"include_roles"`
	Reason  string          `json:"reason"`
}

type pruneReply struct {
	Pruned *int `json:"pruned"`
}

func (a *api) countPrunable(c *httpapi.Call, in pruneQuery) (pruneReply, error) {
	var roles commaIDs
	if roles.UnmarshalJSON(strconv.AppendQuote(nil, strings.Join(in.Roles, ","))) != nil {
		return pruneReply{}, fault.BadField("include_roles", "Must be snowflake ids.")
	}
	query := guild.PruneQuery{Days: unlessNull(in.Days).Or(defaultPruneDays), RoleIDs: roles}
	count, err := a.Guilds.CountPrunable(c, c.Actor, place(c), query)
	return pruneReply{&count}, err
}

func (a *api) pruneMembers(c *httpapi.Call, in pruneRequest) (pruneReply, error) {
	c.Actor.Reason = cmp.Or(c.Actor.Reason, in.Reason)
	query := guild.PruneQuery{Days: unlessNull(in.Days).Or(defaultPruneDays), RoleIDs: in.Roles}
	count, err := a.Guilds.Prune(c, c.Actor, place(c), query)
	if strings.Trim(string(in.Counted), `"`) == "false" {
		return pruneReply{}, err
	}
	return pruneReply{&count}, err
}

func (a *api) listIntegrations(c *httpapi.Call, _ httpapi.None) ([]wire.Integration, error) {
	return shape.Many(a.wire(c).Integration)(a.Guilds.Integrations(c, c.Actor, place(c)))
}

func (a *api) removeIntegration(c *httpapi.Call, _ httpapi.None) (httpapi.None, error) {
	return done(a.Guilds.RemoveIntegration(c, c.Actor, place(c), c.ID("bot")))
}
