-- A rule outlives its creator's account.
CREATE TABLE automod_rules (
    id bigint PRIMARY KEY,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    creator_id bigint NOT NULL,
    settings jsonb NOT NULL
);
CREATE INDEX automod_rules_guild ON automod_rules (guild_id);
