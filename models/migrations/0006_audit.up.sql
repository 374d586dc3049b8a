CREATE TABLE audit_entries (
    id bigint NOT NULL,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    actor_id bigint,
    action smallint NOT NULL,
    target_id bigint,
    reason text NOT NULL DEFAULT '',
    changes jsonb,
    options jsonb,
    PRIMARY KEY (guild_id, id)
);
