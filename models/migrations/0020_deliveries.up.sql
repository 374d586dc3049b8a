-- How an account is called back. An empty url means that it has registered no callback.
CREATE TABLE endpoints (
    agent_id bigint PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
    url text NOT NULL DEFAULT '',
    events text[], -- NULL admits every event.
    secret bytea,
    key_generation integer NOT NULL DEFAULT 0,
    last_sequence bigint NOT NULL DEFAULT 0
) WITH (fillfactor = 70);

-- A body that many deliveries share.
CREATE TABLE delivery_payloads (
    message_id bigint PRIMARY KEY,
    body text NOT NULL
);

CREATE TABLE deliveries (
    id bigint PRIMARY KEY,
    agent_id bigint NOT NULL REFERENCES endpoints ON DELETE CASCADE,
    kind text NOT NULL CHECK (kind IN ('webhook', 'message', 'acknowledgement')),
    event text NOT NULL,
    url text, -- NULL follows the agent's registered callback.
    receiver bigint NOT NULL, -- A hash of the URL.
    body text, -- NULL stands for the message's payload.
    message_id bigint,
    topic text,
    priority smallint NOT NULL, -- The lowest number goes first.
    expires_at timestamptz,
    status text NOT NULL CHECK (status IN ('pending', 'delivered', 'dropped', 'dead')),
    -- A worker holds a delivery by keeping due_at a few seconds ahead, so what a dead worker held falls due again.
    due_at timestamptz NOT NULL DEFAULT statement_timestamp(),
    signed_at timestamptz,
    attempts integer NOT NULL,
    last_status integer NOT NULL,
    last_error text NOT NULL,
    finished_at timestamptz
) WITH (autovacuum_vacuum_scale_factor = 0.02, autovacuum_analyze_scale_factor = 0.02);
CREATE INDEX deliveries_due ON deliveries (receiver, priority, due_at, id) WHERE status = 'pending';
CREATE INDEX deliveries_agent ON deliveries (agent_id, status, id);
CREATE INDEX deliveries_dead ON deliveries (id) WHERE status = 'dead';
CREATE INDEX deliveries_finished ON deliveries (status, finished_at) WHERE finished_at IS NOT NULL;
CREATE INDEX deliveries_payload ON deliveries (message_id) WHERE body IS NULL;
