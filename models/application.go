package models

// Application is what Discord's API knows of an agent besides its account. It has the agent's id.
type Application struct {
	ID ID `bun:",pk"`
	// SealedSeed is the seed of the Ed25519 key that signs interactions.
	SealedSeed []byte `json:"-"`
	// Public lets people other than the owner add the agent to their guilds by its invite link.
	Public      bool
	Description string
	Icon        Asset
	Cover       Asset
	Tags        []string `bun:",type:jsonb,nullzero"`
	// InteractionsURL, if set, gets interactions by POST in place of the gateway.
	InteractionsURL    string
	InstallURL         string
	Install            *InstallParams `bun:",type:jsonb,nullzero"`
	RoleConnectionsURL string
	RoleConnections    []RoleConnectionField `bun:",type:jsonb,nullzero"`
}

// InstallParams is what an application's invite link asks for by default.
type InstallParams struct {
	Scopes      []string    `json:"scopes"`
	Permissions Permissions `json:"permissions"`
}

// RoleConnectionField is one record of Discord's role-connection metadata.
type RoleConnectionField struct {
	Type                     int               `json:"type"`
	Key                      string            `json:"key"`
	Name                     string            `json:"name"`
	NameLocalizations        map[string]string `json:"name_localizations,omitempty"`
	Description              string            `json:"description"`
	DescriptionLocalizations map[string]string `json:"description_localizations,omitempty"`
}
