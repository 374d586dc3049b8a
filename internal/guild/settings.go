package guild

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxDescription = 300
	maxPauseDays   = 1
)

var (
	// switchable lists the features that a manager can switch on and off.
	switchable = []string{
		models.CommunityFeature, models.InvitesDisabledFeature, models.PruneRequiresAdminFeature,
		"RAID_ALERTS_DISABLED",
	}
	afkTimeouts = []int{60, 300, 900, 1800, 3600}
	locales     = strings.Fields("ar bg cs da de el en-GB en-US es-419 es-ES fi fr he hi hr hu id it ja ko lt nl no pl " +
		"pt-BR ro ru sv-SE th tr uk vi zh-CN zh-TW")
)

// Patch changes a guild's settings.
type Patch struct {
	Name, Description, Locale                              models.Optional[string]
	Icon, Banner, Splash, DiscoverySplash                  Image
	VerificationLevel, DefaultNotifications, ContentFilter models.Optional[int]
	AFKTimeout, SystemChannelFlags                         models.Optional[int]
	ProgressBar                                            models.Optional[bool]
	// Features is the whole list. Those in it that cannot be switched are passed over.
	Features                           models.Optional[[]string]
	InvitesPausedUntil, DMsPausedUntil models.Optional[time.Time]

	AFKChannelID, SystemChannelID, RulesChannelID, UpdatesChannelID, SafetyChannelID models.Optional[models.ID]
	// OwnerID hands the guild to another member, which only its owner may do.
	OwnerID models.Optional[models.ID]
}

func (p *Patch) prepare() error {
	var check fault.Check
	checkText(&check, "name", &p.Name, 1, MaxName)
	checkText(&check, "description", &p.Description, 0, maxDescription)
	check.Range("verification_level", p.VerificationLevel.Value, 0, 4)
	check.Range("default_message_notifications", p.DefaultNotifications.Value, 0, 1)
	check.Range("explicit_content_filter", p.ContentFilter.Value, 0, 2)
	check.Range("system_channel_flags", p.SystemChannelFlags.Value, 0, math.MaxInt32)
	p.AFKTimeout.Value, p.Locale.Value = cmp.Or(p.AFKTimeout.Value, 300), cmp.Or(p.Locale.Value, "en-US")
	check.That(slices.Contains(afkTimeouts, p.AFKTimeout.Value), "afk_timeout", "Must be 60, 300, 900, 1800 or 3600.")
	check.That(slices.Contains(locales, p.Locale.Value), "preferred_locale", "Must be a locale such as en-US.")
	checkUntil(&check, "invites_disabled_until", &p.InvitesPausedUntil, maxPauseDays)
	checkUntil(&check, "dms_disabled_until", &p.DMsPausedUntil, maxPauseDays)
	if err := check.Err(); err != nil {
		return err
	}
	return fetchImages(&p.Icon, &p.Banner, &p.Splash, &p.DiscoverySplash)
}

// apply makes the changes that need no look at the guild's channels or members.
func (p *Patch) apply(g *models.Guild) {
	p.Name.Apply(&g.Name)
	p.Description.Apply(&g.Description)
	p.Locale.Apply(&g.Locale)
	p.Icon.asset.Apply(&g.Icon)
	p.Banner.asset.Apply(&g.Banner)
	p.Splash.asset.Apply(&g.Splash)
	p.DiscoverySplash.asset.Apply(&g.DiscoverySplash)
	p.VerificationLevel.Apply(&g.VerificationLevel)
	p.DefaultNotifications.Apply(&g.DefaultNotifications)
	p.ContentFilter.Apply(&g.ContentFilter)
	p.AFKTimeout.Apply(&g.AFKTimeout)
	p.SystemChannelFlags.Apply(&g.SystemChannelFlags)
	p.ProgressBar.Apply(&g.ProgressBar)
	p.InvitesPausedUntil.Apply(&g.InvitesPausedUntil)
	p.DMsPausedUntil.Apply(&g.DMsPausedUntil)
	if p.Features.Set {
		g.Features = slices.DeleteFunc(slices.Clone(g.Features), func(feature string) bool {
			return slices.Contains(switchable, feature) && !slices.Contains(p.Features.Value, feature)
		})
		for _, feature := range switchable {
			if slices.Contains(p.Features.Value, feature) && !g.Has(feature) {
				g.Features = append(g.Features, feature)
			}
		}
	}
}

func (p *Patch) applyChannels(scope *access.Scope, g *models.Guild) error {
	var check fault.Check
	for _, field := range []struct {
		path   string
		given  models.Optional[models.ID]
		target *models.ID
		voice  bool
	}{
		{"afk_channel_id", p.AFKChannelID, &g.AFKChannelID, true},
		{"system_channel_id", p.SystemChannelID, &g.SystemChannelID, false},
		{"rules_channel_id", p.RulesChannelID, &g.RulesChannelID, false},
		{"public_updates_channel_id", p.UpdatesChannelID, &g.UpdatesChannelID, false},
		{"safety_alerts_channel_id", p.SafetyChannelID, &g.SafetyChannelID, false},
	} {
		if id := field.given.Value; id != 0 {
			channel := scope.Guild.Channel(id)
			check.That(channel != nil && channel.Type.HoldsMessages() && channel.Type.IsVoice() == field.voice,
				field.path, "Must be a channel of this guild, and of the right type.")
		}
		field.given.Apply(field.target)
	}
	return check.Err()
}

// Edit changes a guild's settings, or its owner.
func (s *Service) Edit(
	ctx context.Context, actor account.Actor, place access.Place, patch Patch,
) (detail *Detail, err error) {
	err = s.prepared(ctx, actor, place, models.ManageGuild, patch.prepare, func(tx *events.Tx, scope *access.Scope) error {
		changed := new(*scope.Guild.Guild)
		patch.apply(changed)
		if err := patch.applyChannels(scope, changed); err != nil {
			return err
		}
		for _, feature := range []string{models.CommunityFeature, models.PruneRequiresAdminFeature} {
			if changed.Has(feature) != scope.Guild.Has(feature) && !scope.Can(models.Administrator) {
				return access.ErrMissingPermission
			}
		}
		if patch.OwnerID.Apply(&changed.OwnerID); changed.OwnerID != scope.Guild.OwnerID {
			if err := mayTransfer(ctx, tx, scope, changed.OwnerID); err != nil {
				return err
			}
		}
		detail, err = s.Save(ctx, tx, scope, changed)
		return err
	})
	return detail, err
}

func mayTransfer(ctx context.Context, tx *events.Tx, scope *access.Scope, heirID models.ID) error {
	switch {
	case !scope.Reigns():
		return access.ErrMissingPermission
	case heirID == 0:
		return fault.BadField("owner_id", "Must be the id of a member.")
	}
	if _, err := access.LoadMember(ctx, tx, scope.Guild.ID, heirID); err != nil {
		return err
	}
	return requireRoomToOwn(ctx, tx, heirID)
}

// Save stores, audits and announces a changed copy of the scope's guild. It needs the guild's lock, and checks nothing.
func (s *Service) Save(
	ctx context.Context, tx *events.Tx, scope *access.Scope, changed *models.Guild,
) (*Detail, error) {
	before := scope.Guild
	after := new(*before)
	after.Guild = changed
	detail, err := loadDetail(ctx, tx, after)
	changes := audit.Diff(loggedGuild(before.Guild), loggedGuild(changed))
	if err != nil || len(changes) == 0 {
		return detail, err
	}
	if _, err := tx.NewUpdate().Model(changed).WherePK().Exec(ctx); err != nil {
		return nil, err
	}
	Updated.Emit(tx, events.ToGuild(changed.ID), *detail)
	if changed.OwnerID != before.OwnerID {
		if err := s.shift(ctx, tx, Shift{Before: before, After: after}); err != nil {
			return nil, err
		}
	}
	entry := audit.Entry{Action: audit.GuildUpdate, TargetID: changed.ID, Changes: changes}
	return detail, audit.Record(ctx, tx, scope, entry)
}

// ForgetChannel announces that the guild's settings no longer name a channel that tx is deleting.
// The schema clears them when the channel goes.
func ForgetChannel(ctx context.Context, tx *events.Tx, guild *access.Guild, channel *models.Channel) error {
	g, named := new(*guild.Guild), false
	for _, id := range []*models.ID{
		&g.AFKChannelID, &g.SystemChannelID, &g.RulesChannelID, &g.UpdatesChannelID, &g.SafetyChannelID,
		&g.WidgetChannelID,
	} {
		if *id == channel.ID {
			*id, named = 0, true
		}
	}
	if !named {
		return nil
	}
	detail, err := loadDetail(ctx, tx, guild)
	detail.Guild.Guild = g
	Updated.Emit(tx, events.ToGuild(g.ID), *detail)
	return err
}
