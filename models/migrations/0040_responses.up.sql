-- A message's tally counts its reactions and votes. They have no foreign key to their account, so that the tally
-- stays true when the account is deleted.
CREATE TABLE reactions (
    channel_id bigint NOT NULL,
    message_id bigint NOT NULL,
    account_id bigint NOT NULL,
    emoji text NOT NULL,
    PRIMARY KEY (channel_id, message_id, emoji, account_id),
    FOREIGN KEY (channel_id, message_id) REFERENCES messages ON DELETE CASCADE
);
CREATE INDEX reactions_account ON reactions (account_id, message_id);

CREATE TABLE poll_votes (
    channel_id bigint NOT NULL,
    message_id bigint NOT NULL,
    account_id bigint NOT NULL,
    answer_id smallint NOT NULL,
    PRIMARY KEY (channel_id, message_id, answer_id, account_id),
    FOREIGN KEY (channel_id, message_id) REFERENCES messages ON DELETE CASCADE
);
CREATE INDEX poll_votes_account ON poll_votes (account_id, message_id);

CREATE TABLE open_polls (
    channel_id bigint NOT NULL,
    message_id bigint NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (channel_id, message_id),
    FOREIGN KEY (channel_id, message_id) REFERENCES messages ON DELETE CASCADE
);
CREATE INDEX open_polls_expiry ON open_polls (expires_at);

CREATE TABLE read_marks (
    account_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    channel_id bigint NOT NULL REFERENCES channels ON DELETE CASCADE,
    message_id bigint NOT NULL,
    PRIMARY KEY (channel_id, account_id)
);
