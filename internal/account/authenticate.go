package account

import (
	"context"
	"crypto/sha256"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const maxTokenLength = 1024

// Authenticate finds who holds a token or session. It takes any spelling, after an optional "Bot" or "Bearer".
func (s *Service) Authenticate(ctx context.Context, token string) (Actor, error) {
	token = withoutScheme(token)
	if token == "" || len(token) > maxTokenLength {
		return Actor{}, fault.ErrUnauthenticated
	}
	credential, err := s.credentials.Get(sha256.Sum256([]byte(token)), func() (*models.Credential, []models.ID, error) {
		credential, err := s.findCredential(ctx, token)
		return credential, []models.ID{credential.AccountID}, err
	})
	switch {
	case err != nil:
		return Actor{}, err
	case !credential.ExpiresAt.IsZero() && time.Now().After(credential.ExpiresAt):
		return Actor{}, fault.ErrUnauthenticated
	case !credential.Account.SuspendedAt.IsZero():
		return Actor{}, ErrSuspended
	}
	return Actor{Account: credential.Account, CredentialID: credential.ID}, nil
}

func (s *Service) findCredential(ctx context.Context, token string) (*models.Credential, error) {
	secret := token
	if !s.validJWT(token) {
		secret = token[max(len(token)-secretLength, 0):]
	}
	hash := sha256.Sum256([]byte(secret))
	found := &models.Credential{}
	if err := s.DB.NewSelect().Model(found).Relation("Account").Where("hash = ?", hash[:]).Scan(ctx); err != nil {
		return found, database.Missing(err, fault.ErrUnauthenticated)
	}
	prefix := personalPrefix
	if found.Kind == models.AgentCredential {
		prefix = agentPrefix
	}
	if found.Kind != models.SessionCredential && token != prefix+secret && token != discordSpelling(found, secret) {
		return found, fault.ErrUnauthenticated
	}
	return found, nil
}

// withoutScheme strips every scheme, because some bots put "Bot " before a token to which their library adds it again.
func withoutScheme(token string) string {
	for {
		scheme, rest, found := strings.Cut(strings.TrimSpace(token), " ")
		if !found || !strings.EqualFold(scheme, "Bot") && !strings.EqualFold(scheme, "Bearer") {
			return strings.TrimSpace(token)
		}
		token = rest
	}
}
