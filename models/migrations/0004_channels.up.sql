CREATE TABLE channels (
    id bigint PRIMARY KEY,
    guild_id bigint REFERENCES guilds ON DELETE CASCADE,
    parent_id bigint REFERENCES channels ON DELETE CASCADE,
    owner_id bigint,
    type smallint NOT NULL,
    name text NOT NULL DEFAULT '',
    topic text NOT NULL DEFAULT '',
    position integer NOT NULL DEFAULT 0,
    nsfw boolean NOT NULL DEFAULT false,
    slow_mode integer NOT NULL DEFAULT 0,
    flags integer NOT NULL DEFAULT 0,
    overwrites jsonb,

    bitrate integer NOT NULL DEFAULT 0,
    user_limit integer NOT NULL DEFAULT 0,
    region text NOT NULL DEFAULT '',
    video_quality smallint NOT NULL DEFAULT 0,

    default_auto_archive integer NOT NULL DEFAULT 0,
    thread_slow_mode integer NOT NULL DEFAULT 0,
    tags jsonb,
    default_reaction jsonb,
    sort_order smallint,
    layout smallint NOT NULL DEFAULT 0,
    tag_setting text NOT NULL DEFAULT '',

    archived boolean NOT NULL DEFAULT false,
    locked boolean NOT NULL DEFAULT false,
    invitable boolean NOT NULL DEFAULT false,
    auto_archive integer NOT NULL DEFAULT 0,
    started_at timestamptz,
    archive_changed_at timestamptz,
    applied_tags bigint[],
    message_count integer NOT NULL DEFAULT 0,
    total_sent integer NOT NULL DEFAULT 0,
    member_count integer NOT NULL DEFAULT 0,

    pair_key text UNIQUE,
    lane_account_id bigint,
    lane_identity_id bigint,
    icon text NOT NULL DEFAULT ''
);
CREATE INDEX channels_guild ON channels (guild_id, type) WHERE guild_id IS NOT NULL;
CREATE INDEX channels_parent ON channels (parent_id, id) WHERE parent_id IS NOT NULL;
CREATE INDEX channels_archived ON channels (parent_id, archive_changed_at) WHERE archived;
-- These two spare a guild's everyday reads from passing over its archived threads.
CREATE INDEX channels_listed ON channels (guild_id) WHERE type NOT IN (10, 11, 12);
CREATE INDEX channels_active_threads ON channels (guild_id) WHERE type IN (10, 11, 12) AND NOT archived;

CREATE TABLE participants (
    channel_id bigint NOT NULL REFERENCES channels ON DELETE CASCADE,
    account_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    joined_at timestamptz NOT NULL DEFAULT now(),
    closed_after bigint NOT NULL DEFAULT 0,
    PRIMARY KEY (channel_id, account_id)
);
CREATE INDEX participants_account ON participants (account_id);

ALTER TABLE invites ADD FOREIGN KEY (channel_id) REFERENCES channels ON DELETE CASCADE;
