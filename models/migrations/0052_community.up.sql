-- Each column is NULL until a manager first sets it.
CREATE TABLE welcomes (
    guild_id bigint PRIMARY KEY REFERENCES guilds ON DELETE CASCADE,
    screen jsonb,
    onboarding jsonb
);

-- A guild has one template at most, which outlives its creator's account.
CREATE TABLE templates (
    code text PRIMARY KEY,
    guild_id bigint NOT NULL UNIQUE REFERENCES guilds ON DELETE CASCADE,
    creator_id bigint NOT NULL,
    name text NOT NULL,
    description text NOT NULL,
    uses integer NOT NULL,
    created_at timestamptz NOT NULL,
    updated_at timestamptz NOT NULL,
    layout jsonb NOT NULL
);

ALTER TABLE invites ADD for_widget boolean NOT NULL DEFAULT false;
