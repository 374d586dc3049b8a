// Package welcome holds the rules for what greets a guild's newcomers: the welcome screen and onboarding.
package welcome

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/audit"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/platform"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	// ScreenFeature marks a guild whose welcome screen is switched on.
	ScreenFeature = "WELCOME_SCREEN_ENABLED"

	maxScreenText     = 140
	maxScreenChannels = 5
	maxChannelText    = 50
	maxEmojiName      = 100
)

// ErrNoScreen answers for a guild that has never had a welcome screen.
var ErrNoScreen = fault.New(fault.NotFound, "welcome_screen_not_found", "Unknown Guild Welcome Screen")

// Service manages welcome screens and onboarding.
type Service struct {
	*platform.Platform
	Access *access.Service
	Guilds *guild.Service
}

// load leaves out the channels and roles that have since been deleted, and the screen's channels since hidden.
func load(ctx context.Context, db bun.IDB, g *access.Guild) (*models.Welcome, error) {
	row := &models.Welcome{GuildID: g.ID}
	if err := database.Missing(db.NewSelect().Model(row).WherePK().Scan(ctx), nil); err != nil {
		return nil, err
	}
	if screen := row.Screen; screen != nil {
		screen.Channels = slices.DeleteFunc(screen.Channels, func(c models.WelcomeChannel) bool {
			return !g.IsOpen(g.Channel(c.ChannelID))
		})
	}
	row.Onboarding = cmp.Or(row.Onboarding, &models.Onboarding{Prompts: []models.Prompt{}})
	prune(g, row.Onboarding)
	return row, nil
}

// store saves a changed row, and makes a feature of the guild agree with it.
func (s *Service) store(
	ctx context.Context, tx *events.Tx, scope *access.Scope, row *models.Welcome, feature string, enabled bool,
) error {
	_, err := tx.NewInsert().Model(row).
		On("CONFLICT (guild_id) DO UPDATE SET screen = EXCLUDED.screen, onboarding = EXCLUDED.onboarding").Exec(ctx)
	if err != nil || scope.Guild.Has(feature) == enabled {
		return err
	}
	changed := new(*scope.Guild.Guild)
	changed.Features = slices.DeleteFunc(slices.Clone(changed.Features), func(f string) bool { return f == feature })
	if enabled {
		changed.Features = append(changed.Features, feature)
	}
	_, err = s.Guilds.Save(ctx, tx, scope, changed)
	return err
}

// Screen returns the welcome screen. One that is switched off is for managers alone.
func (s *Service) Screen(ctx context.Context, actor account.Actor, place access.Place) (*models.WelcomeScreen, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return nil, err
	}
	row, err := load(ctx, s.DB, scope.Guild)
	switch {
	case err != nil:
		return nil, err
	case row.Screen == nil:
		return nil, ErrNoScreen
	case !scope.Guild.Has(ScreenFeature) && !scope.Can(models.ManageGuild):
		return nil, access.ErrMissingPermission
	}
	return row.Screen, nil
}

// Greeting is a welcome screen that is switched on, with its guild. Screen is nil if there is none.
type Greeting struct {
	Guild  *access.Guild
	Screen *models.WelcomeScreen
}

// Greeting returns what a new member is shown.
func (s *Service) Greeting(ctx context.Context, actor account.Actor, place access.Place) (Greeting, error) {
	scope, err := s.Access.Enter(ctx, actor, place, 0)
	if err != nil {
		return Greeting{}, err
	} else if !scope.Guild.Has(ScreenFeature) {
		return Greeting{Guild: scope.Guild}, nil
	}
	row, err := load(ctx, s.DB, scope.Guild)
	if err != nil {
		return Greeting{}, err
	}
	return Greeting{scope.Guild, row.Screen}, nil
}

// ScreenPatch changes a welcome screen. It has Discord's field names.
type ScreenPatch struct {
	Enabled     *bool                                    `json:"enabled"`
	Description models.Optional[string]                  `json:"description"`
	Channels    models.Optional[[]models.WelcomeChannel] `json:"welcome_channels"`
}

func (p *ScreenPatch) check(g *access.Guild) error {
	var check fault.Check
	check.Length("description", p.Description.Value, 0, maxScreenText)
	check.Count("welcome_channels", len(p.Channels.Value), 0, maxScreenChannels)
	for i, c := range p.Channels.Value {
		path := "welcome_channels." + strconv.Itoa(i)
		check.That(g.IsOpen(g.Channel(c.ChannelID)), path+".channel_id", notOpen)
		check.Length(path+".description", c.Description, 1, maxChannelText)
		emoji := checkEmoji(&check, path, g, c.EmojiID, c.EmojiName)
		p.Channels.Value[i].EmojiName = emoji.Name
	}
	return check.Err()
}

const notOpen = "Must be a channel of this guild that everyone can see."

func checkEmoji(check *fault.Check, path string, g *access.Guild, id models.ID, name *string) models.PromptEmoji {
	for _, emote := range g.Emotes {
		if emote.ID == id {
			return models.PromptEmoji{ID: id, Name: &emote.Name, Animated: emote.Image.Animated()}
		}
	}
	text := *cmp.Or(name, new(""))
	check.That(id == 0, path+".emoji_id", "Must be an emoji of this guild.")
	check.Length(path+".emoji_name", text, 0, maxEmojiName)
	return models.PromptEmoji{Name: shape.OrNull(text)}
}

// EditScreen changes the welcome screen.
func (s *Service) EditScreen(
	ctx context.Context, actor account.Actor, place access.Place, patch ScreenPatch,
) (screen *models.WelcomeScreen, err error) {
	err = s.Access.Change(ctx, actor, place, models.ManageGuild, func(tx *events.Tx, scope *access.Scope) error {
		row, err := load(ctx, tx, scope.Guild)
		if err := cmp.Or(err, patch.check(scope.Guild)); err != nil {
			return err
		}
		before := row.Screen
		screen = new(*cmp.Or(before, &models.WelcomeScreen{}))
		screen.Channels = shape.OrEmpty(patch.Channels.Or(screen.Channels))
		if row.Screen = screen; patch.Description.Set {
			screen.Description = shape.OrNull(patch.Description.Value)
		}
		enabled := *cmp.Or(patch.Enabled, new(scope.Guild.Has(ScreenFeature)))
		if err := s.store(ctx, tx, scope, row, ScreenFeature, enabled); err != nil {
			return err
		}
		// Discord has no action for this, and a key such as "description" would read as the guild's own.
		type logged struct {
			Screen *models.WelcomeScreen `json:"welcome_screen"`
		}
		return audit.RecordChanges(ctx, tx, scope, audit.GuildUpdate, audit.Diff(&logged{before}, &logged{screen}))
	})
	return screen, err
}
