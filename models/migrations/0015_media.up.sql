-- An upload outlives its uploader, since messages keep showing the avatar that they were sent with.
CREATE TABLE uploads (
    id bigint PRIMARY KEY,
    key text NOT NULL,
    content_type text NOT NULL
);

-- holders counts the messages that list a file. Once discard_at has passed, it is not served and a sweep deletes it.
CREATE TABLE attached_files (
    id bigint PRIMARY KEY,
    key text NOT NULL,
    content_type text NOT NULL,
    holders integer NOT NULL DEFAULT 0,
    discard_at timestamptz
);
CREATE INDEX attached_files_discard ON attached_files (discard_at) WHERE discard_at IS NOT NULL;

CREATE FUNCTION hold_attachments(list jsonb, change integer) RETURNS void LANGUAGE sql AS $$
    UPDATE attached_files
    SET holders = holders + change, discard_at = CASE WHEN holders + change = 0 THEN now() END
    WHERE id = ANY (ARRAY(SELECT (id #>> '{}')::bigint FROM jsonb_path_query(list, '$[*].id') AS id))
$$;

-- A trigger sees every way in which a message can go, the deletion of its channel or guild included.
-- Inserts have none, since even one that does not fire slows every send: a message with files holds them itself.
CREATE FUNCTION follow_attachments() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM hold_attachments(NEW.attachments, 1);
    PERFORM hold_attachments(OLD.attachments, -1);
    RETURN NULL;
END
$$;

CREATE TRIGGER attachments_changed AFTER UPDATE OF attachments ON messages FOR EACH ROW
    WHEN (NEW.attachments IS DISTINCT FROM OLD.attachments) EXECUTE FUNCTION follow_attachments();
CREATE TRIGGER attachments_removed AFTER DELETE ON messages FOR EACH ROW
    WHEN (OLD.attachments IS NOT NULL) EXECUTE FUNCTION follow_attachments();
