package identity

import (
	"context"
	"regexp"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	maxPronouns   = 40
	maxBio        = 500
	maxProfileBio = 1000
)

var colorPattern = regexp.MustCompile(`^(#[0-9a-fA-F]{6})?$`)

// Look is a change to the fields that a profile and an identity both have. An empty value clears its field.
type Look struct {
	Name, AvatarURL, Bio, Pronouns, Color models.Optional[string]
}

// LookRules has the limits of a Look, and the names under which a request carries its fields.
type LookRules struct {
	name, bio, pronouns, color string
	leastName, mostBio         int
}

// The rules for an identity, which a new agent's profile follows too, and for editing one's own profile.
var (
	IdentityRules = LookRules{"display_name", "bio", "pronouns", "color", 1, maxBio}
	ProfileRules  = LookRules{"system_name", "system_bio", "system_pronouns", "system_color", 0, maxProfileBio}
)

// checkLook tidies a look, adds its problems to those in check, and returns the avatar that it names.
func (s *Service) checkLook(
	ctx context.Context, check *fault.Check, look *Look, rules LookRules,
) (avatar models.Optional[models.Asset], err error) {
	if look.Name.Value = strings.TrimSpace(look.Name.Value); look.Name.Set {
		check.Length(rules.name, look.Name.Value, rules.leastName, account.MaxName)
	}
	check.Length(rules.bio, look.Bio.Value, 0, rules.mostBio)
	check.Length(rules.pronouns, look.Pronouns.Value, 0, maxPronouns)
	check.That(colorPattern.MatchString(look.Color.Value), rules.color, "Must be a colour such as #b48cff.")
	if err := check.Err(); err != nil || !look.AvatarURL.Set {
		return avatar, err
	}
	asset, err := s.media.Resolve(ctx, look.AvatarURL.Value)
	return models.Some(asset), err
}

func (l Look) apply(name, bio, pronouns, color *string) {
	l.Name.Apply(name)
	l.Bio.Apply(bio)
	l.Pronouns.Apply(pronouns)
	l.Color.Apply(color)
}
