package delivery

import (
	"context"
	"slices"

	"github.com/uptrace/bun/dialect/pgdialect"

	"github.com/guildhall-chat/guildhall/internal/cache"
	"github.com/guildhall-chat/guildhall/internal/events"
	"github.com/guildhall-chat/guildhall/models"
)

const cachedAudiences = 50_000

// Encoder calls send for each frame that an event is for an agent's webhook.
type Encoder = func(e *events.Event, agentID models.ID, send func(name string, frame func(seq int64) []byte))

// listener is an agent with a callback.
type listener struct {
	AgentID models.ID
	Events  []string    `bun:",array"`
	RoleIDs []models.ID `bun:",array"`
}

func (l *listener) wants(event string) bool {
	return l.Events == nil || slices.Contains(l.Events, event)
}

// audiences remembers who listens, and that nobody does.
type audiences struct {
	clock            *cache.Clock
	guilds, accounts *cache.Cache[models.ID, []listener]
}

func newAudiences(clock *cache.Clock) audiences {
	return audiences{
		clock:    clock,
		guilds:   cache.New[models.ID, []listener](clock, cachedAudiences),
		accounts: cache.New[models.ID, []listener](clock, cachedAudiences),
	}
}

// rosterOf is the cache subject for who is in a guild, and with which roles.
// A join leaves the guild's own subject alone.
func rosterOf(guildID models.ID) models.ID { return -guildID }

// follow outdates a guild's listeners when its roster changes. The relay calls it for the events that it is handling,
// and the feed for those that other nodes relayed.
func (a audiences) follow(batch []*events.Event) {
	for _, e := range batch {
		if e.Audience.Roster != nil && e.Audience.GuildID != 0 {
			a.clock.Invalidate(rosterOf(e.Audience.GuildID))
		}
	}
}

func (a audiences) inGuild(ctx context.Context, tx *events.Tx, id models.ID) ([]listener, error) {
	return a.guilds.Get(id, func() (found []listener, _ []models.ID, err error) {
		err = tx.NewRaw(`
			SELECT e.agent_id, e.events, m.role_ids FROM members m JOIN endpoints e ON e.agent_id = m.account_id
			WHERE m.guild_id = ? AND e.url <> ''`, id).Scan(ctx, &found)
		return found, []models.ID{rosterOf(id), anyEndpoint}, err
	})
}

// account returns one listener or none.
func (a audiences) account(ctx context.Context, tx *events.Tx, id models.ID) ([]listener, error) {
	return a.accounts.Get(id, func() (found []listener, _ []models.ID, err error) {
		err = tx.NewRaw("SELECT agent_id, events FROM endpoints WHERE agent_id = ? AND url <> ''", id).Scan(ctx, &found)
		return found, []models.ID{id}, err
	})
}

// of returns the listeners who may hear an event. Events outside guilds and conversations have none.
func (a audiences) of(ctx context.Context, tx *events.Tx, to *events.Audience) (hearing []listener, err error) {
	var named []models.ID
	switch {
	case to.GuildID != 0:
		members, err := a.inGuild(ctx, tx, to.GuildID)
		if err != nil {
			return nil, err
		}
		if to.Roster != nil && to.Roster.AccountID != 0 {
			named = []models.ID{to.Roster.AccountID} // They hear it even if they have just left.
		}
		for _, member := range members {
			if !slices.Contains(named, member.AgentID) && to.Admits(member.AgentID, member.RoleIDs) {
				hearing = append(hearing, member)
			}
		}
	case to.ChannelID != 0:
		named = to.Accounts
	}
	for _, id := range named {
		found, err := a.account(ctx, tx, id)
		if err != nil {
			return nil, err
		}
		hearing = append(hearing, found...)
	}
	return hearing, nil
}

// dispatch is a frame that awaits its sequence number.
type dispatch struct {
	event string
	frame func(seq int64) []byte
}

// Consume turns events into chat webhook deliveries, inside the relay's transaction.
func (s *Service) Consume(ctx context.Context, tx *events.Tx, batch []*events.Event, encode Encoder) error {
	s.audiences.follow(batch)
	owed := map[models.ID][]dispatch{}
	for _, e := range batch {
		listeners, err := s.audiences.of(ctx, tx, &e.Audience)
		if err != nil {
			return err
		}
		for _, l := range listeners {
			encode(e, l.AgentID, func(name string, frame func(int64) []byte) {
				if l.wants(name) {
					owed[l.AgentID] = append(owed[l.AgentID], dispatch{name, frame})
				}
			})
		}
	}
	if len(owed) == 0 {
		return nil
	}
	return s.enqueueWebhooks(ctx, tx, owed)
}

// enqueueWebhooks numbers each agent's frames. That also locks the endpoints and passes over those that are gone.
func (s *Service) enqueueWebhooks(ctx context.Context, tx *events.Tx, owed map[models.ID][]dispatch) error {
	var agents, counts []int64
	for agentID, dispatches := range owed {
		agents, counts = append(agents, int64(agentID)), append(counts, int64(len(dispatches)))
	}
	var endpoints []struct {
		AgentID  models.ID
		URL      string
		Previous int64
	}
	err := tx.NewRaw(`
		UPDATE endpoints e SET last_sequence = last_sequence + owed.frames
		FROM unnest(?::bigint[], ?::bigint[]) owed (agent_id, frames)
		WHERE e.agent_id = owed.agent_id AND e.url <> '' AND `+notSuspended+`
		RETURNING e.agent_id, e.url, last_sequence - owed.frames AS previous`,
		pgdialect.Array(agents), pgdialect.Array(counts)).Scan(ctx, &endpoints)
	if err != nil {
		return err
	}
	var rows []Delivery
	for _, endpoint := range endpoints {
		receiver := receiverOf(endpoint.URL)
		for i, d := range owed[endpoint.AgentID] {
			rows = append(rows, Delivery{
				AgentID: endpoint.AgentID, Kind: Webhook, Event: d.event, Receiver: receiver,
				Body: string(d.frame(endpoint.Previous + int64(i) + 1)),
			})
		}
	}
	return s.insert(ctx, tx, rows)
}
