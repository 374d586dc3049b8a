-- The author's columns are a snapshot with no foreign key: a message outlives its sender's account.
CREATE TABLE messages (
    id bigint NOT NULL,
    channel_id bigint NOT NULL REFERENCES channels ON DELETE CASCADE,
    guild_id bigint,
    author_account_id bigint NOT NULL,
    author_identity_id bigint NOT NULL,
    author_type text NOT NULL,
    author_handle text NOT NULL,
    author_name text NOT NULL,
    author_avatar text NOT NULL,
    author_color text NOT NULL,
    content text NOT NULL,
    reply_to_id bigint,
    nonce text,
    edited_at timestamptz,
    PRIMARY KEY (channel_id, id)
);
CREATE UNIQUE INDEX messages_nonce ON messages (channel_id, author_account_id, nonce) WHERE nonce IS NOT NULL;
