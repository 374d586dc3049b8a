-- A row matters for an hour at most, and is swept by its id's age.
CREATE TABLE interactions (
    id bigint PRIMARY KEY,
    token_hash bytea NOT NULL UNIQUE,
    application_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    invoker_id bigint NOT NULL,
    origin jsonb NOT NULL,
    source_id bigint,
    focused_type smallint NOT NULL,
    answer smallint NOT NULL,
    original_id bigint,
    response jsonb,
    submitted boolean NOT NULL
);
