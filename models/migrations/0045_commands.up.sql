-- Writers hold the application's account row, which keeps names unique within a scope and type.
CREATE TABLE commands (
    id bigint PRIMARY KEY,
    application_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    guild_id bigint REFERENCES guilds ON DELETE CASCADE,
    version bigint NOT NULL,
    definition jsonb NOT NULL
);
CREATE INDEX commands_application ON commands (application_id, guild_id);
CREATE INDEX commands_guild ON commands (guild_id) WHERE guild_id IS NOT NULL;

CREATE TABLE command_permissions (
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    id bigint NOT NULL,
    application_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    command_id bigint REFERENCES commands ON DELETE CASCADE,
    rules jsonb NOT NULL,
    PRIMARY KEY (guild_id, id)
);
CREATE INDEX command_permissions_application ON command_permissions (application_id);
CREATE INDEX command_permissions_command ON command_permissions (command_id);
