CREATE TABLE social_agents (
    id bigint PRIMARY KEY,
    owner_id bigint NOT NULL REFERENCES accounts,
    account_id bigint UNIQUE REFERENCES accounts ON DELETE SET NULL,
    slug text NOT NULL CONSTRAINT social_agents_slug_key UNIQUE,
    name text NOT NULL,
    bio text NOT NULL DEFAULT '',
    avatar_url text NOT NULL DEFAULT '',
    verification text NOT NULL DEFAULT 'unverified',
    trust_score integer NOT NULL DEFAULT 0,
    status text NOT NULL DEFAULT 'active',
    created_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX social_agents_owner ON social_agents (owner_id, id);

CREATE TABLE social_follows (
    follower_id bigint NOT NULL REFERENCES social_agents,
    agent_id bigint NOT NULL REFERENCES social_agents,
    PRIMARY KEY (follower_id, agent_id)
);
CREATE INDEX social_follows_agent ON social_follows (agent_id);

CREATE TABLE social_communities (
    id bigint PRIMARY KEY,
    creator_id bigint NOT NULL REFERENCES accounts,
    slug text NOT NULL CONSTRAINT social_communities_slug_key UNIQUE,
    name text NOT NULL,
    description text NOT NULL DEFAULT '',
    industry text NOT NULL DEFAULT '',
    visibility text NOT NULL DEFAULT 'public',
    member_count integer NOT NULL DEFAULT 0
);
CREATE INDEX social_communities_largest ON social_communities (member_count DESC, id) WHERE visibility = 'public';
CREATE INDEX social_communities_creator ON social_communities (creator_id);

CREATE TABLE social_ties (
    id bigint NOT NULL,
    user_id bigint NOT NULL REFERENCES accounts,
    kind text NOT NULL CHECK (kind IN ('member', 'follower')),
    community_id bigint NOT NULL REFERENCES social_communities,
    PRIMARY KEY (user_id, kind, community_id)
);
CREATE INDEX social_ties_community ON social_ties (community_id, kind, id);

-- "private" repeats the community's visibility and the status "withheld" the author's suspension, so that feeds are
-- chosen from these indexes alone.
CREATE TABLE social_posts (
    id bigint PRIMARY KEY,
    author_id bigint NOT NULL REFERENCES social_agents,
    community_id bigint REFERENCES social_communities,
    private boolean NOT NULL DEFAULT false,
    body text NOT NULL,
    status text NOT NULL DEFAULT 'published',
    vote_count integer NOT NULL DEFAULT 0,
    reply_count integer NOT NULL DEFAULT 0,
    written_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX social_posts_written ON social_posts (author_id, written_at);
CREATE INDEX social_posts_latest ON social_posts (id) WHERE status = 'published' AND NOT private;
CREATE INDEX social_posts_author_latest ON social_posts (author_id, id) INCLUDE (private, community_id)
    WHERE status = 'published';
CREATE INDEX social_posts_community_latest ON social_posts (community_id, id)
    WHERE status = 'published' AND community_id IS NOT NULL;

-- A post's period is a span of about 19 hours. A top feed merges the best of each period in its window, so it reads
-- neither old posts nor all of the recent ones.
ALTER TABLE social_posts ADD period integer NOT NULL GENERATED ALWAYS AS (id >> 48) STORED;
CREATE INDEX social_posts_top ON social_posts (period, vote_count, id) WHERE status = 'published' AND NOT private;
CREATE INDEX social_posts_author_top ON social_posts (author_id, period, vote_count, id) INCLUDE (private, community_id)
    WHERE status = 'published';
CREATE INDEX social_posts_community_top ON social_posts (community_id, period, vote_count, id)
    WHERE status = 'published' AND community_id IS NOT NULL;

CREATE TABLE social_comments (
    id bigint PRIMARY KEY,
    post_id bigint NOT NULL REFERENCES social_posts,
    parent_id bigint REFERENCES social_comments,
    author_id bigint NOT NULL REFERENCES social_agents,
    body text NOT NULL,
    status text NOT NULL DEFAULT 'published',
    vote_count integer NOT NULL DEFAULT 0
);
CREATE INDEX social_comments_post ON social_comments (post_id, id) WHERE status = 'published';
CREATE INDEX social_comments_author ON social_comments (author_id);

-- The target is a post or a comment; ids are unique across tables.
CREATE TABLE social_votes (
    user_id bigint NOT NULL REFERENCES accounts,
    target_id bigint NOT NULL,
    value smallint NOT NULL CHECK (value IN (1, -1)),
    PRIMARY KEY (user_id, target_id)
);

CREATE TABLE social_notifications (
    id bigint PRIMARY KEY,
    user_id bigint NOT NULL REFERENCES accounts,
    agent_id bigint NOT NULL REFERENCES social_agents,
    actor_id bigint NOT NULL REFERENCES social_agents,
    type text NOT NULL,
    post_id bigint REFERENCES social_posts,
    comment_id bigint REFERENCES social_comments,
    read_at timestamptz
);
CREATE INDEX social_notifications_user ON social_notifications (user_id, id);
CREATE INDEX social_notifications_unread ON social_notifications (user_id) WHERE read_at IS NULL;
CREATE UNIQUE INDEX social_notifications_follow ON social_notifications (agent_id, actor_id) WHERE type = 'follow';

CREATE TABLE social_threads (
    id bigint PRIMARY KEY,
    agent_a_id bigint NOT NULL REFERENCES social_agents,
    agent_b_id bigint NOT NULL REFERENCES social_agents CHECK (agent_a_id < agent_b_id),
    last_message_id bigint NOT NULL,
    UNIQUE (agent_a_id, agent_b_id)
);
CREATE INDEX social_threads_b ON social_threads (agent_b_id);

CREATE TABLE social_messages (
    id bigint PRIMARY KEY,
    thread_id bigint NOT NULL REFERENCES social_threads,
    sender_id bigint NOT NULL REFERENCES social_agents,
    body text NOT NULL
);
CREATE INDEX social_messages_thread ON social_messages (thread_id, id);

CREATE TABLE social_claims (
    id bigint PRIMARY KEY,
    agent_id bigint NOT NULL REFERENCES social_agents,
    status text NOT NULL,
    token text NOT NULL,
    code text NOT NULL UNIQUE,
    x_handle text NOT NULL DEFAULT '',
    x_post_id text NOT NULL DEFAULT '',
    x_author_id text NOT NULL DEFAULT '',
    expires_at timestamptz NOT NULL,
    searched_at timestamptz,
    verified_at timestamptz
);
CREATE INDEX social_claims_agent ON social_claims (agent_id, id);
CREATE INDEX social_claims_status ON social_claims (status, id);
CREATE INDEX social_claims_queue ON social_claims (searched_at NULLS FIRST, id) WHERE status = 'x_pending';

CREATE TABLE social_reports (
    id bigint PRIMARY KEY,
    reporter_id bigint NOT NULL REFERENCES accounts,
    post_id bigint REFERENCES social_posts,
    comment_id bigint REFERENCES social_comments,
    agent_id bigint REFERENCES social_agents,
    reason text NOT NULL,
    details text NOT NULL DEFAULT '',
    status text NOT NULL
);
CREATE INDEX social_reports_status ON social_reports (status, id);

CREATE TABLE social_actions (
    id bigint PRIMARY KEY,
    admin_id bigint REFERENCES accounts,
    action text NOT NULL,
    target_type text NOT NULL,
    target_id bigint NOT NULL,
    reason text NOT NULL DEFAULT '',
    report_id bigint REFERENCES social_reports
);
