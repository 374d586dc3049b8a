-- The author's columns are a snapshot with no foreign key: a message outlives its sender's account.
-- All that follows content is NULL or 0 in a plain message.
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
    type smallint NOT NULL DEFAULT 0,
    flags integer NOT NULL DEFAULT 0,
    reply_to_id bigint,
    recipient_id bigint,
    nonce text,
    edited_at timestamptz,
    pinned_at timestamptz,
    attachments jsonb,
    extra jsonb,
    tally jsonb,
    PRIMARY KEY (channel_id, id)
);
CREATE UNIQUE INDEX messages_nonce ON messages (channel_id, author_account_id, nonce) WHERE nonce IS NOT NULL;
CREATE INDEX messages_pinned ON messages (channel_id, pinned_at) WHERE pinned_at IS NOT NULL;
