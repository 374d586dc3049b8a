-- One row: facts about the whole installation.
CREATE TABLE instance (
    singleton boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    set_up boolean NOT NULL DEFAULT false,
    secret_check text NOT NULL DEFAULT ''
);
INSERT INTO instance DEFAULT VALUES;

-- A node makes ids under a worker number only for times before that number's reserved_until.
CREATE TABLE worker_leases (
    worker smallint PRIMARY KEY,
    reserved_until timestamptz NOT NULL DEFAULT 'epoch'
);
INSERT INTO worker_leases (worker) SELECT generate_series(0, 1023);

-- The events of one transaction, a line each, until the relay has put them on the stream.
CREATE TABLE outbox (
    id bigserial PRIMARY KEY,
    first_event_id bigint NOT NULL,
    events text NOT NULL
) WITH (toast_tuple_target = 8160, vacuum_truncate = false);

-- One row: how many bytes of events have been relayed, which is the stream position of the next batch.
CREATE TABLE event_stream (position bigint NOT NULL) WITH (vacuum_truncate = false);
INSERT INTO event_stream VALUES (1);

-- Makes the caller the only relay until its transaction ends, and returns the stream position.
-- The commit need not wait for the disk: if it is lost, the stream shows what had been relayed.
CREATE FUNCTION lock_event_stream() RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(7201, 1),
            set_config('synchronous_commit', 'off', true),
            set_config('idle_in_transaction_session_timeout', '10s', true);
    RETURN (SELECT position FROM event_stream);
END $$;

-- Removes the oldest outbox rows and returns them as one batch with its stream position.
-- The outbox is mostly dead rows, which the planner does not count and only the index skips.
CREATE FUNCTION take_outbox(max_rows integer, OUT start bigint, OUT batch text, OUT taken integer)
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off AS $$
BEGIN
    start := lock_event_stream();
    WITH gone AS (
        DELETE FROM outbox WHERE ctid = ANY (ARRAY(SELECT ctid FROM outbox ORDER BY id LIMIT max_rows))
        RETURNING id, events
    )
    SELECT coalesce(string_agg(events, '' ORDER BY id), ''), count(*) INTO batch, taken FROM gone;
    IF taken > 0 THEN
        UPDATE event_stream SET position = start + octet_length(batch);
    END IF;
END $$;

-- Returns the stream position if the outbox holds no rows but the known ones, and otherwise 0.
CREATE FUNCTION outbox_clear(known bigint[]) RETURNS bigint
LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET enable_seqscan = off AS $$
BEGIN
    RETURN (SELECT CASE WHEN (SELECT id FROM outbox WHERE id <> ALL (known) ORDER BY id LIMIT 1) IS NULL
        THEN position ELSE 0 END FROM event_stream);
END $$;

-- Removes rows that are on the stream from start to finish, unless another relay has moved the position.
CREATE FUNCTION settle_outbox(ids bigint[], start bigint, finish bigint) RETURNS boolean
LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off AS $$
BEGIN
    IF lock_event_stream() <> start THEN
        RETURN false;
    END IF;
    DELETE FROM outbox WHERE id = ANY (ids);
    UPDATE event_stream SET position = finish;
    RETURN true;
END $$;
