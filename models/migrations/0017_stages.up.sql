CREATE TABLE scheduled_events (
    id bigint PRIMARY KEY,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    channel_id bigint REFERENCES channels ON DELETE CASCADE,
    creator_id bigint REFERENCES accounts ON DELETE SET NULL,
    stage_id bigint,
    name text NOT NULL,
    description text NOT NULL,
    location text NOT NULL,
    image text NOT NULL,
    venue smallint NOT NULL,
    status smallint NOT NULL,
    starts_at timestamptz NOT NULL,
    ends_at timestamptz,
    recurrence jsonb,
    exceptions jsonb,
    due_at timestamptz
);
CREATE INDEX scheduled_events_guild ON scheduled_events (guild_id, status);
CREATE INDEX scheduled_events_channel ON scheduled_events (channel_id) WHERE channel_id IS NOT NULL;
CREATE INDEX scheduled_events_due ON scheduled_events (due_at) WHERE due_at IS NOT NULL;

CREATE TABLE event_interests (
    event_id bigint NOT NULL REFERENCES scheduled_events ON DELETE CASCADE,
    account_id bigint NOT NULL,
    guild_id bigint NOT NULL,
    PRIMARY KEY (event_id, account_id),
    FOREIGN KEY (guild_id, account_id) REFERENCES members ON DELETE CASCADE
);
CREATE INDEX event_interests_member ON event_interests (guild_id, account_id);

CREATE TABLE stages (
    id bigint PRIMARY KEY,
    guild_id bigint NOT NULL,
    channel_id bigint NOT NULL CONSTRAINT stages_channel_key UNIQUE REFERENCES channels ON DELETE CASCADE,
    event_id bigint REFERENCES scheduled_events ON DELETE SET NULL,
    topic text NOT NULL,
    privacy smallint NOT NULL,
    closes_at timestamptz NOT NULL
);
CREATE INDEX stages_guild ON stages (guild_id);
