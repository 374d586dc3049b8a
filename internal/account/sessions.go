package account

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/ratelimit"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	sessionTerm = 30 * 24 * time.Hour
	// maxSessions is how many a person keeps; one more log-in ends the oldest.
	maxSessions = 200
)

// ErrWrongLogin does not say which of the two was wrong.
var ErrWrongLogin = fault.New(fault.Unauthenticated, "invalid_credentials", "The email or password is wrong.")

// Session is a logged-in person.
type Session struct {
	Account   *models.Account
	JWT       string
	ExpiresAt time.Time
}

// LogIn starts a session.
func (s *Service) LogIn(ctx context.Context, email, password string) (*Session, error) {
	person := &models.Account{Email: normalEmail(email)}
	err := s.DB.NewSelect().Model(person).Where("email = ?", person.Email).Scan(ctx)
	if err := database.Missing(err, nil); err != nil {
		return nil, err
	}
	if err := s.verifyPassword(ctx, person, password); err != nil {
		return nil, err
	}
	if !person.SuspendedAt.IsZero() {
		return nil, ErrSuspended
	}
	var session *Session
	err = s.Transact(ctx, func(tx *events.Tx) error {
		// The lock orders this against a password change, which must end every session made with the old one.
		err := database.Changed(ErrWrongLogin)(tx.ExecContext(ctx,
			"SELECT 1 FROM accounts WHERE id = ? AND password_hash = ? FOR SHARE", person.ID, person.PasswordHash))
		if err == nil {
			session, err = s.startSession(ctx, tx, person)
		}
		return err
	})
	return session, err
}

// verifyPassword counts the attempt before making it, so that parallel guesses are throttled too.
func (s *Service) verifyPassword(ctx context.Context, person *models.Account, password string) error {
	sum := sha256.Sum256([]byte(person.Email))
	caller := hex.EncodeToString(sum[:16])
	if err := s.Limiter.Take(ctx, ratelimit.WrongPassword, caller).Err(); err != nil {
		return err
	}
	if matches, err := passwordMatches(ctx, person.PasswordHash, password); err != nil {
		return err
	} else if !matches {
		return ErrWrongLogin
	}
	s.Limiter.Forget(ctx, ratelimit.WrongPassword, caller)
	return nil
}

// LogOut ends the actor's session. A token is left alone.
func (s *Service) LogOut(ctx context.Context, actor Actor) error {
	return s.Transact(ctx, func(tx *events.Tx) error {
		_, err := s.revoke(ctx, tx, actor.ID, models.SessionCredential, "id = ?", actor.CredentialID)
		return err
	})
}

// ChangePassword ends all of a person's sessions and starts a new one.
func (s *Service) ChangePassword(ctx context.Context, actor Actor, current, next string) (*Session, error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	if err := s.verifyPassword(ctx, actor.Account, current); err != nil {
		return nil, err
	}
	if err := s.SetPassword(ctx, actor.ID, next); err != nil {
		return nil, err
	}
	return s.LogIn(ctx, actor.Email, next)
}

// SetPassword replaces a person's password and ends their sessions. It checks no permission.
func (s *Service) SetPassword(ctx context.Context, personID models.ID, password string) error {
	hash, err := newPasswordHash(ctx, password)
	if err != nil {
		return err
	}
	return s.Transact(ctx, func(tx *events.Tx) error {
		err := database.Changed(ErrNotFound)(tx.ExecContext(ctx,
			"UPDATE accounts SET password_hash = ? WHERE id = ? AND type = ?", hash, personID, models.Human))
		if err != nil {
			return err
		}
		tx.Invalidate(personID)
		_, err = s.revoke(ctx, tx, personID, models.SessionCredential, "true")
		return err
	})
}

func (s *Service) startSession(ctx context.Context, tx *events.Tx, person *models.Account) (*Session, error) {
	_, err := s.revoke(ctx, tx, person.ID, models.SessionCredential, `expires_at < now() OR id <= (
		SELECT id FROM credentials WHERE account_id = ? AND kind = 'session' ORDER BY id DESC OFFSET ? LIMIT 1)`,
		person.ID, maxSessions-1)
	if err != nil {
		return nil, err
	}
	credential := &models.Credential{
		ID: s.IDs.Next(), AccountID: person.ID, Kind: models.SessionCredential, ExpiresAt: time.Now().Add(sessionTerm),
	}
	signed, err := jwt.NewWithClaims(jwt.SigningMethodHS256, jwt.RegisteredClaims{
		ID:        credential.ID.String(),
		Subject:   person.ID.String(),
		IssuedAt:  jwt.NewNumericDate(time.Now()),
		ExpiresAt: jwt.NewNumericDate(credential.ExpiresAt),
	}).SignedString(s.Keys.Derive("session"))
	if err != nil {
		return nil, err
	}
	return &Session{Account: person, JWT: signed, ExpiresAt: credential.ExpiresAt}, store(ctx, tx, credential, signed)
}

func (s *Service) validJWT(token string) bool {
	_, err := jwt.Parse(token, func(*jwt.Token) (any, error) { return s.Keys.Derive("session"), nil },
		jwt.WithValidMethods([]string{jwt.SigningMethodHS256.Name}), jwt.WithExpirationRequired())
	return err == nil
}
