package delivery

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/uptrace/bun"

	"github.com/guildhall-chat/guildhall/internal/database"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/models"
)

const (
	secretPrefix = "kith_whsec_"
	secretLength = 40
	maxEvents    = 100
	maxEventName = 64
	// anyEndpoint is the cache subject that stands for every callback. No snowflake is this small.
	anyEndpoint models.ID = 1
)

// Endpoint is an agent's registered callback.
type Endpoint struct {
	bun.BaseModel `bun:"table:endpoints,alias:e"`

	AgentID models.ID `bun:",pk"`
	// URL is empty when there is no callback.
	URL string
	// Events is the allow-list: nil admits every event, and an empty list none.
	Events []string `bun:",array"`
}

// Change is an update to an agent's callback. An empty URL turns delivery off, and nil Events admits every event.
type Change struct {
	URL    models.Optional[string]
	Events models.Optional[[]string]
}

// Open gives an agent that tx is creating its callback, if any, and returns its first webhook secret.
func (s *Service) Open(ctx context.Context, tx *events.Tx, agentID models.ID, change Change) (string, error) {
	endpoint := &Endpoint{AgentID: agentID}
	if err := s.apply(endpoint, change); err != nil {
		return "", err
	}
	secret := newSecret()
	_, err := tx.NewInsert().Model(endpoint).Value("secret", "?", s.Keys.Seal(secret)).Exec(ctx)
	return secret, err
}

// Configure changes an agent's callback. Setting a URL mints a new secret, which it returns; otherwise it returns "".
// Pending deliveries follow the callback to its new URL, and are dropped when it is turned off.
func (s *Service) Configure(
	ctx context.Context, tx *events.Tx, agentID models.ID, change Change,
) (secret string, err error) {
	if !change.URL.Set && !change.Events.Set {
		return "", nil
	}
	if err := ensureEndpoint(ctx, tx, agentID); err != nil {
		return "", err
	}
	endpoint := &Endpoint{AgentID: agentID}
	if err := tx.NewSelect().Model(endpoint).WherePK().For("NO KEY UPDATE").Scan(ctx); err != nil {
		return "", err
	}
	oldURL := endpoint.URL
	if err := s.apply(endpoint, change); err != nil {
		return "", err
	}
	update := tx.NewUpdate().Model(endpoint).WherePK().Set("url = ?url, events = ?events")
	if change.URL.Set && endpoint.URL != "" {
		secret = newSecret()
		update.Set("secret = ?", s.Keys.Seal(secret))
	}
	if _, err := update.Exec(ctx); err != nil {
		return "", err
	}
	tx.Invalidate(agentID, anyEndpoint)
	if endpoint.URL == oldURL {
		return secret, nil
	}
	return secret, s.redirect(ctx, tx, endpoint)
}

func (s *Service) redirect(ctx context.Context, tx *events.Tx, endpoint *Endpoint) error {
	update := tx.NewUpdate().Table("deliveries").
		Where("agent_id = ? AND status = 'pending' AND url IS NULL", endpoint.AgentID)
	if endpoint.URL == "" {
		update.Set("status = 'dropped', last_error = ?, finished_at = now()", reasonNoCallback)
	} else {
		receiver := receiverOf(endpoint.URL)
		update.Set("receiver = ?, due_at = now(), signed_at = NULL, attempts = 0", receiver)
		tx.AfterCommit(func() { s.Receivers.Hint(receiver) })
	}
	_, err := update.Exec(ctx)
	return err
}

func (s *Service) apply(endpoint *Endpoint, change Change) error {
	if change.Events.Set {
		var check fault.Check
		check.Count("events", len(change.Events.Value), 0, maxEvents)
		endpoint.Events = slices.Clone(change.Events.Value)
		for i, name := range endpoint.Events {
			endpoint.Events[i] = strings.ToUpper(strings.TrimSpace(name))
			check.Length("events."+strconv.Itoa(i), endpoint.Events[i], 1, maxEventName)
		}
		if err := check.Err(); err != nil {
			return err
		}
	}
	if !change.URL.Set {
		return nil
	}
	if endpoint.URL = strings.TrimSpace(change.URL.Value); endpoint.URL == "" {
		return nil
	}
	return s.Outbound.Check(endpoint.URL)
}

// Endpoint returns an agent's callback, without its secret. It checks no permission.
func (s *Service) Endpoint(ctx context.Context, db bun.IDB, agentID models.ID) (*Endpoint, error) {
	endpoint := &Endpoint{AgentID: agentID}
	return endpoint, database.Missing(db.NewSelect().Model(endpoint).WherePK().Scan(ctx), nil)
}

// Admit checks a URL at which an account asks to be called apart from its registered callback.
func (s *Service) Admit(ctx context.Context, tx *events.Tx, accountID models.ID, url string) error {
	if err := s.Outbound.Check(url); err != nil {
		return err
	}
	return ensureEndpoint(ctx, tx, accountID)
}

func ensureEndpoint(ctx context.Context, tx *events.Tx, accountID models.ID) error {
	_, err := tx.ExecContext(ctx, "INSERT INTO endpoints (agent_id) VALUES (?) ON CONFLICT DO NOTHING", accountID)
	return err
}

func newSecret() string { return secretPrefix + seal.Random(secretLength) }
