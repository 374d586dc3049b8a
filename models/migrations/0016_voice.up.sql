-- No foreign keys: a state whose channel or account has gone must stay until LiveKit and the guild have been told.
CREATE TABLE voice_states (
    scope_id bigint NOT NULL,
    account_id bigint NOT NULL,
    guild_id bigint,
    channel_id bigint NOT NULL,
    session_id text NOT NULL,
    gateway boolean NOT NULL,
    self_mute boolean NOT NULL,
    self_deaf boolean NOT NULL,
    suppress boolean NOT NULL,
    request_to_speak_at timestamptz,
    joined_at timestamptz NOT NULL,
    PRIMARY KEY (scope_id, account_id)
);
CREATE INDEX voice_states_channel ON voice_states (channel_id);
CREATE INDEX voice_states_session ON voice_states (session_id) WHERE gateway;

-- The LiveKit events that were handled and the connections that have ended, so that a repeat changes nothing.
CREATE TABLE voice_history (
    key text PRIMARY KEY,
    at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX voice_history_at ON voice_history (at);

CREATE TABLE voice_statuses (
    channel_id bigint PRIMARY KEY REFERENCES channels ON DELETE CASCADE,
    status text NOT NULL
);
