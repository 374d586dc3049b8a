-- What others were last told of an account, and the status that it chose itself.
CREATE TABLE presences (
    account_id bigint PRIMARY KEY REFERENCES accounts ON DELETE CASCADE,
    manual text NOT NULL DEFAULT 'online',
    status text NOT NULL DEFAULT 'offline',
    activities jsonb,
    since timestamptz NOT NULL DEFAULT now()
);

-- A node's claims count while it renews its lease. A lapsed lease is never renewed.
CREATE TABLE presence_leases (
    id bigint PRIMARY KEY,
    expires_at timestamptz NOT NULL,
    lapsed boolean NOT NULL DEFAULT false
);

-- A node says that it holds sockets of an account.
CREATE TABLE presence_claims (
    account_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    lease_id bigint NOT NULL REFERENCES presence_leases,
    status text NOT NULL,
    activities jsonb,
    stated_at bigint NOT NULL,
    PRIMARY KEY (account_id, lease_id)
);
CREATE INDEX presence_claims_lease ON presence_claims (lease_id);
