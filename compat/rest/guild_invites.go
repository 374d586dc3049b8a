package rest

import (
	"io"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/compat/wire"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

// Discord's defaults and limits for an invite are narrower than the service's.
const (
	secondsPerDay  = 24 * 60 * 60
	maxInviteAge   = 60 * secondsPerDay
	maxInviteUses  = 100
	maxTargetsFile = 256 << 10
	// targetsDone is the status of a finished job. Lists are stored within their request, so there is no other.
	targetsDone = 2
)

func (a *api) inviteRoutes(r *httpapi.Router) {
	httpapi.Handle(r, "POST /channels/:channel/invites", a.createInvite, httpapi.Uploads(maxTargetsFile))
	httpapi.Handle(r, "GET /channels/:channel/invites", a.listInvites)
	httpapi.Handle(r, "GET /guilds/:guild/invites", a.listInvites)
	httpapi.Handle(r, "GET /invites/:code", a.getInvite, httpapi.Public)
	httpapi.Handle(r, "POST /invites/:code", a.acceptInvite)
	httpapi.Handle(r, "DELETE /invites/:code", a.deleteInvite)
	httpapi.Raw(r, "GET /invites/:code/target-users", a.getInviteTargets)
	httpapi.Handle(r, "PUT /invites/:code/target-users", a.setInviteTargets, httpapi.Uploads(maxTargetsFile))
	httpapi.Handle(r, "GET /invites/:code/target-users/job-status", a.getInviteTargetsJob)
	httpapi.Handle(r, "GET /guilds/:guild/vanity-url", a.getVanity)
	httpapi.Handle(r, "PATCH /guilds/:guild/vanity-url", a.setVanity)
}

type inviteRequest struct {
	MaxAge     *int     `json:"max_age"`
	MaxUses    int      `json:"max_uses"`
	Temporary  bool     `json:"temporary"`
	Unique     bool     `json:"unique"`
	TargetType int      `json:"target_type"`
	RoleIDs    commaIDs `json:"role_ids"`
}

func (a *api) createInvite(c *httpapi.Call, in inviteRequest) (wire.Invite, error) {
	var check fault.Check
	draft := guild.InviteDraft{
		MaxAge: unlessNull(in.MaxAge).Or(secondsPerDay), MaxUses: in.MaxUses, Temporary: in.Temporary,
		Reuse:   !in.Unique,
		RoleIDs: in.RoleIDs, TargetIDs: readInviteTargets(c, &check),
	}
	check.Range("max_age", draft.MaxAge, 0, maxInviteAge)
	check.Range("max_uses", draft.MaxUses, 0, maxInviteUses)
	check.That(in.TargetType == 0, "target_type", "Invites to streams and activities are not supported.")
	if err := check.Err(); err != nil {
		return wire.Invite{}, err
	}
	return shape.One(a.wire(c).Invite)(a.Guilds.CreateInvite(c, c.Actor, place(c), draft))
}

// readInviteTargets reads an uploaded column of ids, whose first line may be a heading.
func readInviteTargets(c *httpapi.Call, check *fault.Check) (ids []models.ID) {
	if len(c.Files) == 0 {
		return nil
	}
	data, err := io.ReadAll(c.Files[0].Content)
	for i, line := range strings.Split(string(data), "\n") {
		text := strings.Trim(line, "\ufeff\", \t\r")
		if id, _ := models.ParseID(text); id != 0 {
			ids = append(ids, id)
		} else if text != "" && i > 0 {
			check.Add("target_users_file", fault.BadValue, "Line %d is not a user id.", i+1)
		}
	}
	check.That(err == nil && len(ids) > 0, "target_users_file", "Must list user ids, one on each line.")
	slices.Sort(ids)
	return slices.Compact(ids)
}

func (a *api) listInvites(c *httpapi.Call, _ httpapi.None) ([]wire.Invite, error) {
	return shape.Many(a.wire(c).Invite)(a.Guilds.Invites(c, c.Actor, place(c)))
}

func (a *api) getInvite(c *httpapi.Call, in countsQuery) (wire.Invite, error) {
	found, err := a.Guilds.PreviewInvite(c, c.Actor, c.Param("code"))
	if err != nil {
		return wire.Invite{}, err
	}
	invite := a.wire(c).Invite(found)
	invite.InviteMetadata = nil
	invite.GuildCounts, err = a.guildCounts(c, in.WithCounts, found.GuildID)
	return invite, err
}

// acceptInvite reads the invite first, since this use may be its last.
func (a *api) acceptInvite(c *httpapi.Call, _ httpapi.None) (wire.Invite, error) {
	invite, err := a.getInvite(c, countsQuery{})
	if err == nil {
		_, err = a.Guilds.Accept(c, c.Actor, c.Param("code"))
	}
	return invite, err
}

func (a *api) deleteInvite(c *httpapi.Call, _ httpapi.None) (wire.Invite, error) {
	return shape.One(a.wire(c).Invite)(a.Guilds.DeleteInvite(c, c.Actor, c.Param("code")))
}

func (a *api) getInviteTargets(c *httpapi.Call) error {
	invite, err := a.Guilds.InviteTargets(c, c.Actor, c.Param("code"))
	if err != nil {
		return err
	}
	lines := append([]string{"user_id"}, shape.List(invite.TargetIDs, models.ID.String)...)
	c.Writer.Header().Set("Content-Type", "text/csv")
	_, _ = io.WriteString(c.Writer, strings.Join(lines, "\n")+"\n") // A caller who has gone cannot be told.
	return nil
}

func (a *api) setInviteTargets(c *httpapi.Call, _ struct{}) (httpapi.None, error) {
	var check fault.Check
	ids := readInviteTargets(c, &check)
	if err := check.Err(); err != nil {
		return done(err)
	}
	return done(a.Guilds.SetInviteTargets(c, c.Actor, c.Param("code"), ids))
}

type inviteTargetsJob struct {
	Status       int       `json:"status"`
	Total        int       `json:"total_users"`
	Processed    int       `json:"processed_users"`
	CreatedAt    wire.Time `json:"created_at"`
	CompletedAt  wire.Time `json:"completed_at"`
	ErrorMessage wire.Null `json:"error_message"`
}

func (a *api) getInviteTargetsJob(c *httpapi.Call, _ httpapi.None) (inviteTargetsJob, error) {
	invite, err := a.Guilds.InviteTargets(c, c.Actor, c.Param("code"))
	if err != nil {
		return inviteTargetsJob{}, err
	}
	count, at := len(invite.TargetIDs), wire.Time(invite.TargetedAt)
	return inviteTargetsJob{targetsDone, count, count, at, at, nil}, nil
}

type vanityURL struct {
	Code *string `json:"code"`
	Uses int     `json:"uses"`
}

func renderVanity(invite *models.Invite) vanityURL {
	return vanityURL{shape.OrNull(invite.Code), invite.Uses}
}

func (a *api) getVanity(c *httpapi.Call, _ httpapi.None) (vanityURL, error) {
	return shape.One(renderVanity)(a.Guilds.Vanity(c, c.Actor, place(c)))
}

func (a *api) setVanity(c *httpapi.Call, in vanityURL) (vanityURL, error) {
	return shape.One(renderVanity)(a.Guilds.SetVanity(c, c.Actor, place(c), unlessNull(in.Code).Value))
}
