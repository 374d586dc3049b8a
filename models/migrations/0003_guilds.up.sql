CREATE TABLE guilds (
    id bigint PRIMARY KEY,
    owner_id bigint NOT NULL REFERENCES accounts,
    name text NOT NULL,
    description text NOT NULL DEFAULT '',
    icon text NOT NULL DEFAULT ''
);
CREATE INDEX guilds_owner ON guilds (owner_id);

CREATE TABLE roles (
    id bigint PRIMARY KEY,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    name text NOT NULL,
    permissions bigint NOT NULL,
    position integer NOT NULL,
    color integer NOT NULL DEFAULT 0,
    hoist boolean NOT NULL DEFAULT false,
    mentionable boolean NOT NULL DEFAULT false
);
CREATE INDEX roles_guild ON roles (guild_id);

CREATE TABLE members (
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    account_id bigint NOT NULL REFERENCES accounts,
    nickname text NOT NULL DEFAULT '',
    role_ids bigint[] NOT NULL DEFAULT '{}',
    joined_at timestamptz NOT NULL,
    timeout_until timestamptz,
    PRIMARY KEY (guild_id, account_id)
);
CREATE INDEX members_account ON members (account_id, guild_id);

CREATE TABLE invites (
    code text PRIMARY KEY,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    channel_id bigint,
    inviter_id bigint REFERENCES accounts ON DELETE SET NULL,
    uses integer NOT NULL DEFAULT 0,
    max_uses integer NOT NULL DEFAULT 0,
    created_at timestamptz NOT NULL,
    expires_at timestamptz
);
CREATE INDEX invites_guild ON invites (guild_id);

CREATE TABLE emotes (
    id bigint PRIMARY KEY,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    name text NOT NULL,
    image text NOT NULL,
    creator_id bigint REFERENCES accounts ON DELETE SET NULL
);
CREATE INDEX emotes_guild ON emotes (guild_id);
