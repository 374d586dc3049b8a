-- Reads a page of history from one end, without others' ephemeral messages unless the reader is 0. The plan is made once
-- and walks the primary key: where statistics lag behind a busy channel, the planner would rather sort all of it.
CREATE FUNCTION message_span(channel bigint, reader bigint, above bigint, last bigint, newest boolean, most integer)
RETURNS SETOF messages LANGUAGE plpgsql STABLE SET plan_cache_mode = force_generic_plan SET enable_sort = off AS $$
BEGIN
    IF newest THEN
        RETURN QUERY SELECT * FROM messages
        WHERE channel_id = channel AND id > above AND id <= last AND (recipient_id IS NULL OR reader IN (recipient_id, 0))
        ORDER BY id DESC LIMIT most;
    ELSE
        RETURN QUERY SELECT * FROM messages
        WHERE channel_id = channel AND id > above AND id <= last AND (recipient_id IS NULL OR reader IN (recipient_id, 0))
        ORDER BY id LIMIT most;
    END IF;
END $$;
