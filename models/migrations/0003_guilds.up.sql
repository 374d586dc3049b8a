CREATE TABLE guilds (
    id bigint PRIMARY KEY,
    owner_id bigint NOT NULL REFERENCES accounts,
    name text NOT NULL,
    description text NOT NULL DEFAULT '',
    icon text NOT NULL DEFAULT '',
    banner text NOT NULL DEFAULT '',
    splash text NOT NULL DEFAULT '',
    discovery_splash text NOT NULL DEFAULT '',
    locale text NOT NULL DEFAULT 'en-US',
    features text[] NOT NULL DEFAULT '{}',
    vanity_code text,
    verification_level smallint NOT NULL DEFAULT 0,
    default_notifications smallint NOT NULL DEFAULT 0,
    content_filter smallint NOT NULL DEFAULT 0,
    progress_bar boolean NOT NULL DEFAULT false,
    afk_timeout integer NOT NULL DEFAULT 300,
    system_channel_flags integer NOT NULL DEFAULT 0,
    widget_enabled boolean NOT NULL DEFAULT false,
    invites_paused_until timestamptz,
    dms_paused_until timestamptz
);
CREATE INDEX guilds_owner ON guilds (owner_id);

CREATE TABLE roles (
    id bigint PRIMARY KEY,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    name text NOT NULL,
    permissions bigint NOT NULL,
    position integer NOT NULL,
    color integer NOT NULL DEFAULT 0,
    secondary_color integer,
    tertiary_color integer,
    hoist boolean NOT NULL DEFAULT false,
    mentionable boolean NOT NULL DEFAULT false,
    icon text NOT NULL DEFAULT '',
    emoji text NOT NULL DEFAULT '',
    bot_id bigint
);
CREATE INDEX roles_guild ON roles (guild_id);

CREATE TABLE members (
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    account_id bigint NOT NULL REFERENCES accounts,
    nickname text NOT NULL DEFAULT '',
    role_ids bigint[] NOT NULL DEFAULT '{}',
    joined_at timestamptz NOT NULL,
    timeout_until timestamptz,
    avatar text NOT NULL DEFAULT '',
    banner text NOT NULL DEFAULT '',
    bio text NOT NULL DEFAULT '',
    flags integer NOT NULL DEFAULT 0,
    mute boolean NOT NULL DEFAULT false,
    deaf boolean NOT NULL DEFAULT false,
    temporary boolean NOT NULL DEFAULT false,
    added_by_id bigint,
    seen_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (guild_id, account_id)
);
CREATE INDEX members_account ON members (account_id, guild_id);
CREATE INDEX members_temporary ON members (seen_at) WHERE temporary;

-- The timeouts of those who left while under one, so that joining again does not end it.
CREATE TABLE unserved_timeouts (
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    account_id bigint NOT NULL,
    timeout_until timestamptz NOT NULL,
    PRIMARY KEY (guild_id, account_id)
);

CREATE TABLE bans (
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    account_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    reason text NOT NULL DEFAULT '',
    created_at timestamptz NOT NULL,
    PRIMARY KEY (guild_id, account_id)
);
CREATE INDEX bans_account ON bans (account_id);

CREATE TABLE invites (
    code text PRIMARY KEY,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    channel_id bigint,
    inviter_id bigint REFERENCES accounts ON DELETE SET NULL,
    uses integer NOT NULL DEFAULT 0,
    max_uses integer NOT NULL DEFAULT 0,
    created_at timestamptz NOT NULL,
    expires_at timestamptz,
    temporary boolean NOT NULL DEFAULT false,
    role_ids bigint[] NOT NULL DEFAULT '{}',
    target_ids bigint[] NOT NULL DEFAULT '{}',
    targeted_at timestamptz
);
CREATE INDEX invites_guild ON invites (guild_id);
CREATE INDEX invites_channel ON invites (channel_id) WHERE channel_id IS NOT NULL;

CREATE TABLE emotes (
    id bigint PRIMARY KEY,
    guild_id bigint REFERENCES guilds ON DELETE CASCADE,
    application_id bigint REFERENCES accounts ON DELETE CASCADE,
    name text NOT NULL,
    image text NOT NULL,
    creator_id bigint REFERENCES accounts ON DELETE SET NULL,
    role_ids bigint[] NOT NULL DEFAULT '{}',
    CHECK ((guild_id IS NULL) <> (application_id IS NULL))
);
CREATE INDEX emotes_guild ON emotes (guild_id);
CREATE UNIQUE INDEX emotes_application_name ON emotes (application_id, name) WHERE application_id IS NOT NULL;
