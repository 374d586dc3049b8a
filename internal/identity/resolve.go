package identity

import (
	"context"
	"slices"
	"strings"

	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/models"
)

// Resolve picks the face for a message: the identity named, else the one whose proxy tag is the longest match, else
// the default. It returns the content without a tag that matched. The account's own id names its profile.
func (s *Service) Resolve(
	ctx context.Context, actor account.Actor, identityID models.ID, content string,
) (models.Author, string, error) {
	if identityID == actor.ID {
		return face(actor.Account, nil), content, nil
	}
	identities, err := s.of(ctx, actor.ID)
	if err != nil {
		return models.Author{}, "", err
	}
	var chosen *models.Identity
	if identityID == 0 {
		chosen, content = choose(identities, content)
	} else if chosen = byID(identities, identityID); chosen == nil {
		return models.Author{}, "", ErrNotOwned
	}
	return face(actor.Account, chosen), content, nil
}

func choose(identities []*models.Identity, content string) (chosen *models.Identity, text string) {
	text, longest := content, 0
	for _, identity := range identities {
		if identity.IsDefault && longest == 0 {
			chosen = identity
		}
		for _, tag := range identity.ProxyTags {
			length := len(tag.Prefix) + len(tag.Suffix)
			if inner := between(tag, content); inner != "" && length > longest {
				chosen, text, longest = identity, inner, length
			}
		}
	}
	return chosen, text
}

// between returns the text inside a tag, or "" if the tag does not match or holds nothing.
func between(tag models.ProxyTag, content string) string {
	inner, starts := strings.CutPrefix(content, tag.Prefix)
	inner, ends := strings.CutSuffix(inner, tag.Suffix)
	if !starts || !ends {
		return ""
	}
	return strings.TrimSpace(inner)
}

// face returns an account speaking as an identity, or with nil as its profile.
func face(holder *models.Account, identity *models.Identity) models.Author {
	author := holder.Author()
	author.Name = holder.DisplayName()
	if identity != nil {
		author.IdentityID, author.Name = identity.ID, identity.Name
		author.Avatar, author.Color = identity.Avatar, identity.Color
	}
	return author
}

func byID(identities []*models.Identity, id models.ID) *models.Identity {
	if i := slices.IndexFunc(identities, func(identity *models.Identity) bool { return identity.ID == id }); i >= 0 {
		return identities[i]
	}
	return nil
}
