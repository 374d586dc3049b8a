package account

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	agentPrefix    = "kith_agent_"
	personalPrefix = "kith_user_"
	secretLength   = 38

	maxPersonalTokens = 100
	maxTokenName      = 100
)

// ErrTooManyTokens refuses one more personal token.
var ErrTooManyTokens = fault.New(fault.Invalid, "too_many_tokens", "A person can have 100 tokens; delete one first.")

// Token is a new secret in both its spellings. Either works at every door.
type Token struct {
	*models.Credential
	Native, Discord string
}

// Revoked announces that credentials of an account stopped working, so that their sockets close.
var Revoked = events.Define[Revocation]("account.revoked")

// Revocation names the credentials; none means all of them.
type Revocation struct {
	AccountID     models.ID
	CredentialIDs []models.ID
}

// Disconnect closes every socket of an account that tx is suspending or deleting.
func Disconnect(tx *events.Tx, accountID models.ID) {
	tx.Invalidate(accountID)
	Revoked.Emit(tx, events.ToAccounts(accountID), Revocation{AccountID: accountID})
}

// IssueAgentToken gives an agent a new token and revokes its old one. It checks no permission.
func (s *Service) IssueAgentToken(ctx context.Context, tx *events.Tx, agentID models.ID) (*Token, error) {
	if _, err := Lock(ctx, tx, agentID); err != nil {
		return nil, err
	}
	if _, err := s.revoke(ctx, tx, agentID, models.AgentCredential, "true"); err != nil {
		return nil, err
	}
	return s.issue(ctx, tx, &models.Credential{AccountID: agentID, Kind: models.AgentCredential}, agentPrefix)
}

// CreateToken gives a person a token that lasts until it is deleted.
func (s *Service) CreateToken(ctx context.Context, actor Actor, name string) (token *Token, err error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	credential := &models.Credential{
		AccountID: actor.ID, Kind: models.PersonalCredential, Name: strings.TrimSpace(name),
	}
	var check fault.Check
	if check.Length("name", credential.Name, 1, maxTokenName); check.Err() != nil {
		return nil, check.Err()
	}
	err = s.Transact(ctx, func(tx *events.Tx) error {
		if _, err := Lock(ctx, tx, actor.ID); err != nil {
			return err
		}
		if held, err := personalTokens(ctx, tx, actor.ID); err != nil {
			return err
		} else if len(held) >= maxPersonalTokens {
			return ErrTooManyTokens
		}
		token, err = s.issue(ctx, tx, credential, personalPrefix)
		return err
	})
	return token, err
}

// Tokens lists a person's tokens, oldest first.
func (s *Service) Tokens(ctx context.Context, actor Actor) ([]*models.Credential, error) {
	if err := actor.RequireHuman(); err != nil {
		return nil, err
	}
	return personalTokens(ctx, s.DB, actor.ID)
}

func personalTokens(ctx context.Context, db bun.IDB, personID models.ID) (tokens []*models.Credential, err error) {
	err = db.NewSelect().Model(&tokens).
		Where("account_id = ? AND kind = ?", personID, models.PersonalCredential).Order("id").Scan(ctx)
	return tokens, err
}

// DeleteToken revokes one of a person's tokens.
func (s *Service) DeleteToken(ctx context.Context, actor Actor, id models.ID) error {
	if err := actor.RequireHuman(); err != nil {
		return err
	}
	return s.Transact(ctx, func(tx *events.Tx) error {
		n, err := s.revoke(ctx, tx, actor.ID, models.PersonalCredential, "id = ?", id)
		if err == nil && n == 0 {
			return fault.ErrNotFound
		}
		return err
	})
}

func (s *Service) issue(ctx context.Context, tx *events.Tx, c *models.Credential, prefix string) (*Token, error) {
	c.ID = s.IDs.Next()
	secret := seal.Random(secretLength)
	token := &Token{Credential: c, Native: prefix + secret, Discord: discordSpelling(c, secret)}
	return token, store(ctx, tx, c, secret)
}

// discordSpelling has Discord's three parts. Libraries read the account's id from the first and mask only the last.
func discordSpelling(c *models.Credential, secret string) string {
	issued := binary.BigEndian.AppendUint32(nil, uint32(c.ID.Time().Unix()))
	return base64.RawStdEncoding.EncodeToString([]byte(c.AccountID.String())) + "." +
		base64.RawURLEncoding.EncodeToString(issued) + "." + secret
}

func store(ctx context.Context, tx *events.Tx, c *models.Credential, secret string) error {
	hash := sha256.Sum256([]byte(secret))
	c.Hash = hash[:]
	_, err := tx.NewInsert().Model(c).Exec(ctx)
	return err
}

// revoke deletes the account's credentials of one kind that match a condition, and returns how many there were.
func (s *Service) revoke(
	ctx context.Context, tx *events.Tx, accountID models.ID, kind models.CredentialKind, condition string, args ...any,
) (int, error) {
	var ids []models.ID
	err := tx.NewDelete().Model((*models.Credential)(nil)).
		Where("account_id = ? AND kind = ?", accountID, kind).Where(condition, args...).Returning("id").Scan(ctx, &ids)
	if len(ids) > 0 {
		tx.Invalidate(accountID)
		Revoked.Emit(tx, events.ToAccounts(accountID), Revocation{AccountID: accountID, CredentialIDs: ids})
	}
	return len(ids), err
}
