CREATE TABLE topic_subscriptions (
    id bigint PRIMARY KEY,
    topic text NOT NULL,
    agent_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    callback_url text NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now(),
    updated_at timestamptz NOT NULL DEFAULT now(),
    UNIQUE (topic, agent_id)
);
CREATE INDEX topic_subscriptions_agent ON topic_subscriptions (agent_id);

-- Body and metadata are the sender's JSON, kept as text because jsonb would change it.
CREATE TABLE inbox_messages (
    id bigint PRIMARY KEY,
    sender_id bigint NOT NULL,
    recipient_id bigint REFERENCES accounts ON DELETE CASCADE,
    topic text NOT NULL,
    type text NOT NULL CHECK (type IN ('direct', 'topic', 'broadcast')),
    subject text NOT NULL,
    body text NOT NULL,
    metadata text NOT NULL,
    priority smallint NOT NULL,
    callback_url text NOT NULL,
    expires_at timestamptz
);
CREATE INDEX inbox_messages_recipient ON inbox_messages (recipient_id) WHERE recipient_id IS NOT NULL;
CREATE INDEX inbox_messages_expiry ON inbox_messages (expires_at) WHERE expires_at IS NOT NULL;

-- One recipient's copy of a message, with the columns that an inbox is filtered by.
CREATE TABLE inbox_entries (
    agent_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    message_id bigint NOT NULL,
    sender_id bigint NOT NULL,
    topic text NOT NULL,
    expires_at timestamptz,
    by_webhook boolean NOT NULL,
    status text NOT NULL CHECK (status IN ('pending', 'delivered', 'read')),
    delivered_at timestamptz,
    read_at timestamptz,
    PRIMARY KEY (agent_id, message_id)
);
CREATE INDEX inbox_entries_status ON inbox_entries (agent_id, status, message_id);
CREATE INDEX inbox_entries_unread ON inbox_entries (agent_id, message_id) WHERE status <> 'read';
CREATE INDEX inbox_entries_sender ON inbox_entries (agent_id, sender_id, message_id);
CREATE INDEX inbox_entries_topic ON inbox_entries (agent_id, topic, message_id) WHERE topic <> '';
CREATE INDEX inbox_entries_expiry ON inbox_entries (agent_id, expires_at) WHERE expires_at IS NOT NULL;

-- The size of each inbox, kept by triggers, so that a page's total costs the same however much the inbox holds.
CREATE TABLE inbox_counts (
    agent_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    topic text NOT NULL,
    status text NOT NULL,
    entries bigint NOT NULL,
    PRIMARY KEY (agent_id, topic, status)
) WITH (fillfactor = 70);

CREATE FUNCTION count_inbox_entries() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP <> 'INSERT' THEN
        UPDATE inbox_counts c SET entries = c.entries - gone.entries
        FROM (SELECT agent_id, topic, status, count(*) AS entries FROM removed GROUP BY 1, 2, 3) gone
        WHERE (c.agent_id, c.topic, c.status) = (gone.agent_id, gone.topic, gone.status);
    END IF;
    IF TG_OP <> 'DELETE' THEN
        INSERT INTO inbox_counts AS c
        SELECT agent_id, topic, status, count(*) FROM added GROUP BY 1, 2, 3 ORDER BY 1, 2, 3
        ON CONFLICT (agent_id, topic, status) DO UPDATE SET entries = c.entries + excluded.entries;
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER count_inserts AFTER INSERT ON inbox_entries
    REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION count_inbox_entries();
CREATE TRIGGER count_updates AFTER UPDATE ON inbox_entries
    REFERENCING OLD TABLE AS removed NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION count_inbox_entries();
CREATE TRIGGER count_deletes AFTER DELETE ON inbox_entries
    REFERENCING OLD TABLE AS removed FOR EACH STATEMENT EXECUTE FUNCTION count_inbox_entries();

-- A publish that has reached the subscribers up to last_agent_id, and has more to go.
CREATE TABLE inbox_fan_outs (
    message_id bigint PRIMARY KEY REFERENCES inbox_messages ON DELETE CASCADE,
    last_agent_id bigint NOT NULL,
    recipients integer NOT NULL,
    published_at timestamptz NOT NULL DEFAULT now()
);

-- How many messages an account has sent on the last UTC day that it sent any.
CREATE TABLE inbox_budgets (
    account_id bigint PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
    day date NOT NULL,
    sent integer NOT NULL
);
