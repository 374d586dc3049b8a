CREATE TABLE identities (
    id bigint PRIMARY KEY,
    account_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    type text NOT NULL,
    name text NOT NULL,
    avatar text NOT NULL,
    bio text NOT NULL,
    pronouns text NOT NULL,
    color text NOT NULL,
    proxy_tags jsonb,
    is_default boolean NOT NULL
);
CREATE INDEX identities_account ON identities (account_id, id);

-- A row is a request until it is accepted. A pair of accounts has one row, whoever asked.
CREATE TABLE friendships (
    id bigint PRIMARY KEY,
    requester_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    addressee_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    accepted_at timestamptz
);
CREATE UNIQUE INDEX friendships_pair
    ON friendships (least(requester_id, addressee_id), greatest(requester_id, addressee_id));
CREATE INDEX friendships_requester ON friendships (requester_id, addressee_id);
CREATE INDEX friendships_addressee ON friendships (addressee_id);

CREATE TABLE applications (
    id bigint PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
    sealed_seed bytea NOT NULL,
    public boolean NOT NULL,
    description text NOT NULL,
    icon text NOT NULL,
    cover text NOT NULL,
    tags jsonb,
    interactions_url text NOT NULL,
    install_url text NOT NULL,
    install jsonb,
    role_connections_url text NOT NULL,
    role_connections jsonb
);

-- What instance admins did to accounts. It has no foreign keys, because it outlives them.
CREATE TABLE account_actions (
    id bigint PRIMARY KEY,
    actor_id bigint,
    account_id bigint NOT NULL,
    action text NOT NULL,
    reason text NOT NULL
);
CREATE INDEX account_actions_account ON account_actions (account_id, id);
