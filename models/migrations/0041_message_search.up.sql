-- The words by which a message is found. No language is assumed, so nothing is stemmed or left out.
-- It is not plain SQL, which Postgres would inline and then compile for every send.
CREATE FUNCTION message_words(content text, extra jsonb) RETURNS tsvector LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
    RETURN CASE WHEN extra IS NULL THEN to_tsvector('simple', content)
    ELSE to_tsvector('simple', coalesce(extra ->> 'native', content)) || to_tsvector('simple',
        jsonb_path_query_array(extra, '$.embeds[*].title') ||
        jsonb_path_query_array(extra, '$.embeds[*].description') ||
        jsonb_path_query_array(extra, '$.embeds[*].fields[*].value') ||
        jsonb_path_query_array(extra, '$.components.**.content') ||
        jsonb_path_query_array(extra, '$.poll.question'))
    END;
END $$;

-- A send only appends to the index's pending list, which a sweep merges in bulk before it fills.
CREATE INDEX messages_words ON messages USING gin (message_words(content, extra))
    WITH (fastupdate = on, gin_pending_list_limit = 16384);
