-- However a thread's messages are deleted, its count follows. The one that opens it and ephemeral ones never counted.
CREATE FUNCTION uncount_thread_messages() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE channels SET message_count = greatest(message_count - lost.n, 0)
    FROM (
        SELECT channel_id, count(*) AS n FROM gone
        WHERE id <> channel_id AND type <> 21 AND recipient_id IS NULL GROUP BY channel_id
    ) AS lost
    WHERE channels.id = lost.channel_id AND channels.type IN (10, 11, 12);
    RETURN NULL;
END
$$;

CREATE TRIGGER messages_uncount AFTER DELETE ON messages REFERENCING OLD TABLE AS gone
    FOR EACH STATEMENT EXECUTE FUNCTION uncount_thread_messages();
