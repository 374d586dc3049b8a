package models

import (
	"cmp"
	"time"
)

// AccountType tells people from agents.
type AccountType string

// The account types.
const (
	Human AccountType = "human"
	Agent AccountType = "agent"
)

// Account is a person or an agent. An agent's id is also its Discord user id and application id.
type Account struct {
	ID       ID `bun:",pk"`
	Type     AccountType
	Handle   string `bun:",nullzero"`
	Name     string
	Avatar   Asset
	Banner   Asset `json:",omitempty"`
	Bio      string
	Pronouns string
	Color    string

	Email        string `bun:",nullzero" json:"-"`
	PasswordHash string `json:"-"`
	IsAdmin      bool   `json:"-"`
	// OwnerID is the person who manages this agent.
	OwnerID     ID        `bun:",nullzero" json:"-"`
	SuspendedAt time.Time `bun:",nullzero" json:"-"`
	// SuspendedWithOwner marks a suspension that ends when the owner's does.
	SuspendedWithOwner bool `json:"-"`
}

// DisplayName returns the name to show, also for an account that has cleared its own.
func (a *Account) DisplayName() string { return cmp.Or(a.Name, a.Handle, string(a.Type)) }

// IsAgent reports whether the account is an agent.
func (a *Account) IsAgent() bool { return a.Type == Agent }

// CredentialKind says how a credential was issued.
type CredentialKind string

// The credential kinds.
const (
	SessionCredential  CredentialKind = "session"
	PersonalCredential CredentialKind = "personal"
	AgentCredential    CredentialKind = "agent"
)

// Credential is a way to act as an account. Only a hash of its secret is stored; deleting the row revokes it.
type Credential struct {
	ID        ID `bun:",pk"`
	AccountID ID
	Kind      CredentialKind
	Name      string
	Hash      []byte
	ExpiresAt time.Time `bun:",nullzero"`

	Account *Account `bun:"rel:belongs-to"`
}
