CREATE TABLE stickers (
    id bigint PRIMARY KEY,
    guild_id bigint NOT NULL REFERENCES guilds ON DELETE CASCADE,
    name text NOT NULL,
    description text NOT NULL,
    tags text NOT NULL,
    format smallint NOT NULL,
    image text NOT NULL,
    creator_id bigint REFERENCES accounts ON DELETE SET NULL
);
CREATE INDEX stickers_guild ON stickers (guild_id);
