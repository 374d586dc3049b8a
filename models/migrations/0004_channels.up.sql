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
    overwrites jsonb
);
CREATE INDEX channels_guild ON channels (guild_id, type) WHERE guild_id IS NOT NULL;
CREATE INDEX channels_parent ON channels (parent_id) WHERE parent_id IS NOT NULL;

CREATE TABLE participants (
    channel_id bigint NOT NULL REFERENCES channels ON DELETE CASCADE,
    account_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    PRIMARY KEY (channel_id, account_id)
);
CREATE INDEX participants_account ON participants (account_id);

ALTER TABLE invites ADD FOREIGN KEY (channel_id) REFERENCES channels ON DELETE CASCADE;
