package models

// Identity is a face that an account can speak as, besides its profile.
type Identity struct {
	ID        ID `bun:",pk"`
	AccountID ID
	Type      AccountType
	Name      string
	Avatar    Asset
	Bio       string
	Pronouns  string
	Color     string
	ProxyTags []ProxyTag `bun:",type:jsonb,nullzero"`
	// IsDefault is true of one identity at most. With none, the profile is the default.
	IsDefault bool
}

// ProxyTag picks an identity for a message that starts with Prefix and ends with Suffix.
type ProxyTag struct {
	Prefix string `json:"prefix"`
	Suffix string `json:"suffix"`
}
