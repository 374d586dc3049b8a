-- An incoming webhook has a sealed token. A follower has a source channel instead.
CREATE TABLE channel_webhooks (
    id bigint PRIMARY KEY,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    channel_id bigint NOT NULL REFERENCES channels ON DELETE CASCADE,
    creator_id bigint REFERENCES accounts ON DELETE SET NULL,
    application_id bigint REFERENCES accounts ON DELETE SET NULL,
    source_id bigint REFERENCES channels ON DELETE CASCADE,
    name text NOT NULL,
    avatar text NOT NULL,
    sealed_token bytea
);
CREATE INDEX channel_webhooks_guild ON channel_webhooks (guild_id);
CREATE INDEX channel_webhooks_channel ON channel_webhooks (channel_id);
CREATE INDEX channel_webhooks_creator ON channel_webhooks (creator_id);
CREATE INDEX channel_webhooks_application ON channel_webhooks (application_id) WHERE application_id IS NOT NULL;
CREATE INDEX channel_webhooks_source ON channel_webhooks (source_id) WHERE source_id IS NOT NULL;

-- Where the copies of a published message are. No key points at messages, whose deletes must stay cheap.
CREATE TABLE crossposts (
    source_channel_id bigint NOT NULL REFERENCES channels ON DELETE CASCADE,
    source_id bigint NOT NULL,
    channel_id bigint NOT NULL REFERENCES channels ON DELETE CASCADE,
    message_id bigint NOT NULL,
    PRIMARY KEY (source_channel_id, source_id, message_id)
);
CREATE INDEX crossposts_channel ON crossposts (channel_id);
