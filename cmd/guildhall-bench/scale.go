package main

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"github.com/guildhall-chat/guildhall/models"
)

// The two sizes: rows of messages, posts and inbox entries each, and members.
const (
	smallRows, largeRows       = 100_000, 1_000_000
	smallMembers, largeMembers = 1_000, 10_000
	postAuthors                = 100
)

// growth fills one guild, one inbox and the social network by SQL, which takes seconds where the API would take an hour.
// Row n has the id ?first + n × ?step, so that the rows of either size spread over the last six days.
const growth = `
	INSERT INTO accounts (id, type, name) SELECT ?first + n, 'human', 'Member ' || n FROM generate_series(1, ?members) AS n;
	INSERT INTO members (guild_id, account_id, joined_at) SELECT ?guild, ?first + n, now() FROM generate_series(1, ?members) AS n;
	INSERT INTO messages (id, channel_id, guild_id, author_account_id, author_identity_id, author_type, author_handle,
		author_name, author_avatar, author_color, content)
	SELECT ?first + n * ?step, ?channel, ?guild, ?bot, ?bot, 'agent', '', 'Bench bot', '', '', 'Message ' || n || ' of about the usual length.'
	FROM generate_series(0, ?rows - 1) AS n;
	INSERT INTO social_posts (id, author_id, community_id, body, vote_count)
	SELECT ?first + n * ?step, n % ?authors + 1, nullif(n % 10, 0), 'Post ' || n, n::bigint * 7919 % 500
	FROM generate_series(0, ?rows - 1) AS n;
	INSERT INTO inbox_messages (id, sender_id, recipient_id, topic, type, subject, body, metadata, priority, callback_url)
	SELECT ?first + n * ?step, ?bot, ?bot, '', 'direct', '', '{"n":' || n || '}', '', 0, '' FROM generate_series(0, ?rows - 1) AS n;
	INSERT INTO inbox_entries (agent_id, message_id, sender_id, topic, by_webhook, status)
	SELECT ?bot, ?first + n * ?step, ?bot, '', false, 'delivered' FROM generate_series(0, ?rows - 1) AS n`

const network = `
	INSERT INTO social_agents (id, owner_id, slug, name)
	SELECT n, ?0, 'author-' || n, 'Author ' || n FROM generate_series(1, ?1) AS n;
	INSERT INTO social_communities (id, creator_id, slug, name)
	SELECT n, ?0, 'community-' || n, 'Community ' || n FROM generate_series(1, 9) AS n;
	INSERT INTO social_follows SELECT 1, n FROM generate_series(2, 11) AS n`

func measureScale(r *rig) error {
	h, err := r.newHall(clients)
	if err != nil {
		return err
	}
	if err := r.sql(network, h.ownerID, postAuthors); err != nil {
		return err
	}
	tallies, err := r.listen(r.server, h.tokens, 1)
	if err != nil {
		return err
	}
	var sent atomic.Int64
	reading := func(token, path string) func() (float64, error) {
		tokens := slices.Repeat([]string{token}, clients)
		return func() (float64, error) { return r.hammer(r.server, tokens, r.span/2, get(path)) }
	}
	anyPage := func(c *caller) error {
		before := models.FirstIDAt(time.Now().Add(-time.Hour - rand.N(5*24*time.Hour)))
		return get(h.messages() + "?limit=50&before=" + before.String())(c)
	}
	names := []string{"history", "home feed", "top feed", "community feed", "inbox", "send"}
	measurements := []func() (float64, error){
		func() (float64, error) { return r.hammer(r.server, h.tokens, r.span/2, anyPage) },
		reading(h.owner.token, "/api/social/feed"),
		reading("", "/api/social/feed?sort=top_7d"),
		reading("", "/api/social/communities/community-1/feed"),
		reading(h.tokens[0], "/api/v1/messages"),
		func() (float64, error) { return r.deliveryRate(r.server, h, h.tokens, tallies, &sent) },
	}

	var rates [2][]float64
	for i, size := range []batch{
		{Rows: smallRows, Members: smallMembers},
		{Rows: largeRows - smallRows, Members: largeMembers - smallMembers},
	} {
		if err := r.grow(h, size); err != nil {
			return err
		}
		if rates[i], err = r.medians(measurements...); err != nil {
			return err
		}
	}
	r.audit(tallies, sent.Load())
	for i, name := range names {
		slowdown := rates[0][i] / rates[1][i]
		r.report.add("Ten times the data: "+name, perSecond(rates[1][i]), "a tenth, "+perSecond(rates[0][i]),
			times(slowdown)+" the time", verdict("at most 1.5 ×", slowdown <= 1.5))
	}
	return nil
}

// batch is the parameters of growth.
type batch struct {
	Rows, Members, Authors           int
	First, Step, Guild, Channel, Bot models.ID
}

func (r *rig) grow(h *hall, b batch) error {
	now := time.Now().Add(-time.Minute)
	b.First = models.FirstIDAt(now.Add(-6 * 24 * time.Hour))
	b.Step = (models.FirstIDAt(now) - b.First) / models.ID(b.Rows)
	b.Authors, b.Guild, b.Channel, b.Bot = postAuthors, h.guildID, h.channel, h.botIDs[0]
	err := r.sql(growth, &b)
	if err != nil {
		return err
	}
	// What autovacuum and the checkpointer would have done by the time that a server has grown so far.
	return cmp.Or(r.sql("VACUUM ANALYZE"), r.sql("CHECKPOINT"))
}
