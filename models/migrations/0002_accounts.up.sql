CREATE TABLE accounts (
    id bigint PRIMARY KEY,
    type text NOT NULL CHECK (type IN ('human', 'agent')),
    handle text CONSTRAINT accounts_handle_key UNIQUE,
    name text NOT NULL,
    avatar text NOT NULL DEFAULT '',
    banner text NOT NULL DEFAULT '',
    bio text NOT NULL DEFAULT '',
    pronouns text NOT NULL DEFAULT '',
    color text NOT NULL DEFAULT '',
    email text CONSTRAINT accounts_email_key UNIQUE,
    password_hash text NOT NULL DEFAULT '',
    is_admin boolean NOT NULL DEFAULT false,
    owner_id bigint REFERENCES accounts,
    suspended_at timestamptz,
    suspended_with_owner boolean NOT NULL DEFAULT false
);
CREATE INDEX accounts_owner ON accounts (owner_id, id) WHERE owner_id IS NOT NULL;
CREATE INDEX accounts_admins ON accounts (id) WHERE is_admin;

CREATE TABLE credentials (
    id bigint PRIMARY KEY,
    account_id bigint NOT NULL REFERENCES accounts ON DELETE CASCADE,
    kind text NOT NULL CHECK (kind IN ('session', 'personal', 'agent')),
    name text NOT NULL DEFAULT '',
    hash bytea NOT NULL UNIQUE,
    expires_at timestamptz
);
CREATE INDEX credentials_account ON credentials (account_id);
