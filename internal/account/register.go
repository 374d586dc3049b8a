package account

import (
	"cmp"
	"context"
	"crypto/subtle"
	"encoding/hex"
	"net/mail"
	"strings"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/models"
)

const maxEmail = 254

// Errors about registering.
var (
	ErrEmailTaken     = fault.New(fault.Conflict, "email_taken", "That email address has an account.")
	ErrClosed         = fault.New(fault.Forbidden, "registration_closed", "This server takes no new accounts.")
	ErrInviteRequired = fault.New(fault.Forbidden, "invite_required", "Registering here needs an invite.")
	ErrBadSetupToken  = fault.New(fault.Forbidden, "invalid_setup_token", "The set-up link is wrong or has been used.")
)

// Registration is what a person gives to get an account.
type Registration struct {
	Email, Password, Handle, Name string
	// SetupToken makes the account the first admin.
	SetupToken string
	// InviteCode also joins the guild that it invites to.
	InviteCode string
}

// Register creates a person's account and logs them in.
func (s *Service) Register(ctx context.Context, in Registration) (*Session, error) {
	in.SetupToken, in.InviteCode = strings.TrimSpace(in.SetupToken), strings.TrimSpace(in.InviteCode)
	if err := s.mayRegister(in); err != nil {
		return nil, err
	}
	person, err := s.newPerson(ctx, in)
	if err != nil {
		return nil, err
	}
	person.IsAdmin = in.SetupToken != ""

	var session *Session
	err = s.Transact(ctx, func(tx *events.Tx) error {
		if person.IsAdmin {
			result, err := tx.ExecContext(ctx, "UPDATE instance SET set_up = true WHERE NOT set_up")
			if err := database.Changed(ErrBadSetupToken)(result, err); err != nil {
				return err
			}
		}
		if err := s.Insert(ctx, tx, person); err != nil {
			return err
		}
		if in.InviteCode != "" {
			if err := s.Admit(ctx, tx, person, in.InviteCode); err != nil {
				return err
			}
		}
		session, err = s.startSession(ctx, tx, person)
		return err
	})
	return session, err
}

func (s *Service) mayRegister(in Registration) error {
	switch {
	case in.SetupToken != "":
		if subtle.ConstantTimeCompare([]byte(in.SetupToken), []byte(s.setupToken())) != 1 {
			return ErrBadSetupToken
		}
	case s.Settings.Registration == configs.RegistrationClosed:
		return ErrClosed
	case s.Settings.Registration == configs.RegistrationInvite && in.InviteCode == "":
		return ErrInviteRequired
	}
	return nil
}

func (s *Service) newPerson(ctx context.Context, in Registration) (*models.Account, error) {
	person := &models.Account{ID: s.IDs.Next(), Type: models.Human, Email: normalEmail(in.Email)}
	person.Handle = NormalHandle(in.Handle)
	person.Name = cmp.Or(strings.TrimSpace(in.Name), person.Handle)

	var check fault.Check
	address, err := mail.ParseAddress(person.Email)
	check.That(err == nil && address.Address == person.Email && len(person.Email) <= maxEmail,
		"email", "Must be an email address.")
	checkPassword(&check, in.Password)
	CheckHandle(&check, person.Handle)
	check.Length("display_name", person.Name, 0, MaxName)
	if err := check.Err(); err != nil {
		return nil, err
	}
	person.PasswordHash, err = hashPassword(ctx, in.Password)
	return person, err
}

// PendingSetupToken returns the token that makes the first admin, or "" once it has been used.
func (s *Service) PendingSetupToken(ctx context.Context) (string, error) {
	var done bool
	if err := s.DB.NewRaw("SELECT set_up FROM instance").Scan(ctx, &done); err != nil || done {
		return "", err
	}
	return s.setupToken(), nil
}

// setupToken is derived, so that it is the same on every node and after a restart.
func (s *Service) setupToken() string {
	return cmp.Or(s.Settings.SetupToken, hex.EncodeToString(s.Keys.Derive("setup")[:16]))
}

func normalEmail(email string) string { return strings.ToLower(strings.TrimSpace(email)) }
