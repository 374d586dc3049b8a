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
CREATE INDEX audit_entries_action ON audit_entries (guild_id, action, id);
CREATE INDEX audit_entries_actor ON audit_entries (guild_id, actor_id, id);
CREATE INDEX audit_entries_target ON audit_entries (guild_id, target_id, id);
CREATE INDEX audit_entries_age ON audit_entries USING brin (id);
