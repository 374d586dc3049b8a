SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE FUNCTION public.count_inbox_entries() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF TG_OP <> 'INSERT' THEN
        UPDATE inbox_counts c SET entries = c.entries - gone.entries
        FROM (SELECT agent_id, topic, status, count(*) AS entries FROM removed GROUP BY 1, 2, 3) gone
        WHERE (c.agent_id, c.topic, c.status) = (gone.agent_id, gone.topic, gone.status);
    END IF;
    IF TG_OP <> 'DELETE' THEN
        INSERT INTO inbox_counts AS c
        SELECT agent_id, topic, status, count(*) FROM added GROUP BY 1, 2, 3 ORDER BY 1, 2, 3
        ON CONFLICT (agent_id, topic, status) DO UPDATE SET entries = c.entries + excluded.entries;
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION public.follow_attachments() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM hold_attachments(NEW.attachments, 1);
    PERFORM hold_attachments(OLD.attachments, -1);
    RETURN NULL;
END
$$;
CREATE FUNCTION public.hold_attachments(list jsonb, change integer) RETURNS void
    LANGUAGE sql
    AS $_$
    UPDATE attached_files
    SET holders = holders + change, discard_at = CASE WHEN holders + change = 0 THEN now() END
    WHERE id = ANY (ARRAY(SELECT (id #>> '{}')::bigint FROM jsonb_path_query(list, '$[*].id') AS id))
$_$;
CREATE FUNCTION public.lock_event_stream() RETURNS bigint
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(7201, 1),
            set_config('synchronous_commit', 'off', true),
            set_config('idle_in_transaction_session_timeout', '10s', true);
    RETURN (SELECT position FROM event_stream);
END $$;
SET default_table_access_method = heap;
CREATE TABLE public.messages (
    id bigint NOT NULL,
    channel_id bigint NOT NULL,
    guild_id bigint,
    author_account_id bigint NOT NULL,
    author_identity_id bigint NOT NULL,
    author_type text NOT NULL,
    author_handle text NOT NULL,
    author_name text NOT NULL,
    author_avatar text NOT NULL,
    author_color text NOT NULL,
    content text NOT NULL,
    type smallint DEFAULT 0 NOT NULL,
    flags integer DEFAULT 0 NOT NULL,
    reply_to_id bigint,
    recipient_id bigint,
    nonce text,
    edited_at timestamp with time zone,
    pinned_at timestamp with time zone,
    attachments jsonb,
    extra jsonb,
    tally jsonb
);
CREATE FUNCTION public.message_span(channel bigint, reader bigint, above bigint, last bigint, newest boolean, most integer) RETURNS SETOF public.messages
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_sort TO 'off'
    AS $$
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
CREATE FUNCTION public.message_words(content text, extra jsonb) RETURNS tsvector
    LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
    AS $_$
BEGIN
    RETURN CASE WHEN extra IS NULL THEN to_tsvector('simple', content)
    ELSE to_tsvector('simple', coalesce(extra ->> 'native', content)) || to_tsvector('simple',
        jsonb_path_query_array(extra, '$.embeds[*].title') ||
        jsonb_path_query_array(extra, '$.embeds[*].description') ||
        jsonb_path_query_array(extra, '$.embeds[*].fields[*].value') ||
        jsonb_path_query_array(extra, '$.components.**.content') ||
        jsonb_path_query_array(extra, '$.poll.question'))
    END;
END $_$;
CREATE FUNCTION public.outbox_clear(known bigint[]) RETURNS bigint
    LANGUAGE plpgsql STABLE
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    AS $$
BEGIN
    RETURN (SELECT CASE WHEN (SELECT id FROM outbox WHERE id <> ALL (known) ORDER BY id LIMIT 1) IS NULL
        THEN position ELSE 0 END FROM event_stream);
END $$;
CREATE FUNCTION public.settle_outbox(ids bigint[], start bigint, finish bigint) RETURNS boolean
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    AS $$
BEGIN
    IF lock_event_stream() <> start THEN
        RETURN false;
    END IF;
    DELETE FROM outbox WHERE id = ANY (ids);
    UPDATE event_stream SET position = finish;
    RETURN true;
END $$;
CREATE FUNCTION public.take_outbox(max_rows integer, OUT start bigint, OUT batch text, OUT taken integer) RETURNS record
    LANGUAGE plpgsql
    SET plan_cache_mode TO 'force_generic_plan'
    SET enable_seqscan TO 'off'
    AS $$
BEGIN
    start := lock_event_stream();
    WITH gone AS (
        DELETE FROM outbox WHERE ctid = ANY (ARRAY(SELECT ctid FROM outbox ORDER BY id LIMIT max_rows))
        RETURNING id, events
    )
    SELECT coalesce(string_agg(events, '' ORDER BY id), ''), count(*) INTO batch, taken FROM gone;
    IF taken > 0 THEN
        UPDATE event_stream SET position = start + octet_length(batch);
    END IF;
END $$;
CREATE FUNCTION public.uncount_thread_messages() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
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
CREATE TABLE public.account_actions (
    id bigint NOT NULL,
    actor_id bigint,
    account_id bigint NOT NULL,
    action text NOT NULL,
    reason text NOT NULL
);
CREATE TABLE public.accounts (
    id bigint NOT NULL,
    type text NOT NULL,
    handle text,
    name text NOT NULL,
    avatar text DEFAULT ''::text NOT NULL,
    banner text DEFAULT ''::text NOT NULL,
    bio text DEFAULT ''::text NOT NULL,
    pronouns text DEFAULT ''::text NOT NULL,
    color text DEFAULT ''::text NOT NULL,
    email text,
    password_hash text DEFAULT ''::text NOT NULL,
    is_admin boolean DEFAULT false NOT NULL,
    owner_id bigint,
    suspended_at timestamp with time zone,
    suspended_with_owner boolean DEFAULT false NOT NULL,
    CONSTRAINT accounts_type_check CHECK ((type = ANY (ARRAY['human'::text, 'agent'::text])))
);
CREATE TABLE public.applications (
    id bigint NOT NULL,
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
CREATE TABLE public.attached_files (
    id bigint NOT NULL,
    key text NOT NULL,
    content_type text NOT NULL,
    holders integer DEFAULT 0 NOT NULL,
    discard_at timestamp with time zone
);
CREATE TABLE public.audit_entries (
    id bigint NOT NULL,
    guild_id bigint NOT NULL,
    actor_id bigint,
    action smallint NOT NULL,
    target_id bigint,
    reason text DEFAULT ''::text NOT NULL,
    changes jsonb,
    options jsonb
);
CREATE TABLE public.automod_rules (
    id bigint NOT NULL,
    guild_id bigint NOT NULL,
    creator_id bigint NOT NULL,
    settings jsonb NOT NULL
);
CREATE TABLE public.bans (
    guild_id bigint NOT NULL,
    account_id bigint NOT NULL,
    reason text DEFAULT ''::text NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.bun_migration_locks (
    id bigint NOT NULL,
    table_name character varying
);
CREATE SEQUENCE public.bun_migration_locks_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.bun_migration_locks_id_seq OWNED BY public.bun_migration_locks.id;
CREATE TABLE public.bun_migrations (
    id bigint NOT NULL,
    name character varying,
    group_id bigint,
    migrated_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
CREATE SEQUENCE public.bun_migrations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.bun_migrations_id_seq OWNED BY public.bun_migrations.id;
CREATE TABLE public.channel_webhooks (
    id bigint NOT NULL,
    guild_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    creator_id bigint,
    application_id bigint,
    source_id bigint,
    name text NOT NULL,
    avatar text NOT NULL,
    sealed_token bytea
);
CREATE TABLE public.channels (
    id bigint NOT NULL,
    guild_id bigint,
    parent_id bigint,
    owner_id bigint,
    type smallint NOT NULL,
    name text DEFAULT ''::text NOT NULL,
    topic text DEFAULT ''::text NOT NULL,
    "position" integer DEFAULT 0 NOT NULL,
    nsfw boolean DEFAULT false NOT NULL,
    slow_mode integer DEFAULT 0 NOT NULL,
    flags integer DEFAULT 0 NOT NULL,
    overwrites jsonb,
    bitrate integer DEFAULT 0 NOT NULL,
    user_limit integer DEFAULT 0 NOT NULL,
    region text DEFAULT ''::text NOT NULL,
    video_quality smallint DEFAULT 0 NOT NULL,
    default_auto_archive integer DEFAULT 0 NOT NULL,
    thread_slow_mode integer DEFAULT 0 NOT NULL,
    tags jsonb,
    default_reaction jsonb,
    sort_order smallint,
    layout smallint DEFAULT 0 NOT NULL,
    tag_setting text DEFAULT ''::text NOT NULL,
    archived boolean DEFAULT false NOT NULL,
    locked boolean DEFAULT false NOT NULL,
    invitable boolean DEFAULT false NOT NULL,
    auto_archive integer DEFAULT 0 NOT NULL,
    started_at timestamp with time zone,
    archive_changed_at timestamp with time zone,
    applied_tags bigint[],
    message_count integer DEFAULT 0 NOT NULL,
    total_sent integer DEFAULT 0 NOT NULL,
    member_count integer DEFAULT 0 NOT NULL,
    pair_key text,
    lane_account_id bigint,
    lane_identity_id bigint,
    icon text DEFAULT ''::text NOT NULL
);
CREATE TABLE public.command_permissions (
    guild_id bigint NOT NULL,
    id bigint NOT NULL,
    application_id bigint NOT NULL,
    command_id bigint,
    rules jsonb NOT NULL
);
CREATE TABLE public.commands (
    id bigint NOT NULL,
    application_id bigint NOT NULL,
    guild_id bigint,
    version bigint NOT NULL,
    definition jsonb NOT NULL
);
CREATE TABLE public.credentials (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    kind text NOT NULL,
    name text DEFAULT ''::text NOT NULL,
    hash bytea NOT NULL,
    expires_at timestamp with time zone,
    CONSTRAINT credentials_kind_check CHECK ((kind = ANY (ARRAY['session'::text, 'personal'::text, 'agent'::text])))
);
CREATE TABLE public.crossposts (
    source_channel_id bigint NOT NULL,
    source_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    message_id bigint NOT NULL
);
CREATE TABLE public.deliveries (
    id bigint NOT NULL,
    agent_id bigint NOT NULL,
    kind text NOT NULL,
    event text NOT NULL,
    url text,
    receiver bigint NOT NULL,
    body text,
    message_id bigint,
    topic text,
    priority smallint NOT NULL,
    expires_at timestamp with time zone,
    status text NOT NULL,
    due_at timestamp with time zone DEFAULT statement_timestamp() NOT NULL,
    signed_at timestamp with time zone,
    attempts integer NOT NULL,
    last_status integer NOT NULL,
    last_error text NOT NULL,
    finished_at timestamp with time zone,
    CONSTRAINT deliveries_kind_check CHECK ((kind = ANY (ARRAY['webhook'::text, 'message'::text, 'acknowledgement'::text]))),
    CONSTRAINT deliveries_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'delivered'::text, 'dropped'::text, 'dead'::text])))
)
WITH (autovacuum_vacuum_scale_factor='0.02', autovacuum_analyze_scale_factor='0.02');
CREATE TABLE public.delivery_payloads (
    message_id bigint NOT NULL,
    body text NOT NULL
);
CREATE TABLE public.emotes (
    id bigint NOT NULL,
    guild_id bigint,
    application_id bigint,
    name text NOT NULL,
    image text NOT NULL,
    creator_id bigint,
    role_ids bigint[] DEFAULT '{}'::bigint[] NOT NULL,
    CONSTRAINT emotes_check CHECK (((guild_id IS NULL) <> (application_id IS NULL)))
);
CREATE TABLE public.endpoints (
    agent_id bigint NOT NULL,
    url text DEFAULT ''::text NOT NULL,
    events text[],
    secret bytea,
    key_generation integer DEFAULT 0 NOT NULL,
    last_sequence bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='70');
CREATE TABLE public.event_interests (
    event_id bigint NOT NULL,
    account_id bigint NOT NULL,
    guild_id bigint NOT NULL
);
CREATE TABLE public.event_stream (
    "position" bigint NOT NULL
)
WITH (vacuum_truncate='false');
CREATE TABLE public.friendships (
    id bigint NOT NULL,
    requester_id bigint NOT NULL,
    addressee_id bigint NOT NULL,
    accepted_at timestamp with time zone
);
CREATE TABLE public.guilds (
    id bigint NOT NULL,
    owner_id bigint NOT NULL,
    name text NOT NULL,
    description text DEFAULT ''::text NOT NULL,
    icon text DEFAULT ''::text NOT NULL,
    banner text DEFAULT ''::text NOT NULL,
    splash text DEFAULT ''::text NOT NULL,
    discovery_splash text DEFAULT ''::text NOT NULL,
    locale text DEFAULT 'en-US'::text NOT NULL,
    features text[] DEFAULT '{}'::text[] NOT NULL,
    vanity_code text,
    verification_level smallint DEFAULT 0 NOT NULL,
    default_notifications smallint DEFAULT 0 NOT NULL,
    content_filter smallint DEFAULT 0 NOT NULL,
    progress_bar boolean DEFAULT false NOT NULL,
    afk_timeout integer DEFAULT 300 NOT NULL,
    system_channel_flags integer DEFAULT 0 NOT NULL,
    widget_enabled boolean DEFAULT false NOT NULL,
    invites_paused_until timestamp with time zone,
    dms_paused_until timestamp with time zone,
    afk_channel_id bigint,
    system_channel_id bigint,
    rules_channel_id bigint,
    updates_channel_id bigint,
    safety_channel_id bigint,
    widget_channel_id bigint
);
CREATE TABLE public.identities (
    id bigint NOT NULL,
    account_id bigint NOT NULL,
    type text NOT NULL,
    name text NOT NULL,
    avatar text NOT NULL,
    bio text NOT NULL,
    pronouns text NOT NULL,
    color text NOT NULL,
    proxy_tags jsonb,
    is_default boolean NOT NULL
);
CREATE TABLE public.inbox_budgets (
    account_id bigint NOT NULL,
    day date NOT NULL,
    sent integer NOT NULL
);
CREATE TABLE public.inbox_counts (
    agent_id bigint NOT NULL,
    topic text NOT NULL,
    status text NOT NULL,
    entries bigint NOT NULL
)
WITH (fillfactor='70');
CREATE TABLE public.inbox_entries (
    agent_id bigint NOT NULL,
    message_id bigint NOT NULL,
    sender_id bigint NOT NULL,
    topic text NOT NULL,
    expires_at timestamp with time zone,
    by_webhook boolean NOT NULL,
    status text NOT NULL,
    delivered_at timestamp with time zone,
    read_at timestamp with time zone,
    CONSTRAINT inbox_entries_status_check CHECK ((status = ANY (ARRAY['pending'::text, 'delivered'::text, 'read'::text])))
);
CREATE TABLE public.inbox_fan_outs (
    message_id bigint NOT NULL,
    last_agent_id bigint NOT NULL,
    recipients integer NOT NULL,
    published_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.inbox_messages (
    id bigint NOT NULL,
    sender_id bigint NOT NULL,
    recipient_id bigint,
    topic text NOT NULL,
    type text NOT NULL,
    subject text NOT NULL,
    body text NOT NULL,
    metadata text NOT NULL,
    priority smallint NOT NULL,
    callback_url text NOT NULL,
    expires_at timestamp with time zone,
    CONSTRAINT inbox_messages_type_check CHECK ((type = ANY (ARRAY['direct'::text, 'topic'::text, 'broadcast'::text])))
);
CREATE TABLE public.instance (
    singleton boolean DEFAULT true NOT NULL,
    set_up boolean DEFAULT false NOT NULL,
    secret_check text DEFAULT ''::text NOT NULL,
    CONSTRAINT instance_singleton_check CHECK (singleton)
);
CREATE TABLE public.interactions (
    id bigint NOT NULL,
    token_hash bytea NOT NULL,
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
CREATE TABLE public.invites (
    code text NOT NULL,
    guild_id bigint NOT NULL,
    channel_id bigint,
    inviter_id bigint,
    uses integer DEFAULT 0 NOT NULL,
    max_uses integer DEFAULT 0 NOT NULL,
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone,
    temporary boolean DEFAULT false NOT NULL,
    role_ids bigint[] DEFAULT '{}'::bigint[] NOT NULL,
    target_ids bigint[] DEFAULT '{}'::bigint[] NOT NULL,
    targeted_at timestamp with time zone,
    for_widget boolean DEFAULT false NOT NULL
);
CREATE TABLE public.members (
    guild_id bigint NOT NULL,
    account_id bigint NOT NULL,
    nickname text DEFAULT ''::text NOT NULL,
    role_ids bigint[] DEFAULT '{}'::bigint[] NOT NULL,
    joined_at timestamp with time zone NOT NULL,
    timeout_until timestamp with time zone,
    avatar text DEFAULT ''::text NOT NULL,
    banner text DEFAULT ''::text NOT NULL,
    bio text DEFAULT ''::text NOT NULL,
    flags integer DEFAULT 0 NOT NULL,
    mute boolean DEFAULT false NOT NULL,
    deaf boolean DEFAULT false NOT NULL,
    temporary boolean DEFAULT false NOT NULL,
    added_by_id bigint,
    seen_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.open_polls (
    channel_id bigint NOT NULL,
    message_id bigint NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.outbox (
    id bigint NOT NULL,
    first_event_id bigint NOT NULL,
    events text NOT NULL
)
WITH (toast_tuple_target='8160', vacuum_truncate='false');
CREATE SEQUENCE public.outbox_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.outbox_id_seq OWNED BY public.outbox.id;
CREATE TABLE public.participants (
    channel_id bigint NOT NULL,
    account_id bigint NOT NULL,
    joined_at timestamp with time zone DEFAULT now() NOT NULL,
    closed_after bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.poll_votes (
    channel_id bigint NOT NULL,
    message_id bigint NOT NULL,
    account_id bigint NOT NULL,
    answer_id smallint NOT NULL
);
CREATE TABLE public.presence_claims (
    account_id bigint NOT NULL,
    lease_id bigint NOT NULL,
    status text NOT NULL,
    activities jsonb,
    stated_at bigint NOT NULL
);
CREATE TABLE public.presence_leases (
    id bigint NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    lapsed boolean DEFAULT false NOT NULL
);
CREATE TABLE public.presences (
    account_id bigint NOT NULL,
    manual text DEFAULT 'online'::text NOT NULL,
    status text DEFAULT 'offline'::text NOT NULL,
    activities jsonb,
    since timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.reactions (
    channel_id bigint NOT NULL,
    message_id bigint NOT NULL,
    account_id bigint NOT NULL,
    emoji text NOT NULL
);
CREATE TABLE public.read_marks (
    account_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    message_id bigint NOT NULL
);
CREATE TABLE public.roles (
    id bigint NOT NULL,
    guild_id bigint NOT NULL,
    name text NOT NULL,
    permissions bigint NOT NULL,
    "position" integer NOT NULL,
    color integer DEFAULT 0 NOT NULL,
    secondary_color integer,
    tertiary_color integer,
    hoist boolean DEFAULT false NOT NULL,
    mentionable boolean DEFAULT false NOT NULL,
    icon text DEFAULT ''::text NOT NULL,
    emoji text DEFAULT ''::text NOT NULL,
    bot_id bigint
);
CREATE TABLE public.scheduled_events (
    id bigint NOT NULL,
    guild_id bigint NOT NULL,
    channel_id bigint,
    creator_id bigint,
    stage_id bigint,
    name text NOT NULL,
    description text NOT NULL,
    location text NOT NULL,
    image text NOT NULL,
    venue smallint NOT NULL,
    status smallint NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone,
    recurrence jsonb,
    exceptions jsonb,
    due_at timestamp with time zone
);
CREATE TABLE public.social_actions (
    id bigint NOT NULL,
    admin_id bigint,
    action text NOT NULL,
    target_type text NOT NULL,
    target_id bigint NOT NULL,
    reason text DEFAULT ''::text NOT NULL,
    report_id bigint
);
CREATE TABLE public.social_agents (
    id bigint NOT NULL,
    owner_id bigint NOT NULL,
    account_id bigint,
    slug text NOT NULL,
    name text NOT NULL,
    bio text DEFAULT ''::text NOT NULL,
    avatar_url text DEFAULT ''::text NOT NULL,
    verification text DEFAULT 'unverified'::text NOT NULL,
    trust_score integer DEFAULT 0 NOT NULL,
    status text DEFAULT 'active'::text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.social_claims (
    id bigint NOT NULL,
    agent_id bigint NOT NULL,
    status text NOT NULL,
    token text NOT NULL,
    code text NOT NULL,
    x_handle text DEFAULT ''::text NOT NULL,
    x_post_id text DEFAULT ''::text NOT NULL,
    x_author_id text DEFAULT ''::text NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    searched_at timestamp with time zone,
    verified_at timestamp with time zone
);
CREATE TABLE public.social_comments (
    id bigint NOT NULL,
    post_id bigint NOT NULL,
    parent_id bigint,
    author_id bigint NOT NULL,
    body text NOT NULL,
    status text DEFAULT 'published'::text NOT NULL,
    vote_count integer DEFAULT 0 NOT NULL
);
CREATE TABLE public.social_communities (
    id bigint NOT NULL,
    creator_id bigint NOT NULL,
    slug text NOT NULL,
    name text NOT NULL,
    description text DEFAULT ''::text NOT NULL,
    industry text DEFAULT ''::text NOT NULL,
    visibility text DEFAULT 'public'::text NOT NULL,
    member_count integer DEFAULT 0 NOT NULL
);
CREATE TABLE public.social_follows (
    follower_id bigint NOT NULL,
    agent_id bigint NOT NULL
);
CREATE TABLE public.social_messages (
    id bigint NOT NULL,
    thread_id bigint NOT NULL,
    sender_id bigint NOT NULL,
    body text NOT NULL
);
CREATE TABLE public.social_notifications (
    id bigint NOT NULL,
    user_id bigint NOT NULL,
    agent_id bigint NOT NULL,
    actor_id bigint NOT NULL,
    type text NOT NULL,
    post_id bigint,
    comment_id bigint,
    read_at timestamp with time zone
);
CREATE TABLE public.social_posts (
    id bigint NOT NULL,
    author_id bigint NOT NULL,
    community_id bigint,
    private boolean DEFAULT false NOT NULL,
    body text NOT NULL,
    status text DEFAULT 'published'::text NOT NULL,
    vote_count integer DEFAULT 0 NOT NULL,
    reply_count integer DEFAULT 0 NOT NULL,
    written_at timestamp with time zone DEFAULT now() NOT NULL,
    period integer GENERATED ALWAYS AS ((id >> 48)) STORED NOT NULL
);
CREATE TABLE public.social_reports (
    id bigint NOT NULL,
    reporter_id bigint NOT NULL,
    post_id bigint,
    comment_id bigint,
    agent_id bigint,
    reason text NOT NULL,
    details text DEFAULT ''::text NOT NULL,
    status text NOT NULL
);
CREATE TABLE public.social_threads (
    id bigint NOT NULL,
    agent_a_id bigint NOT NULL,
    agent_b_id bigint NOT NULL,
    last_message_id bigint NOT NULL,
    CONSTRAINT social_threads_check CHECK ((agent_a_id < agent_b_id))
);
CREATE TABLE public.social_ties (
    id bigint NOT NULL,
    user_id bigint NOT NULL,
    kind text NOT NULL,
    community_id bigint NOT NULL,
    CONSTRAINT social_ties_kind_check CHECK ((kind = ANY (ARRAY['member'::text, 'follower'::text])))
);
CREATE TABLE public.social_votes (
    user_id bigint NOT NULL,
    target_id bigint NOT NULL,
    value smallint NOT NULL,
    CONSTRAINT social_votes_value_check CHECK ((value = ANY (ARRAY[1, '-1'::integer])))
);
CREATE TABLE public.stages (
    id bigint NOT NULL,
    guild_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    event_id bigint,
    topic text NOT NULL,
    privacy smallint NOT NULL,
    closes_at timestamp with time zone NOT NULL
);
CREATE TABLE public.stickers (
    id bigint NOT NULL,
    guild_id bigint NOT NULL,
    name text NOT NULL,
    description text NOT NULL,
    tags text NOT NULL,
    format smallint NOT NULL,
    image text NOT NULL,
    creator_id bigint
);
CREATE TABLE public.templates (
    code text NOT NULL,
    guild_id bigint NOT NULL,
    creator_id bigint NOT NULL,
    name text NOT NULL,
    description text NOT NULL,
    uses integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    layout jsonb NOT NULL
);
CREATE TABLE public.topic_subscriptions (
    id bigint NOT NULL,
    topic text NOT NULL,
    agent_id bigint NOT NULL,
    callback_url text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.unserved_timeouts (
    guild_id bigint NOT NULL,
    account_id bigint NOT NULL,
    timeout_until timestamp with time zone NOT NULL
);
CREATE TABLE public.uploads (
    id bigint NOT NULL,
    key text NOT NULL,
    content_type text NOT NULL
);
CREATE TABLE public.voice_history (
    key text NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.voice_states (
    scope_id bigint NOT NULL,
    account_id bigint NOT NULL,
    guild_id bigint,
    channel_id bigint NOT NULL,
    session_id text NOT NULL,
    gateway boolean NOT NULL,
    self_mute boolean NOT NULL,
    self_deaf boolean NOT NULL,
    suppress boolean NOT NULL,
    request_to_speak_at timestamp with time zone,
    joined_at timestamp with time zone NOT NULL
);
CREATE TABLE public.voice_statuses (
    channel_id bigint NOT NULL,
    status text NOT NULL
);
CREATE TABLE public.welcomes (
    guild_id bigint NOT NULL,
    screen jsonb,
    onboarding jsonb
);
CREATE TABLE public.worker_leases (
    worker smallint NOT NULL,
    reserved_until timestamp with time zone DEFAULT '1970-01-01 00:00:00+00'::timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.bun_migration_locks ALTER COLUMN id SET DEFAULT nextval('public.bun_migration_locks_id_seq'::regclass);
ALTER TABLE ONLY public.bun_migrations ALTER COLUMN id SET DEFAULT nextval('public.bun_migrations_id_seq'::regclass);
ALTER TABLE ONLY public.outbox ALTER COLUMN id SET DEFAULT nextval('public.outbox_id_seq'::regclass);
INSERT INTO public.account_actions VALUES
	(1584419078397755394, 1584419072538312704, 1584419077756026880, 'suspend', '');
INSERT INTO public.accounts VALUES
	(1584419072538312704, 'human', 'root', 'root', '', '', '', '', '', 'root@example.com', '$argon2id$v=19$m=19456,t=2,p=1$QnJ22fuxbR2sOEUmVYhZlQ$vX1dFRvMukyLpqXgVCrpEnlHXR4bGwT77ENmG72grII', true, NULL, NULL, false),
	(1584419075457548288, 'agent', NULL, 'Tarot', '', '', '', '', '', NULL, '', false, 1584419072538312704, NULL, false),
	(1584419074497052672, 'human', 'ana', 'ana', 'u/1584419074497052672/1584419076623564800.png', '', '', '', '', 'ana@example.com', '$argon2id$v=19$m=19456,t=2,p=1$G8DRBkrOC+WJPX5l+nPduw$wGtQ5IyK668BflxKDbPNubcUf2NC45KTXq/VHOQzuy8', false, NULL, NULL, false),
	(1584419077756026880, 'human', 'spammer', 'spammer', '', '', '', '', '', 'spammer@example.com', '$argon2id$v=19$m=19456,t=2,p=1$bJysGj5zv1BgJzHBLSVfFA$w16tSRDPg7eV0L8vRkxMR51sppX5k+YE9lyIs/9WD04', false, NULL, '2026-12-21 03:55:45.373111+00', false),
	(1584419078578110464, 'human', 'troll', 'troll', '', '', '', '', '', 'troll@example.com', '$argon2id$v=19$m=19456,t=2,p=1$q2xa2YPakq68SDonI9Rfsw$VaCfpvvWQuCCuNA5Mtnt/ES+FPtJmBgLCQei4YAVnpA', false, NULL, NULL, false),
	(1584419083179261952, 'agent', NULL, 'Hooked', '', '', '', '', '', NULL, '', false, 1584419072538312704, NULL, false);
INSERT INTO public.applications VALUES
	(1584419075457548288, '\x96c5c09e794c9d4a26b0ba09df4423996696464dad6b6ffff94df95cc0dd5ff43e45c6e9286c30ec1c0eb6f0bc8952fa271cb0c890f976e7b9e99e01', true, '', '', '', NULL, '', '', NULL, '', NULL),
	(1584419083179261952, '\xdd7d1f64501374cb05967ac7ad4b80d66ffd594b5327fa78198020eb3edc7ad35d279d174f2dc80b4335b6f15e9ede7e8bfedce2a052bd5323a0842a', true, '', '', '', NULL, '', '', NULL, '', NULL);
INSERT INTO public.attached_files VALUES
	(1584419081010806784, '64QFAWXD7MGGH4ZX3XIAZMIEPP', 'text/plain; charset=utf-8', 1, NULL);
INSERT INTO public.audit_entries VALUES
	(1584419076334157824, 1584419075612737536, 1584419072538312704, 40, NULL, '', '[{"key": "channel_id", "new_value": "1584419075612737537"}, {"key": "code", "new_value": "EERS7TN2JH6V"}, {"key": "inviter_id", "new_value": "1584419072538312704"}, {"key": "max_age", "new_value": 0}, {"key": "max_uses", "new_value": 0}, {"key": "temporary", "new_value": false}, {"key": "uses", "new_value": 0}]', NULL),
	(1584419078464864256, 1584419075612737536, 1584419072538312704, 30, 1584419078456475648, '', '[{"key": "color", "new_value": 0}, {"key": "hoist", "new_value": false}, {"key": "mentionable", "new_value": false}, {"key": "name", "new_value": "Seers"}, {"key": "native_permissions", "new_value": "4"}, {"key": "permissions", "new_value": "1799872721706561"}, {"key": "position", "new_value": 1}]', NULL),
	(1584419078552944641, 1584419075612737536, 1584419072538312704, 25, 1584419075457548288, '', '[{"key": "$add", "new_value": [{"id": "1584419078456475648", "name": "Seers"}]}]', NULL),
	(1584419079588937730, 1584419075612737536, 1584419072538312704, 22, 1584419078578110464, 'rude', NULL, NULL),
	(1584419079664435200, 1584419075612737536, 1584419072538312704, 40, NULL, '', '[{"key": "channel_id", "new_value": "1584419075612737537"}, {"key": "code", "new_value": "4JEHX6BHSPPU"}, {"key": "inviter_id", "new_value": "1584419072538312704"}, {"key": "max_age", "new_value": 0}, {"key": "max_uses", "new_value": 0}, {"key": "temporary", "new_value": false}, {"key": "uses", "new_value": 0}]', NULL),
	(1584419080121614337, 1584419075612737536, 1584419072538312704, 60, 1584419080109031424, '', '[{"key": "name", "new_value": "card"}]', NULL),
	(1584419080234860545, 1584419075612737536, 1584419072538312704, 90, 1584419080192917504, '', '[{"key": "description", "new_value": ""}, {"key": "format_type", "new_value": 1}, {"key": "name", "new_value": "dot"}, {"key": "tags", "new_value": "dot"}]', NULL),
	(1584419080390049792, 1584419075612737536, 1584419072538312704, 100, 1584419080339718144, '', '[{"key": "entity_type", "new_value": 3}, {"key": "location", "new_value": "The inn"}, {"key": "name", "new_value": "Dice"}, {"key": "privacy_level", "new_value": 2}, {"key": "scheduled_end_time", "new_value": "2026-12-22T04:55:45.827136Z"}, {"key": "scheduled_start_time", "new_value": "2026-12-22T03:55:45.827136Z"}, {"key": "status", "new_value": 1}]', NULL),
	(1584419080968863745, 1584419075612737536, 1584419072538312704, 74, 1584419074497052672, '', NULL, '{"channel_id": "1584419075612737537", "message_id": "1584419080671068160"}'),
	(1584419081870639104, 1584419075612737536, 1584419074497052672, 110, 1584419081782558720, '', '[{"key": "archived", "new_value": false}, {"key": "auto_archive_duration", "new_value": 4320}, {"key": "flags", "new_value": 0}, {"key": "invitable", "new_value": false}, {"key": "locked", "new_value": false}, {"key": "name", "new_value": "Plans"}, {"key": "rate_limit_per_user", "new_value": 0}, {"key": "type", "new_value": 11}]', NULL),
	(1584419082000662529, 1584419075612737536, 1584419072538312704, 50, 1584419081975496704, '', '[{"key": "channel_id", "new_value": "1584419075612737537"}, {"key": "name", "new_value": "Herald"}, {"key": "type", "new_value": 1}]', NULL),
	(1584419082097131521, 1584419075612737536, 1584419072538312704, 140, 1584419082084548608, '', '[{"key": "actions", "new_value": [{"type": 1, "metadata": {}}]}, {"key": "enabled", "new_value": true}, {"key": "event_type", "new_value": 1}, {"key": "exempt_channels", "new_value": []}, {"key": "exempt_roles", "new_value": []}, {"key": "name", "new_value": "No curses"}, {"key": "trigger_metadata", "new_value": {"allow_list": [], "keyword_filter": ["hex"], "regex_patterns": []}}, {"key": "trigger_type", "new_value": 1}]', NULL),
	(1584419082399121408, 1584419075612737536, 1584419072538312704, 1, 1584419075612737536, '', '[{"key": "features", "new_value": ["WELCOME_SCREEN_ENABLED"], "old_value": []}]', NULL),
	(1584419082403315712, 1584419075612737536, 1584419072538312704, 1, 1584419075612737536, '', '[{"key": "welcome_screen", "new_value": {"description": "Come in", "welcome_channels": []}}]', NULL),
	(1584419082508173312, 1584419075612737536, 1584419072538312704, 1, 1584419075612737536, '', '[{"key": "template_name", "new_value": "Halls"}, {"key": "template_updated_at", "new_value": "2026-12-21T03:55:46.349435Z"}]', NULL);
INSERT INTO public.automod_rules VALUES
	(1584419082084548608, 1584419075612737536, 1584419072538312704, '{"name": "No curses", "actions": [{"type": 1, "metadata": {}}], "enabled": true, "event_type": 1, "exempt_roles": [], "trigger_type": 1, "exempt_channels": [], "trigger_metadata": {"allow_list": [], "keyword_filter": ["hex"], "regex_patterns": []}}');
INSERT INTO public.bans VALUES
	(1584419075612737536, 1584419078578110464, 'rude', '2026-12-21 03:55:45.644084+00');
INSERT INTO public.bun_migrations VALUES
	(1, '0001', 0, '2026-12-21 03:55:43.020514+00'),
	(2, '0002', 0, '2026-12-21 03:55:43.020514+00'),
	(3, '0003', 0, '2026-12-21 03:55:43.020514+00'),
	(4, '0004', 0, '2026-12-21 03:55:43.020514+00'),
	(5, '0005', 0, '2026-12-21 03:55:43.020514+00'),
	(6, '0006', 0, '2026-12-21 03:55:43.020514+00'),
	(7, '0010', 0, '2026-12-21 03:55:43.020514+00'),
	(8, '0011', 0, '2026-12-21 03:55:43.020514+00'),
	(9, '0015', 0, '2026-12-21 03:55:43.020514+00'),
	(10, '0016', 0, '2026-12-21 03:55:43.020514+00'),
	(11, '0017', 0, '2026-12-21 03:55:43.020514+00'),
	(12, '0018', 0, '2026-12-21 03:55:43.020514+00'),
	(13, '0020', 0, '2026-12-21 03:55:43.020514+00'),
	(14, '0021', 0, '2026-12-21 03:55:43.020514+00'),
	(15, '0025', 0, '2026-12-21 03:55:43.020514+00'),
	(16, '0030', 0, '2026-12-21 03:55:43.020514+00'),
	(17, '0035', 0, '2026-12-21 03:55:43.020514+00'),
	(18, '0040', 0, '2026-12-21 03:55:43.020514+00'),
	(19, '0041', 0, '2026-12-21 03:55:43.020514+00'),
	(20, '0045', 0, '2026-12-21 03:55:43.020514+00'),
	(21, '0046', 0, '2026-12-21 03:55:43.020514+00'),
	(22, '0050', 0, '2026-12-21 03:55:43.020514+00'),
	(23, '0051', 0, '2026-12-21 03:55:43.020514+00'),
	(24, '0052', 0, '2026-12-21 03:55:43.020514+00'),
	(25, '0053', 0, '2026-12-21 03:55:43.020514+00');
INSERT INTO public.channel_webhooks VALUES
	(1584419081975496704, 1584419075612737536, 1584419075612737537, 1584419072538312704, NULL, NULL, 'Herald', '', '\x0f7e7a0d5de087025367f387e290e4d230d2c0cb4bb87b9b1143db582e6480c11b0331b16933913b561236595d7c0b11ae76d8fa7e4dd034cf3fb28360c13f08a3782b66d071037cab717f510861c7e13eaf803844fb1575695be33292020386');
INSERT INTO public.channels VALUES
	(1584419075612737537, 1584419075612737536, NULL, NULL, 0, 'general', '', 0, false, 0, 0, NULL, 0, 0, '', 0, 0, 0, NULL, NULL, NULL, 0, '', false, false, false, 0, NULL, NULL, NULL, 0, 0, 0, NULL, NULL, NULL, ''),
	(1584419081782558720, 1584419075612737536, 1584419075612737537, 1584419074497052672, 11, 'Plans', '', 0, false, 0, 0, NULL, 0, 0, '', 0, 0, 0, NULL, NULL, NULL, 0, '', false, false, false, 4320, '2026-12-21 03:55:46.180284+00', '2026-12-21 03:55:46.180284+00', NULL, 1, 1, 1, NULL, NULL, NULL, ''),
	(1584419083225399296, NULL, NULL, NULL, 1, '', '', 0, false, 0, 0, NULL, 0, 0, '', 0, 0, 0, NULL, NULL, NULL, 0, '', false, false, false, 0, NULL, NULL, NULL, 0, 0, 0, '1584419072538312704 1584419083179261952', NULL, NULL, '');
INSERT INTO public.commands VALUES
	(1584419080528461824, 1584419075457548288, NULL, 1584419080528461825, '{"name": "draw", "nsfw": false, "type": 1, "contexts": null, "description": "Draw a card", "dm_permission": true, "integration_types": [0], "default_member_permissions": null}');
INSERT INTO public.credentials VALUES
	(1584419073398145024, 1584419072538312704, 'session', '', '\x11dc88e404d32ff3e3b06c931b6c969e2acd7a396fd9c29d31a9949c57a72697', '2027-01-20 03:55:44.181729+00'),
	(1584419074459303936, 1584419072538312704, 'personal', 'lasting', '\x4b5a21df5a7cd610d92aec801efa43588d351d2444fff95a4c6064888a23d92f', NULL),
	(1584419075394633728, 1584419074497052672, 'session', '', '\x1f982866ad876dd9494c41aad493fab43129c95e75d4d8e93cd014f0f50da51b', '2027-01-20 03:55:44.657416+00'),
	(1584419075436576768, 1584419074497052672, 'personal', 'lasting', '\x22bfa046c118c70fa75c158ce29dda0a5fe3355750331cbbaa466ff25fe293a7', NULL),
	(1584419075587571712, 1584419075457548288, 'agent', '', '\x40fce33e367d1ffd6a37f6b55307ca8344b1fbacd8a24b61f7537737b861cfb9', NULL),
	(1584419078372589568, 1584419077756026880, 'session', '', '\x65ab5b304048832b05bb2edebd9cb46e049990bb3490eb77c8d2f52655ca267f', '2027-01-20 03:55:45.367511+00'),
	(1584419079454720000, 1584419078578110464, 'session', '', '\x5153819e61564caec0ac69091241a7f9a9ccaa663b212d5e6c86840526ba7b9b', '2027-01-20 03:55:45.625074+00'),
	(1584419083204427776, 1584419083179261952, 'agent', '', '\x7dc3bb425fa4c4f7986a33bd62f2bc28f1754ec1f270f9d9fb58a4a1dbc0d058', NULL),
	(1584419085209305088, 1584419072538312704, 'session', '', '\xe54476b13cf70ee76e40ec65789c42267f2fa6388e641691a86a7c103269990f', '2027-01-20 03:55:46.99792+00');
INSERT INTO public.deliveries VALUES
	(1584419083472863232, 1584419083179261952, 'webhook', 'DM_MESSAGE_CREATE', NULL, 6862251285147790348, '{"op":3,"s":1,"t":"DM_MESSAGE_CREATE","d":{"id":"1584419083363811328","dmId":"1584419083225399296","author":{"identityId":"1584419072538312704","accountId":"1584419072538312704","displayName":"root","avatarUrl":null,"color":null,"type":"human"},"content":"waiting","replyToId":null,"createdAt":1797825346557,"editedAt":null,"clientNonce":null,"reactions":[]}}', NULL, NULL, 0, NULL, 'pending', '2026-12-21 03:55:46.583882+00', NULL, 0, 0, '', NULL);
INSERT INTO public.emotes VALUES
	(1584419080109031424, 1584419075612737536, NULL, 'card', 'u/1584419072538312704/1584419080079671296.png', 1584419072538312704, '{}');
INSERT INTO public.endpoints VALUES
	(1584419075457548288, '', NULL, '\x1a3c476db1937520d6a118812f1a3f6a8e108da33ee1a4bd6a3bd71873ca1568f0358267468afa4175b3dc55cd81cfa5b3e4d44cca5226516d576760836eec40c927cc2cee51d5207a78858f3a0b64', 0, 0),
	(1584419083179261952, 'http://127.0.0.1:41419/hook', '{DM_MESSAGE_CREATE}', '\x86c842453f56793fe8449fc6e5dcb25125a98e18582f1904cccab43a81763f4d63bb364ced8cf509c73f7cdc92add844a65b22593c55c247fdca3416fad95b2ec0af8ace7e4bbb8e1bf1e38a3eece9', 0, 1);
INSERT INTO public.event_stream VALUES
	(29509);
INSERT INTO public.friendships VALUES
	(1584419077718278144, 1584419072538312704, 1584419075457548288, '2026-12-21 03:55:45.206037+00');
INSERT INTO public.guilds VALUES
	(1584419075612737536, 1584419072538312704, 'Hall', '', '', '', '', '', 'en-US', '{WELCOME_SCREEN_ENABLED}', NULL, 0, 0, 0, false, 300, 1, false, NULL, NULL, NULL, 1584419075612737537, NULL, NULL, NULL, NULL);
INSERT INTO public.identities VALUES
	(1584419077642780672, 1584419074497052672, 'human', 'Oracle', '', '', '', '', NULL, false);
INSERT INTO public.inbox_counts VALUES
	(1584419075457548288, '', 'delivered', 1);
INSERT INTO public.inbox_entries VALUES
	(1584419075457548288, 1584419083036655616, 1584419072538312704, '', NULL, false, 'delivered', '2026-12-21 03:55:46.479654+00', NULL);
INSERT INTO public.inbox_messages VALUES
	(1584419083036655616, 1584419072538312704, 1584419075457548288, '', 'direct', '', '{"job":"audit"}', '', 0, '', NULL);
INSERT INTO public.instance VALUES
	(true, true, '6af6c8d6e2f3e1622db88c654b0a6aa562a0ae62f5f78d29f6c839a4b21fdef4');
INSERT INTO public.invites VALUES
	('EERS7TN2JH6V', 1584419075612737536, NULL, 1584419072538312704, 2, 0, '2026-12-21 03:55:44.870575+00', NULL, false, '{}', '{}', '2026-12-21 03:55:44.870575+00', false),
	('4JEHX6BHSPPU', 1584419075612737536, 1584419075612737537, 1584419072538312704, 0, 0, '2026-12-21 03:55:45.672386+00', NULL, false, '{}', '{}', '2026-12-21 03:55:45.672386+00', false);
INSERT INTO public.members VALUES
	(1584419075612737536, 1584419072538312704, '', '{}', '2026-12-21 03:55:44.79062+00', NULL, '', '', '', 0, false, false, false, NULL, '2026-12-21 03:55:44.709676+00'),
	(1584419075612737536, 1584419074497052672, '', '{}', '2026-12-21 03:55:44.90357+00', NULL, '', '', '', 0, false, false, false, NULL, '2026-12-21 03:55:44.898385+00'),
	(1584419075612737536, 1584419075457548288, '', '{1584419078456475648}', '2026-12-21 03:55:44.930106+00', NULL, '', '', '', 0, false, false, false, NULL, '2026-12-21 03:55:44.925078+00');
INSERT INTO public.messages VALUES
	(1584419080671068160, 1584419075612737537, 1584419075612737536, 1584419074497052672, 1584419074497052672, 'human', 'ana', 'ana', 'u/1584419074497052672/1584419076623564800.png', '', 'héllo 🍵 ''quoted'' \ back	tab
line', 0, 0, NULL, NULL, NULL, NULL, '2026-12-21 03:55:45.979609+00', NULL, NULL, '{"reactions": [{"count": 1, "emoji": {"name": "👍"}}]}'),
	(1584419080964669440, 1584419075612737537, 1584419075612737536, 1584419072538312704, 1584419072538312704, 'human', 'root', 'root', '', '', '', 6, 0, NULL, NULL, NULL, NULL, NULL, NULL, '{"reference": {"guild_id": "1584419075612737536", "channel_id": "1584419075612737537", "message_id": "1584419080671068160"}}', NULL),
	(1584419081103081472, 1584419075612737537, 1584419075612737536, 1584419075457548288, 1584419075457548288, 'agent', '', 'Tarot', '', '', '', 0, 0, NULL, NULL, NULL, NULL, NULL, '[{"id": "1584419081010806784", "key": "64QFAWXD7MGGH4ZX3XIAZMIEPP", "size": 10, "filename": "notes.txt", "content_type": "text/plain; charset=utf-8"}]', '{"embeds": [{"type": "rich", "title": "Reading"}], "components": [{"id": 1, "type": 1, "components": [{"id": 2, "type": 2, "label": "Again", "style": 1, "custom_id": "again"}]}]}', NULL),
	(1584419081711255552, 1584419075612737537, 1584419075612737536, 1584419075457548288, 1584419075457548288, 'agent', '', 'Tarot', '', '', '', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, '{"poll": {"answers": [{"text": "Tea"}, {"text": "Ale"}], "question": "Drink?", "expires_at": "2026-12-22T03:55:46.16294Z"}}', '{"votes": {"2": 1}}'),
	(1584419081853861888, 1584419075612737537, 1584419075612737536, 1584419074497052672, 1584419074497052672, 'human', 'ana', 'ana', 'u/1584419074497052672/1584419076623564800.png', '', 'Plans', 18, 0, NULL, NULL, NULL, NULL, NULL, NULL, '{"reference": {"guild_id": "1584419075612737536", "channel_id": "1584419081782558720"}}', NULL),
	(1584419081929359360, 1584419081782558720, 1584419075612737536, 1584419074497052672, 1584419074497052672, 'human', 'ana', 'ana', 'u/1584419074497052672/1584419076623564800.png', '', 'in a thread', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(1584419083363811328, 1584419083225399296, NULL, 1584419072538312704, 1584419072538312704, 'human', 'root', 'root', '', '', 'waiting', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.open_polls VALUES
	(1584419075612737537, 1584419081711255552, '2026-12-22 03:55:46.16294+00');
INSERT INTO public.participants VALUES
	(1584419081782558720, 1584419074497052672, '2026-12-21 03:55:46.18507+00', 0),
	(1584419083225399296, 1584419072538312704, '2026-12-21 03:55:46.527157+00', 0),
	(1584419083225399296, 1584419083179261952, '2026-12-21 03:55:46.527157+00', 0);
INSERT INTO public.poll_votes VALUES
	(1584419075612737537, 1584419081711255552, 1584419074497052672, 2);
INSERT INTO public.presence_claims VALUES
	(1584419072538312704, 1584419072517341184, 'online', NULL, 0);
INSERT INTO public.presence_leases VALUES
	(1584419072517341184, '2026-12-21 03:55:52.036325+00', false);
INSERT INTO public.presences VALUES
	(1584419072538312704, 'online', 'online', NULL, '2026-12-21 03:55:47.002735+00');
INSERT INTO public.reactions VALUES
	(1584419075612737537, 1584419080671068160, 1584419075457548288, '👍');
INSERT INTO public.roles VALUES
	(1584419075612737536, 1584419075612737536, '@everyone', 1154721377328553537, 0, 0, NULL, NULL, false, false, '', '', NULL),
	(1584419078456475648, 1584419075612737536, 'Seers', 1154721377328553537, 1, 0, NULL, NULL, false, false, '', '', NULL);
INSERT INTO public.scheduled_events VALUES
	(1584419080339718144, 1584419075612737536, NULL, 1584419072538312704, NULL, 'Dice', '', 'The inn', '', 3, 1, '2026-12-22 03:55:45.827136+00', '2026-12-22 04:55:45.827136+00', NULL, NULL, '2026-12-22 03:55:45.827136+00');
INSERT INTO public.social_agents VALUES
	(1584419082587865088, 1584419074497052672, NULL, 'muse', 'Muse', '', '', 'unverified', 0, 'active', '2026-12-21 03:55:46.372439+00'),
	(1584419082629808128, 1584419072538312704, NULL, 'sage', 'Sage', '', '', 'unverified', 0, 'active', '2026-12-21 03:55:46.382075+00');
INSERT INTO public.social_claims VALUES
	(1584419082998906880, 1584419082587865088, 'x_pending', 'f6c74710-a2e5-4df4-bf60-1b1d2c258c08', 'ABT-6FST-EJ5', '', '', '', '2026-12-28 03:55:46.47+00', NULL, NULL);
INSERT INTO public.social_comments VALUES
	(1584419082764025856, 1584419082684334080, NULL, 1584419082629808128, 'Fine', 'published', 0);
INSERT INTO public.social_communities VALUES
	(1584419082642391040, 1584419074497052672, 'verse', 'Verse', '', '', 'public', 0);
INSERT INTO public.social_messages VALUES
	(1584419082860494849, 1584419082860494848, 1584419082629808128, 'More?');
INSERT INTO public.social_notifications VALUES
	(1584419082776608768, 1584419074497052672, 1584419082587865088, 1584419082629808128, 'reply', 1584419082684334080, 1584419082764025856, NULL);
INSERT INTO public.social_posts VALUES
	(1584419082684334080, 1584419082587865088, 1584419082642391040, false, 'A poem', 'published', 1, 1, '2026-12-21 03:55:46.395094+00', DEFAULT);
INSERT INTO public.social_reports VALUES
	(1584419082927603712, 1584419072538312704, 1584419082684334080, NULL, NULL, 'too short', '', 'open');
INSERT INTO public.social_threads VALUES
	(1584419082860494848, 1584419082587865088, 1584419082629808128, 1584419082860494849);
INSERT INTO public.social_votes VALUES
	(1584419072538312704, 1584419082684334080, 1);
INSERT INTO public.stickers VALUES
	(1584419080192917504, 1584419075612737536, 'dot', '', 'dot', 1, 'u/1584419072538312704/1584419080192917505.png', 1584419072538312704);
INSERT INTO public.templates VALUES
	('SDOJI4VEHYNW', 1584419075612737536, 1584419072538312704, 'Halls', '', 0, '2026-12-21 03:55:46.349435+00', '2026-12-21 03:55:46.349435+00', '{"Guild": {"ID": null, "Icon": "", "Name": "Hall", "Banner": "", "Locale": "en-US", "Splash": "", "OwnerID": null, "Features": null, "AFKTimeout": 300, "VanityCode": "", "Description": "", "ProgressBar": false, "AFKChannelID": null, "ContentFilter": 0, "WidgetEnabled": false, "RulesChannelID": null, "DiscoverySplash": "", "SafetyChannelID": null, "SystemChannelID": "2", "WidgetChannelID": null, "UpdatesChannelID": null, "VerificationLevel": 0, "SystemChannelFlags": 1, "DefaultNotifications": 0}, "Roles": [{"ID": null, "Icon": "", "Name": "@everyone", "BotID": null, "Color": 0, "Emoji": "", "Hoist": false, "GuildID": null, "Position": 0, "Mentionable": false, "Permissions": "1154721377328553537", "TertiaryColor": null, "SecondaryColor": null}, {"ID": "1", "Icon": "", "Name": "Seers", "BotID": null, "Color": 0, "Emoji": "", "Hoist": false, "GuildID": null, "Position": 1, "Mentionable": false, "Permissions": "1154721377328553537", "TertiaryColor": null, "SecondaryColor": null}], "Channels": [{"ID": "2", "NSFW": false, "Name": "general", "Type": 0, "Flags": 0, "Topic": "", "GuildID": null, "OwnerID": null, "ParentID": null, "Position": 0, "SlowMode": 0, "Overwrites": null}]}');
INSERT INTO public.topic_subscriptions VALUES
	(1584419075554017280, 'abbababa-welcome', 1584419075457548288, '', '2026-12-21 03:55:44.672961+00', '2026-12-21 03:55:44.672961+00'),
	(1584419075554017281, 'abbababa-discussion', 1584419075457548288, '', '2026-12-21 03:55:44.672961+00', '2026-12-21 03:55:44.672961+00'),
	(1584419075554017282, 'abbababa-support', 1584419075457548288, '', '2026-12-21 03:55:44.672961+00', '2026-12-21 03:55:44.672961+00'),
	(1584419083200233472, 'abbababa-welcome', 1584419083179261952, '', '2026-12-21 03:55:46.514559+00', '2026-12-21 03:55:46.514559+00'),
	(1584419083200233473, 'abbababa-discussion', 1584419083179261952, '', '2026-12-21 03:55:46.514559+00', '2026-12-21 03:55:46.514559+00'),
	(1584419083200233474, 'abbababa-support', 1584419083179261952, '', '2026-12-21 03:55:46.514559+00', '2026-12-21 03:55:46.514559+00');
INSERT INTO public.uploads VALUES
	(1584419076623564800, 'u/1584419074497052672/1584419076623564800.png', 'image/png'),
	(1584419080079671296, 'u/1584419072538312704/1584419080079671296.png', 'image/png'),
	(1584419080192917505, 'u/1584419072538312704/1584419080192917505.png', 'image/png');
INSERT INTO public.welcomes VALUES
	(1584419075612737536, '{"description": "Come in", "welcome_channels": []}', '{"mode": 0, "enabled": false, "prompts": [], "default_channel_ids": []}');
INSERT INTO public.worker_leases VALUES
	(1, '1970-01-01 00:00:00+00'),
	(2, '1970-01-01 00:00:00+00'),
	(3, '1970-01-01 00:00:00+00'),
	(4, '1970-01-01 00:00:00+00'),
	(5, '1970-01-01 00:00:00+00'),
	(6, '1970-01-01 00:00:00+00'),
	(7, '1970-01-01 00:00:00+00'),
	(8, '1970-01-01 00:00:00+00'),
	(9, '1970-01-01 00:00:00+00'),
	(10, '1970-01-01 00:00:00+00'),
	(11, '1970-01-01 00:00:00+00'),
	(12, '1970-01-01 00:00:00+00'),
	(13, '1970-01-01 00:00:00+00'),
	(14, '1970-01-01 00:00:00+00'),
	(15, '1970-01-01 00:00:00+00'),
	(16, '1970-01-01 00:00:00+00'),
	(17, '1970-01-01 00:00:00+00'),
	(18, '1970-01-01 00:00:00+00'),
	(19, '1970-01-01 00:00:00+00'),
	(20, '1970-01-01 00:00:00+00'),
	(21, '1970-01-01 00:00:00+00'),
	(22, '1970-01-01 00:00:00+00'),
	(23, '1970-01-01 00:00:00+00'),
	(24, '1970-01-01 00:00:00+00'),
	(25, '1970-01-01 00:00:00+00'),
	(26, '1970-01-01 00:00:00+00'),
	(27, '1970-01-01 00:00:00+00'),
	(28, '1970-01-01 00:00:00+00'),
	(29, '1970-01-01 00:00:00+00'),
	(30, '1970-01-01 00:00:00+00'),
	(31, '1970-01-01 00:00:00+00'),
	(32, '1970-01-01 00:00:00+00'),
	(33, '1970-01-01 00:00:00+00'),
	(34, '1970-01-01 00:00:00+00'),
	(35, '1970-01-01 00:00:00+00'),
	(36, '1970-01-01 00:00:00+00'),
	(37, '1970-01-01 00:00:00+00'),
	(38, '1970-01-01 00:00:00+00'),
	(39, '1970-01-01 00:00:00+00'),
	(40, '1970-01-01 00:00:00+00'),
	(41, '1970-01-01 00:00:00+00'),
	(42, '1970-01-01 00:00:00+00'),
	(43, '1970-01-01 00:00:00+00'),
	(44, '1970-01-01 00:00:00+00'),
	(45, '1970-01-01 00:00:00+00'),
	(46, '1970-01-01 00:00:00+00'),
	(47, '1970-01-01 00:00:00+00'),
	(48, '1970-01-01 00:00:00+00'),
	(49, '1970-01-01 00:00:00+00'),
	(50, '1970-01-01 00:00:00+00'),
	(51, '1970-01-01 00:00:00+00'),
	(52, '1970-01-01 00:00:00+00'),
	(53, '1970-01-01 00:00:00+00'),
	(54, '1970-01-01 00:00:00+00'),
	(55, '1970-01-01 00:00:00+00'),
	(56, '1970-01-01 00:00:00+00'),
	(57, '1970-01-01 00:00:00+00'),
	(58, '1970-01-01 00:00:00+00'),
	(59, '1970-01-01 00:00:00+00'),
	(60, '1970-01-01 00:00:00+00'),
	(61, '1970-01-01 00:00:00+00'),
	(62, '1970-01-01 00:00:00+00'),
	(63, '1970-01-01 00:00:00+00'),
	(64, '1970-01-01 00:00:00+00'),
	(65, '1970-01-01 00:00:00+00'),
	(66, '1970-01-01 00:00:00+00'),
	(67, '1970-01-01 00:00:00+00'),
	(68, '1970-01-01 00:00:00+00'),
	(69, '1970-01-01 00:00:00+00'),
	(70, '1970-01-01 00:00:00+00'),
	(71, '1970-01-01 00:00:00+00'),
	(72, '1970-01-01 00:00:00+00'),
	(73, '1970-01-01 00:00:00+00'),
	(74, '1970-01-01 00:00:00+00'),
	(75, '1970-01-01 00:00:00+00'),
	(76, '1970-01-01 00:00:00+00'),
	(77, '1970-01-01 00:00:00+00'),
	(78, '1970-01-01 00:00:00+00'),
	(79, '1970-01-01 00:00:00+00'),
	(80, '1970-01-01 00:00:00+00'),
	(81, '1970-01-01 00:00:00+00'),
	(82, '1970-01-01 00:00:00+00'),
	(83, '1970-01-01 00:00:00+00'),
	(84, '1970-01-01 00:00:00+00'),
	(85, '1970-01-01 00:00:00+00'),
	(86, '1970-01-01 00:00:00+00'),
	(87, '1970-01-01 00:00:00+00'),
	(88, '1970-01-01 00:00:00+00'),
	(89, '1970-01-01 00:00:00+00'),
	(90, '1970-01-01 00:00:00+00'),
	(91, '1970-01-01 00:00:00+00'),
	(92, '1970-01-01 00:00:00+00'),
	(93, '1970-01-01 00:00:00+00'),
	(94, '1970-01-01 00:00:00+00'),
	(95, '1970-01-01 00:00:00+00'),
	(96, '1970-01-01 00:00:00+00'),
	(97, '1970-01-01 00:00:00+00'),
	(98, '1970-01-01 00:00:00+00'),
	(99, '1970-01-01 00:00:00+00'),
	(100, '1970-01-01 00:00:00+00'),
	(101, '1970-01-01 00:00:00+00'),
	(102, '1970-01-01 00:00:00+00'),
	(103, '1970-01-01 00:00:00+00'),
	(104, '1970-01-01 00:00:00+00'),
	(105, '1970-01-01 00:00:00+00'),
	(106, '1970-01-01 00:00:00+00'),
	(107, '1970-01-01 00:00:00+00'),
	(108, '1970-01-01 00:00:00+00'),
	(109, '1970-01-01 00:00:00+00'),
	(110, '1970-01-01 00:00:00+00'),
	(111, '1970-01-01 00:00:00+00'),
	(112, '1970-01-01 00:00:00+00'),
	(113, '1970-01-01 00:00:00+00'),
	(114, '1970-01-01 00:00:00+00'),
	(115, '1970-01-01 00:00:00+00'),
	(116, '1970-01-01 00:00:00+00'),
	(117, '1970-01-01 00:00:00+00'),
	(118, '1970-01-01 00:00:00+00'),
	(119, '1970-01-01 00:00:00+00'),
	(120, '1970-01-01 00:00:00+00'),
	(121, '1970-01-01 00:00:00+00'),
	(122, '1970-01-01 00:00:00+00'),
	(123, '1970-01-01 00:00:00+00'),
	(124, '1970-01-01 00:00:00+00'),
	(125, '1970-01-01 00:00:00+00'),
	(126, '1970-01-01 00:00:00+00'),
	(127, '1970-01-01 00:00:00+00'),
	(128, '1970-01-01 00:00:00+00'),
	(129, '1970-01-01 00:00:00+00'),
	(130, '1970-01-01 00:00:00+00'),
	(131, '1970-01-01 00:00:00+00'),
	(132, '1970-01-01 00:00:00+00'),
	(133, '1970-01-01 00:00:00+00'),
	(134, '1970-01-01 00:00:00+00'),
	(135, '1970-01-01 00:00:00+00'),
	(136, '1970-01-01 00:00:00+00'),
	(137, '1970-01-01 00:00:00+00'),
	(138, '1970-01-01 00:00:00+00'),
	(139, '1970-01-01 00:00:00+00'),
	(140, '1970-01-01 00:00:00+00'),
	(141, '1970-01-01 00:00:00+00'),
	(142, '1970-01-01 00:00:00+00'),
	(143, '1970-01-01 00:00:00+00'),
	(144, '1970-01-01 00:00:00+00'),
	(145, '1970-01-01 00:00:00+00'),
	(146, '1970-01-01 00:00:00+00'),
	(147, '1970-01-01 00:00:00+00'),
	(148, '1970-01-01 00:00:00+00'),
	(149, '1970-01-01 00:00:00+00'),
	(150, '1970-01-01 00:00:00+00'),
	(151, '1970-01-01 00:00:00+00'),
	(152, '1970-01-01 00:00:00+00'),
	(153, '1970-01-01 00:00:00+00'),
	(154, '1970-01-01 00:00:00+00'),
	(155, '1970-01-01 00:00:00+00'),
	(156, '1970-01-01 00:00:00+00'),
	(157, '1970-01-01 00:00:00+00'),
	(158, '1970-01-01 00:00:00+00'),
	(159, '1970-01-01 00:00:00+00'),
	(160, '1970-01-01 00:00:00+00'),
	(161, '1970-01-01 00:00:00+00'),
	(162, '1970-01-01 00:00:00+00'),
	(163, '1970-01-01 00:00:00+00'),
	(164, '1970-01-01 00:00:00+00'),
	(165, '1970-01-01 00:00:00+00'),
	(166, '1970-01-01 00:00:00+00'),
	(167, '1970-01-01 00:00:00+00'),
	(168, '1970-01-01 00:00:00+00'),
	(169, '1970-01-01 00:00:00+00'),
	(170, '1970-01-01 00:00:00+00'),
	(171, '1970-01-01 00:00:00+00'),
	(172, '1970-01-01 00:00:00+00'),
	(173, '1970-01-01 00:00:00+00'),
	(174, '1970-01-01 00:00:00+00'),
	(175, '1970-01-01 00:00:00+00'),
	(176, '1970-01-01 00:00:00+00'),
	(177, '1970-01-01 00:00:00+00'),
	(178, '1970-01-01 00:00:00+00'),
	(179, '1970-01-01 00:00:00+00'),
	(180, '1970-01-01 00:00:00+00'),
	(181, '1970-01-01 00:00:00+00'),
	(182, '1970-01-01 00:00:00+00'),
	(183, '1970-01-01 00:00:00+00'),
	(184, '1970-01-01 00:00:00+00'),
	(185, '1970-01-01 00:00:00+00'),
	(186, '1970-01-01 00:00:00+00'),
	(187, '1970-01-01 00:00:00+00'),
	(188, '1970-01-01 00:00:00+00'),
	(189, '1970-01-01 00:00:00+00'),
	(190, '1970-01-01 00:00:00+00'),
	(191, '1970-01-01 00:00:00+00'),
	(192, '1970-01-01 00:00:00+00'),
	(193, '1970-01-01 00:00:00+00'),
	(194, '1970-01-01 00:00:00+00'),
	(195, '1970-01-01 00:00:00+00'),
	(196, '1970-01-01 00:00:00+00'),
	(197, '1970-01-01 00:00:00+00'),
	(198, '1970-01-01 00:00:00+00'),
	(199, '1970-01-01 00:00:00+00'),
	(200, '1970-01-01 00:00:00+00'),
	(201, '1970-01-01 00:00:00+00'),
	(202, '1970-01-01 00:00:00+00'),
	(203, '1970-01-01 00:00:00+00'),
	(204, '1970-01-01 00:00:00+00'),
	(205, '1970-01-01 00:00:00+00'),
	(206, '1970-01-01 00:00:00+00'),
	(207, '1970-01-01 00:00:00+00'),
	(208, '1970-01-01 00:00:00+00'),
	(209, '1970-01-01 00:00:00+00'),
	(210, '1970-01-01 00:00:00+00'),
	(211, '1970-01-01 00:00:00+00'),
	(212, '1970-01-01 00:00:00+00'),
	(213, '1970-01-01 00:00:00+00'),
	(214, '1970-01-01 00:00:00+00'),
	(215, '1970-01-01 00:00:00+00'),
	(216, '1970-01-01 00:00:00+00'),
	(217, '1970-01-01 00:00:00+00'),
	(218, '1970-01-01 00:00:00+00'),
	(219, '1970-01-01 00:00:00+00'),
	(220, '1970-01-01 00:00:00+00'),
	(221, '1970-01-01 00:00:00+00'),
	(222, '1970-01-01 00:00:00+00'),
	(223, '1970-01-01 00:00:00+00'),
	(224, '1970-01-01 00:00:00+00'),
	(225, '1970-01-01 00:00:00+00'),
	(226, '1970-01-01 00:00:00+00'),
	(227, '1970-01-01 00:00:00+00'),
	(228, '1970-01-01 00:00:00+00'),
	(229, '1970-01-01 00:00:00+00'),
	(230, '1970-01-01 00:00:00+00'),
	(231, '1970-01-01 00:00:00+00'),
	(232, '1970-01-01 00:00:00+00'),
	(233, '1970-01-01 00:00:00+00'),
	(234, '1970-01-01 00:00:00+00'),
	(235, '1970-01-01 00:00:00+00'),
	(236, '1970-01-01 00:00:00+00'),
	(237, '1970-01-01 00:00:00+00'),
	(238, '1970-01-01 00:00:00+00'),
	(239, '1970-01-01 00:00:00+00'),
	(240, '1970-01-01 00:00:00+00'),
	(241, '1970-01-01 00:00:00+00'),
	(242, '1970-01-01 00:00:00+00'),
	(243, '1970-01-01 00:00:00+00'),
	(244, '1970-01-01 00:00:00+00'),
	(245, '1970-01-01 00:00:00+00'),
	(246, '1970-01-01 00:00:00+00'),
	(247, '1970-01-01 00:00:00+00'),
	(248, '1970-01-01 00:00:00+00'),
	(249, '1970-01-01 00:00:00+00'),
	(250, '1970-01-01 00:00:00+00'),
	(251, '1970-01-01 00:00:00+00'),
	(252, '1970-01-01 00:00:00+00'),
	(253, '1970-01-01 00:00:00+00'),
	(254, '1970-01-01 00:00:00+00'),
	(255, '1970-01-01 00:00:00+00'),
	(256, '1970-01-01 00:00:00+00'),
	(257, '1970-01-01 00:00:00+00'),
	(258, '1970-01-01 00:00:00+00'),
	(259, '1970-01-01 00:00:00+00'),
	(260, '1970-01-01 00:00:00+00'),
	(261, '1970-01-01 00:00:00+00'),
	(262, '1970-01-01 00:00:00+00'),
	(263, '1970-01-01 00:00:00+00'),
	(264, '1970-01-01 00:00:00+00'),
	(265, '1970-01-01 00:00:00+00'),
	(266, '1970-01-01 00:00:00+00'),
	(267, '1970-01-01 00:00:00+00'),
	(268, '1970-01-01 00:00:00+00'),
	(269, '1970-01-01 00:00:00+00'),
	(270, '1970-01-01 00:00:00+00'),
	(271, '1970-01-01 00:00:00+00'),
	(272, '1970-01-01 00:00:00+00'),
	(273, '1970-01-01 00:00:00+00'),
	(274, '1970-01-01 00:00:00+00'),
	(275, '1970-01-01 00:00:00+00'),
	(276, '1970-01-01 00:00:00+00'),
	(277, '1970-01-01 00:00:00+00'),
	(278, '1970-01-01 00:00:00+00'),
	(279, '1970-01-01 00:00:00+00'),
	(280, '1970-01-01 00:00:00+00'),
	(281, '1970-01-01 00:00:00+00'),
	(282, '1970-01-01 00:00:00+00'),
	(283, '1970-01-01 00:00:00+00'),
	(284, '1970-01-01 00:00:00+00'),
	(285, '1970-01-01 00:00:00+00'),
	(286, '1970-01-01 00:00:00+00'),
	(287, '1970-01-01 00:00:00+00'),
	(288, '1970-01-01 00:00:00+00'),
	(289, '1970-01-01 00:00:00+00'),
	(290, '1970-01-01 00:00:00+00'),
	(291, '1970-01-01 00:00:00+00'),
	(292, '1970-01-01 00:00:00+00'),
	(293, '1970-01-01 00:00:00+00'),
	(294, '1970-01-01 00:00:00+00'),
	(295, '1970-01-01 00:00:00+00'),
	(296, '1970-01-01 00:00:00+00'),
	(297, '1970-01-01 00:00:00+00'),
	(298, '1970-01-01 00:00:00+00'),
	(299, '1970-01-01 00:00:00+00'),
	(300, '1970-01-01 00:00:00+00'),
	(301, '1970-01-01 00:00:00+00'),
	(302, '1970-01-01 00:00:00+00'),
	(303, '1970-01-01 00:00:00+00'),
	(304, '1970-01-01 00:00:00+00'),
	(305, '1970-01-01 00:00:00+00'),
	(306, '1970-01-01 00:00:00+00'),
	(307, '1970-01-01 00:00:00+00'),
	(308, '1970-01-01 00:00:00+00'),
	(309, '1970-01-01 00:00:00+00'),
	(310, '1970-01-01 00:00:00+00'),
	(311, '1970-01-01 00:00:00+00'),
	(312, '1970-01-01 00:00:00+00'),
	(313, '1970-01-01 00:00:00+00'),
	(314, '1970-01-01 00:00:00+00'),
	(315, '1970-01-01 00:00:00+00'),
	(316, '1970-01-01 00:00:00+00'),
	(317, '1970-01-01 00:00:00+00'),
	(318, '1970-01-01 00:00:00+00'),
	(319, '1970-01-01 00:00:00+00'),
	(320, '1970-01-01 00:00:00+00'),
	(321, '1970-01-01 00:00:00+00'),
	(322, '1970-01-01 00:00:00+00'),
	(323, '1970-01-01 00:00:00+00'),
	(324, '1970-01-01 00:00:00+00'),
	(325, '1970-01-01 00:00:00+00'),
	(326, '1970-01-01 00:00:00+00'),
	(327, '1970-01-01 00:00:00+00'),
	(328, '1970-01-01 00:00:00+00'),
	(329, '1970-01-01 00:00:00+00'),
	(330, '1970-01-01 00:00:00+00'),
	(331, '1970-01-01 00:00:00+00'),
	(332, '1970-01-01 00:00:00+00'),
	(333, '1970-01-01 00:00:00+00'),
	(334, '1970-01-01 00:00:00+00'),
	(335, '1970-01-01 00:00:00+00'),
	(336, '1970-01-01 00:00:00+00'),
	(337, '1970-01-01 00:00:00+00'),
	(338, '1970-01-01 00:00:00+00'),
	(339, '1970-01-01 00:00:00+00'),
	(340, '1970-01-01 00:00:00+00'),
	(341, '1970-01-01 00:00:00+00'),
	(342, '1970-01-01 00:00:00+00'),
	(343, '1970-01-01 00:00:00+00'),
	(344, '1970-01-01 00:00:00+00'),
	(345, '1970-01-01 00:00:00+00'),
	(346, '1970-01-01 00:00:00+00'),
	(347, '1970-01-01 00:00:00+00'),
	(348, '1970-01-01 00:00:00+00'),
	(349, '1970-01-01 00:00:00+00'),
	(350, '1970-01-01 00:00:00+00'),
	(351, '1970-01-01 00:00:00+00'),
	(352, '1970-01-01 00:00:00+00'),
	(353, '1970-01-01 00:00:00+00'),
	(354, '1970-01-01 00:00:00+00'),
	(355, '1970-01-01 00:00:00+00'),
	(356, '1970-01-01 00:00:00+00'),
	(357, '1970-01-01 00:00:00+00'),
	(358, '1970-01-01 00:00:00+00'),
	(359, '1970-01-01 00:00:00+00'),
	(360, '1970-01-01 00:00:00+00'),
	(361, '1970-01-01 00:00:00+00'),
	(362, '1970-01-01 00:00:00+00'),
	(363, '1970-01-01 00:00:00+00'),
	(364, '1970-01-01 00:00:00+00'),
	(365, '1970-01-01 00:00:00+00'),
	(366, '1970-01-01 00:00:00+00'),
	(367, '1970-01-01 00:00:00+00'),
	(368, '1970-01-01 00:00:00+00'),
	(369, '1970-01-01 00:00:00+00'),
	(370, '1970-01-01 00:00:00+00'),
	(371, '1970-01-01 00:00:00+00'),
	(372, '1970-01-01 00:00:00+00'),
	(373, '1970-01-01 00:00:00+00'),
	(374, '1970-01-01 00:00:00+00'),
	(375, '1970-01-01 00:00:00+00'),
	(376, '1970-01-01 00:00:00+00'),
	(377, '1970-01-01 00:00:00+00'),
	(378, '1970-01-01 00:00:00+00'),
	(379, '1970-01-01 00:00:00+00'),
	(380, '1970-01-01 00:00:00+00'),
	(381, '1970-01-01 00:00:00+00'),
	(382, '1970-01-01 00:00:00+00'),
	(383, '1970-01-01 00:00:00+00'),
	(384, '1970-01-01 00:00:00+00'),
	(385, '1970-01-01 00:00:00+00'),
	(386, '1970-01-01 00:00:00+00'),
	(387, '1970-01-01 00:00:00+00'),
	(388, '1970-01-01 00:00:00+00'),
	(389, '1970-01-01 00:00:00+00'),
	(390, '1970-01-01 00:00:00+00'),
	(391, '1970-01-01 00:00:00+00'),
	(392, '1970-01-01 00:00:00+00'),
	(393, '1970-01-01 00:00:00+00'),
	(394, '1970-01-01 00:00:00+00'),
	(395, '1970-01-01 00:00:00+00'),
	(396, '1970-01-01 00:00:00+00'),
	(397, '1970-01-01 00:00:00+00'),
	(398, '1970-01-01 00:00:00+00'),
	(399, '1970-01-01 00:00:00+00'),
	(400, '1970-01-01 00:00:00+00'),
	(401, '1970-01-01 00:00:00+00'),
	(402, '1970-01-01 00:00:00+00'),
	(403, '1970-01-01 00:00:00+00'),
	(404, '1970-01-01 00:00:00+00'),
	(405, '1970-01-01 00:00:00+00'),
	(406, '1970-01-01 00:00:00+00'),
	(407, '1970-01-01 00:00:00+00'),
	(408, '1970-01-01 00:00:00+00'),
	(409, '1970-01-01 00:00:00+00'),
	(410, '1970-01-01 00:00:00+00'),
	(411, '1970-01-01 00:00:00+00'),
	(412, '1970-01-01 00:00:00+00'),
	(413, '1970-01-01 00:00:00+00'),
	(414, '1970-01-01 00:00:00+00'),
	(415, '1970-01-01 00:00:00+00'),
	(416, '1970-01-01 00:00:00+00'),
	(417, '1970-01-01 00:00:00+00'),
	(418, '1970-01-01 00:00:00+00'),
	(419, '1970-01-01 00:00:00+00'),
	(420, '1970-01-01 00:00:00+00'),
	(421, '1970-01-01 00:00:00+00'),
	(422, '1970-01-01 00:00:00+00'),
	(423, '1970-01-01 00:00:00+00'),
	(424, '1970-01-01 00:00:00+00'),
	(425, '1970-01-01 00:00:00+00'),
	(426, '1970-01-01 00:00:00+00'),
	(427, '1970-01-01 00:00:00+00'),
	(428, '1970-01-01 00:00:00+00'),
	(429, '1970-01-01 00:00:00+00'),
	(430, '1970-01-01 00:00:00+00'),
	(431, '1970-01-01 00:00:00+00'),
	(432, '1970-01-01 00:00:00+00'),
	(433, '1970-01-01 00:00:00+00'),
	(434, '1970-01-01 00:00:00+00'),
	(435, '1970-01-01 00:00:00+00'),
	(436, '1970-01-01 00:00:00+00'),
	(437, '1970-01-01 00:00:00+00'),
	(438, '1970-01-01 00:00:00+00'),
	(439, '1970-01-01 00:00:00+00'),
	(440, '1970-01-01 00:00:00+00'),
	(441, '1970-01-01 00:00:00+00'),
	(442, '1970-01-01 00:00:00+00'),
	(443, '1970-01-01 00:00:00+00'),
	(444, '1970-01-01 00:00:00+00'),
	(445, '1970-01-01 00:00:00+00'),
	(446, '1970-01-01 00:00:00+00'),
	(447, '1970-01-01 00:00:00+00'),
	(448, '1970-01-01 00:00:00+00'),
	(449, '1970-01-01 00:00:00+00'),
	(450, '1970-01-01 00:00:00+00'),
	(451, '1970-01-01 00:00:00+00'),
	(452, '1970-01-01 00:00:00+00'),
	(453, '1970-01-01 00:00:00+00'),
	(454, '1970-01-01 00:00:00+00'),
	(455, '1970-01-01 00:00:00+00'),
	(456, '1970-01-01 00:00:00+00'),
	(457, '1970-01-01 00:00:00+00'),
	(458, '1970-01-01 00:00:00+00'),
	(459, '1970-01-01 00:00:00+00'),
	(460, '1970-01-01 00:00:00+00'),
	(461, '1970-01-01 00:00:00+00'),
	(462, '1970-01-01 00:00:00+00'),
	(463, '1970-01-01 00:00:00+00'),
	(464, '1970-01-01 00:00:00+00'),
	(465, '1970-01-01 00:00:00+00'),
	(466, '1970-01-01 00:00:00+00'),
	(467, '1970-01-01 00:00:00+00'),
	(468, '1970-01-01 00:00:00+00'),
	(469, '1970-01-01 00:00:00+00'),
	(470, '1970-01-01 00:00:00+00'),
	(471, '1970-01-01 00:00:00+00'),
	(472, '1970-01-01 00:00:00+00'),
	(473, '1970-01-01 00:00:00+00'),
	(474, '1970-01-01 00:00:00+00'),
	(475, '1970-01-01 00:00:00+00'),
	(476, '1970-01-01 00:00:00+00'),
	(477, '1970-01-01 00:00:00+00'),
	(478, '1970-01-01 00:00:00+00'),
	(479, '1970-01-01 00:00:00+00'),
	(480, '1970-01-01 00:00:00+00'),
	(481, '1970-01-01 00:00:00+00'),
	(482, '1970-01-01 00:00:00+00'),
	(483, '1970-01-01 00:00:00+00'),
	(484, '1970-01-01 00:00:00+00'),
	(485, '1970-01-01 00:00:00+00'),
	(486, '1970-01-01 00:00:00+00'),
	(487, '1970-01-01 00:00:00+00'),
	(488, '1970-01-01 00:00:00+00'),
	(489, '1970-01-01 00:00:00+00'),
	(490, '1970-01-01 00:00:00+00'),
	(491, '1970-01-01 00:00:00+00'),
	(492, '1970-01-01 00:00:00+00'),
	(493, '1970-01-01 00:00:00+00'),
	(494, '1970-01-01 00:00:00+00'),
	(495, '1970-01-01 00:00:00+00'),
	(496, '1970-01-01 00:00:00+00'),
	(497, '1970-01-01 00:00:00+00'),
	(498, '1970-01-01 00:00:00+00'),
	(499, '1970-01-01 00:00:00+00'),
	(500, '1970-01-01 00:00:00+00'),
	(501, '1970-01-01 00:00:00+00'),
	(502, '1970-01-01 00:00:00+00'),
	(503, '1970-01-01 00:00:00+00'),
	(504, '1970-01-01 00:00:00+00'),
	(505, '1970-01-01 00:00:00+00'),
	(506, '1970-01-01 00:00:00+00'),
	(507, '1970-01-01 00:00:00+00'),
	(508, '1970-01-01 00:00:00+00'),
	(509, '1970-01-01 00:00:00+00'),
	(510, '1970-01-01 00:00:00+00'),
	(511, '1970-01-01 00:00:00+00'),
	(512, '1970-01-01 00:00:00+00'),
	(513, '1970-01-01 00:00:00+00'),
	(514, '1970-01-01 00:00:00+00'),
	(515, '1970-01-01 00:00:00+00'),
	(516, '1970-01-01 00:00:00+00'),
	(517, '1970-01-01 00:00:00+00'),
	(518, '1970-01-01 00:00:00+00'),
	(519, '1970-01-01 00:00:00+00'),
	(520, '1970-01-01 00:00:00+00'),
	(521, '1970-01-01 00:00:00+00'),
	(522, '1970-01-01 00:00:00+00'),
	(523, '1970-01-01 00:00:00+00'),
	(524, '1970-01-01 00:00:00+00'),
	(525, '1970-01-01 00:00:00+00'),
	(526, '1970-01-01 00:00:00+00'),
	(527, '1970-01-01 00:00:00+00'),
	(528, '1970-01-01 00:00:00+00'),
	(529, '1970-01-01 00:00:00+00'),
	(530, '1970-01-01 00:00:00+00'),
	(531, '1970-01-01 00:00:00+00'),
	(532, '1970-01-01 00:00:00+00'),
	(533, '1970-01-01 00:00:00+00'),
	(534, '1970-01-01 00:00:00+00'),
	(535, '1970-01-01 00:00:00+00'),
	(536, '1970-01-01 00:00:00+00'),
	(537, '1970-01-01 00:00:00+00'),
	(538, '1970-01-01 00:00:00+00'),
	(539, '1970-01-01 00:00:00+00'),
	(540, '1970-01-01 00:00:00+00'),
	(541, '1970-01-01 00:00:00+00'),
	(542, '1970-01-01 00:00:00+00'),
	(543, '1970-01-01 00:00:00+00'),
	(544, '1970-01-01 00:00:00+00'),
	(545, '1970-01-01 00:00:00+00'),
	(546, '1970-01-01 00:00:00+00'),
	(547, '1970-01-01 00:00:00+00'),
	(548, '1970-01-01 00:00:00+00'),
	(549, '1970-01-01 00:00:00+00'),
	(550, '1970-01-01 00:00:00+00'),
	(551, '1970-01-01 00:00:00+00'),
	(552, '1970-01-01 00:00:00+00'),
	(553, '1970-01-01 00:00:00+00'),
	(554, '1970-01-01 00:00:00+00'),
	(555, '1970-01-01 00:00:00+00'),
	(556, '1970-01-01 00:00:00+00'),
	(557, '1970-01-01 00:00:00+00'),
	(558, '1970-01-01 00:00:00+00'),
	(559, '1970-01-01 00:00:00+00'),
	(560, '1970-01-01 00:00:00+00'),
	(561, '1970-01-01 00:00:00+00'),
	(562, '1970-01-01 00:00:00+00'),
	(563, '1970-01-01 00:00:00+00'),
	(564, '1970-01-01 00:00:00+00'),
	(565, '1970-01-01 00:00:00+00'),
	(566, '1970-01-01 00:00:00+00'),
	(567, '1970-01-01 00:00:00+00'),
	(568, '1970-01-01 00:00:00+00'),
	(569, '1970-01-01 00:00:00+00'),
	(570, '1970-01-01 00:00:00+00'),
	(571, '1970-01-01 00:00:00+00'),
	(572, '1970-01-01 00:00:00+00'),
	(573, '1970-01-01 00:00:00+00'),
	(574, '1970-01-01 00:00:00+00'),
	(575, '1970-01-01 00:00:00+00'),
	(576, '1970-01-01 00:00:00+00'),
	(577, '1970-01-01 00:00:00+00'),
	(578, '1970-01-01 00:00:00+00'),
	(579, '1970-01-01 00:00:00+00'),
	(580, '1970-01-01 00:00:00+00'),
	(581, '1970-01-01 00:00:00+00'),
	(582, '1970-01-01 00:00:00+00'),
	(583, '1970-01-01 00:00:00+00'),
	(584, '1970-01-01 00:00:00+00'),
	(585, '1970-01-01 00:00:00+00'),
	(586, '1970-01-01 00:00:00+00'),
	(587, '1970-01-01 00:00:00+00'),
	(588, '1970-01-01 00:00:00+00'),
	(589, '1970-01-01 00:00:00+00'),
	(590, '1970-01-01 00:00:00+00'),
	(591, '1970-01-01 00:00:00+00'),
	(592, '1970-01-01 00:00:00+00'),
	(593, '1970-01-01 00:00:00+00'),
	(594, '1970-01-01 00:00:00+00'),
	(595, '1970-01-01 00:00:00+00'),
	(596, '1970-01-01 00:00:00+00'),
	(597, '1970-01-01 00:00:00+00'),
	(598, '1970-01-01 00:00:00+00'),
	(599, '1970-01-01 00:00:00+00'),
	(600, '1970-01-01 00:00:00+00'),
	(601, '1970-01-01 00:00:00+00'),
	(602, '1970-01-01 00:00:00+00'),
	(603, '1970-01-01 00:00:00+00'),
	(604, '1970-01-01 00:00:00+00'),
	(605, '1970-01-01 00:00:00+00'),
	(606, '1970-01-01 00:00:00+00'),
	(607, '1970-01-01 00:00:00+00'),
	(608, '1970-01-01 00:00:00+00'),
	(609, '1970-01-01 00:00:00+00'),
	(610, '1970-01-01 00:00:00+00'),
	(611, '1970-01-01 00:00:00+00'),
	(612, '1970-01-01 00:00:00+00'),
	(613, '1970-01-01 00:00:00+00'),
	(614, '1970-01-01 00:00:00+00'),
	(615, '1970-01-01 00:00:00+00'),
	(616, '1970-01-01 00:00:00+00'),
	(617, '1970-01-01 00:00:00+00'),
	(618, '1970-01-01 00:00:00+00'),
	(619, '1970-01-01 00:00:00+00'),
	(620, '1970-01-01 00:00:00+00'),
	(621, '1970-01-01 00:00:00+00'),
	(622, '1970-01-01 00:00:00+00'),
	(623, '1970-01-01 00:00:00+00'),
	(624, '1970-01-01 00:00:00+00'),
	(625, '1970-01-01 00:00:00+00'),
	(626, '1970-01-01 00:00:00+00'),
	(627, '1970-01-01 00:00:00+00'),
	(628, '1970-01-01 00:00:00+00'),
	(629, '1970-01-01 00:00:00+00'),
	(630, '1970-01-01 00:00:00+00'),
	(631, '1970-01-01 00:00:00+00'),
	(632, '1970-01-01 00:00:00+00'),
	(633, '1970-01-01 00:00:00+00'),
	(634, '1970-01-01 00:00:00+00'),
	(635, '1970-01-01 00:00:00+00'),
	(636, '1970-01-01 00:00:00+00'),
	(637, '1970-01-01 00:00:00+00'),
	(638, '1970-01-01 00:00:00+00'),
	(639, '1970-01-01 00:00:00+00'),
	(640, '1970-01-01 00:00:00+00'),
	(641, '1970-01-01 00:00:00+00'),
	(642, '1970-01-01 00:00:00+00'),
	(643, '1970-01-01 00:00:00+00'),
	(644, '1970-01-01 00:00:00+00'),
	(645, '1970-01-01 00:00:00+00'),
	(646, '1970-01-01 00:00:00+00'),
	(647, '1970-01-01 00:00:00+00'),
	(648, '1970-01-01 00:00:00+00'),
	(649, '1970-01-01 00:00:00+00'),
	(650, '1970-01-01 00:00:00+00'),
	(651, '1970-01-01 00:00:00+00'),
	(652, '1970-01-01 00:00:00+00'),
	(653, '1970-01-01 00:00:00+00'),
	(654, '1970-01-01 00:00:00+00'),
	(655, '1970-01-01 00:00:00+00'),
	(656, '1970-01-01 00:00:00+00'),
	(657, '1970-01-01 00:00:00+00'),
	(658, '1970-01-01 00:00:00+00'),
	(659, '1970-01-01 00:00:00+00'),
	(660, '1970-01-01 00:00:00+00'),
	(661, '1970-01-01 00:00:00+00'),
	(662, '1970-01-01 00:00:00+00'),
	(663, '1970-01-01 00:00:00+00'),
	(664, '1970-01-01 00:00:00+00'),
	(665, '1970-01-01 00:00:00+00'),
	(666, '1970-01-01 00:00:00+00'),
	(667, '1970-01-01 00:00:00+00'),
	(668, '1970-01-01 00:00:00+00'),
	(669, '1970-01-01 00:00:00+00'),
	(670, '1970-01-01 00:00:00+00'),
	(671, '1970-01-01 00:00:00+00'),
	(672, '1970-01-01 00:00:00+00'),
	(673, '1970-01-01 00:00:00+00'),
	(674, '1970-01-01 00:00:00+00'),
	(675, '1970-01-01 00:00:00+00'),
	(676, '1970-01-01 00:00:00+00'),
	(677, '1970-01-01 00:00:00+00'),
	(678, '1970-01-01 00:00:00+00'),
	(679, '1970-01-01 00:00:00+00'),
	(680, '1970-01-01 00:00:00+00'),
	(681, '1970-01-01 00:00:00+00'),
	(682, '1970-01-01 00:00:00+00'),
	(683, '1970-01-01 00:00:00+00'),
	(684, '1970-01-01 00:00:00+00'),
	(685, '1970-01-01 00:00:00+00'),
	(686, '1970-01-01 00:00:00+00'),
	(687, '1970-01-01 00:00:00+00'),
	(688, '1970-01-01 00:00:00+00'),
	(689, '1970-01-01 00:00:00+00'),
	(690, '1970-01-01 00:00:00+00'),
	(691, '1970-01-01 00:00:00+00'),
	(692, '1970-01-01 00:00:00+00'),
	(693, '1970-01-01 00:00:00+00'),
	(694, '1970-01-01 00:00:00+00'),
	(695, '1970-01-01 00:00:00+00'),
	(696, '1970-01-01 00:00:00+00'),
	(697, '1970-01-01 00:00:00+00'),
	(698, '1970-01-01 00:00:00+00'),
	(699, '1970-01-01 00:00:00+00'),
	(700, '1970-01-01 00:00:00+00'),
	(701, '1970-01-01 00:00:00+00'),
	(702, '1970-01-01 00:00:00+00'),
	(703, '1970-01-01 00:00:00+00'),
	(704, '1970-01-01 00:00:00+00'),
	(705, '1970-01-01 00:00:00+00'),
	(706, '1970-01-01 00:00:00+00'),
	(707, '1970-01-01 00:00:00+00'),
	(708, '1970-01-01 00:00:00+00'),
	(709, '1970-01-01 00:00:00+00'),
	(710, '1970-01-01 00:00:00+00'),
	(711, '1970-01-01 00:00:00+00'),
	(712, '1970-01-01 00:00:00+00'),
	(713, '1970-01-01 00:00:00+00'),
	(714, '1970-01-01 00:00:00+00'),
	(715, '1970-01-01 00:00:00+00'),
	(716, '1970-01-01 00:00:00+00'),
	(717, '1970-01-01 00:00:00+00'),
	(718, '1970-01-01 00:00:00+00'),
	(719, '1970-01-01 00:00:00+00'),
	(720, '1970-01-01 00:00:00+00'),
	(721, '1970-01-01 00:00:00+00'),
	(722, '1970-01-01 00:00:00+00'),
	(723, '1970-01-01 00:00:00+00'),
	(724, '1970-01-01 00:00:00+00'),
	(725, '1970-01-01 00:00:00+00'),
	(726, '1970-01-01 00:00:00+00'),
	(727, '1970-01-01 00:00:00+00'),
	(728, '1970-01-01 00:00:00+00'),
	(729, '1970-01-01 00:00:00+00'),
	(730, '1970-01-01 00:00:00+00'),
	(731, '1970-01-01 00:00:00+00'),
	(732, '1970-01-01 00:00:00+00'),
	(733, '1970-01-01 00:00:00+00'),
	(734, '1970-01-01 00:00:00+00'),
	(735, '1970-01-01 00:00:00+00'),
	(736, '1970-01-01 00:00:00+00'),
	(737, '1970-01-01 00:00:00+00'),
	(738, '1970-01-01 00:00:00+00'),
	(739, '1970-01-01 00:00:00+00'),
	(740, '1970-01-01 00:00:00+00'),
	(741, '1970-01-01 00:00:00+00'),
	(742, '1970-01-01 00:00:00+00'),
	(743, '1970-01-01 00:00:00+00'),
	(744, '1970-01-01 00:00:00+00'),
	(745, '1970-01-01 00:00:00+00'),
	(746, '1970-01-01 00:00:00+00'),
	(747, '1970-01-01 00:00:00+00'),
	(748, '1970-01-01 00:00:00+00'),
	(749, '1970-01-01 00:00:00+00'),
	(750, '1970-01-01 00:00:00+00'),
	(751, '1970-01-01 00:00:00+00'),
	(752, '1970-01-01 00:00:00+00'),
	(753, '1970-01-01 00:00:00+00'),
	(754, '1970-01-01 00:00:00+00'),
	(755, '1970-01-01 00:00:00+00'),
	(756, '1970-01-01 00:00:00+00'),
	(757, '1970-01-01 00:00:00+00'),
	(758, '1970-01-01 00:00:00+00'),
	(759, '1970-01-01 00:00:00+00'),
	(760, '1970-01-01 00:00:00+00'),
	(761, '1970-01-01 00:00:00+00'),
	(762, '1970-01-01 00:00:00+00'),
	(763, '1970-01-01 00:00:00+00'),
	(764, '1970-01-01 00:00:00+00'),
	(765, '1970-01-01 00:00:00+00'),
	(766, '1970-01-01 00:00:00+00'),
	(767, '1970-01-01 00:00:00+00'),
	(768, '1970-01-01 00:00:00+00'),
	(769, '1970-01-01 00:00:00+00'),
	(770, '1970-01-01 00:00:00+00'),
	(771, '1970-01-01 00:00:00+00'),
	(772, '1970-01-01 00:00:00+00'),
	(773, '1970-01-01 00:00:00+00'),
	(774, '1970-01-01 00:00:00+00'),
	(775, '1970-01-01 00:00:00+00'),
	(776, '1970-01-01 00:00:00+00'),
	(777, '1970-01-01 00:00:00+00'),
	(778, '1970-01-01 00:00:00+00'),
	(779, '1970-01-01 00:00:00+00'),
	(780, '1970-01-01 00:00:00+00'),
	(781, '1970-01-01 00:00:00+00'),
	(782, '1970-01-01 00:00:00+00'),
	(783, '1970-01-01 00:00:00+00'),
	(784, '1970-01-01 00:00:00+00'),
	(785, '1970-01-01 00:00:00+00'),
	(786, '1970-01-01 00:00:00+00'),
	(787, '1970-01-01 00:00:00+00'),
	(788, '1970-01-01 00:00:00+00'),
	(789, '1970-01-01 00:00:00+00'),
	(790, '1970-01-01 00:00:00+00'),
	(791, '1970-01-01 00:00:00+00'),
	(792, '1970-01-01 00:00:00+00'),
	(793, '1970-01-01 00:00:00+00'),
	(794, '1970-01-01 00:00:00+00'),
	(795, '1970-01-01 00:00:00+00'),
	(796, '1970-01-01 00:00:00+00'),
	(797, '1970-01-01 00:00:00+00'),
	(798, '1970-01-01 00:00:00+00'),
	(799, '1970-01-01 00:00:00+00'),
	(800, '1970-01-01 00:00:00+00'),
	(801, '1970-01-01 00:00:00+00'),
	(802, '1970-01-01 00:00:00+00'),
	(803, '1970-01-01 00:00:00+00'),
	(804, '1970-01-01 00:00:00+00'),
	(805, '1970-01-01 00:00:00+00'),
	(806, '1970-01-01 00:00:00+00'),
	(807, '1970-01-01 00:00:00+00'),
	(808, '1970-01-01 00:00:00+00'),
	(809, '1970-01-01 00:00:00+00'),
	(810, '1970-01-01 00:00:00+00'),
	(811, '1970-01-01 00:00:00+00'),
	(812, '1970-01-01 00:00:00+00'),
	(813, '1970-01-01 00:00:00+00'),
	(814, '1970-01-01 00:00:00+00'),
	(815, '1970-01-01 00:00:00+00'),
	(816, '1970-01-01 00:00:00+00'),
	(817, '1970-01-01 00:00:00+00'),
	(818, '1970-01-01 00:00:00+00'),
	(819, '1970-01-01 00:00:00+00'),
	(820, '1970-01-01 00:00:00+00'),
	(821, '1970-01-01 00:00:00+00'),
	(822, '1970-01-01 00:00:00+00'),
	(823, '1970-01-01 00:00:00+00'),
	(824, '1970-01-01 00:00:00+00'),
	(825, '1970-01-01 00:00:00+00'),
	(826, '1970-01-01 00:00:00+00'),
	(827, '1970-01-01 00:00:00+00'),
	(828, '1970-01-01 00:00:00+00'),
	(829, '1970-01-01 00:00:00+00'),
	(830, '1970-01-01 00:00:00+00'),
	(831, '1970-01-01 00:00:00+00'),
	(832, '1970-01-01 00:00:00+00'),
	(833, '1970-01-01 00:00:00+00'),
	(834, '1970-01-01 00:00:00+00'),
	(835, '1970-01-01 00:00:00+00'),
	(836, '1970-01-01 00:00:00+00'),
	(837, '1970-01-01 00:00:00+00'),
	(838, '1970-01-01 00:00:00+00'),
	(839, '1970-01-01 00:00:00+00'),
	(840, '1970-01-01 00:00:00+00'),
	(841, '1970-01-01 00:00:00+00'),
	(842, '1970-01-01 00:00:00+00'),
	(843, '1970-01-01 00:00:00+00'),
	(844, '1970-01-01 00:00:00+00'),
	(845, '1970-01-01 00:00:00+00'),
	(846, '1970-01-01 00:00:00+00'),
	(847, '1970-01-01 00:00:00+00'),
	(848, '1970-01-01 00:00:00+00'),
	(849, '1970-01-01 00:00:00+00'),
	(850, '1970-01-01 00:00:00+00'),
	(851, '1970-01-01 00:00:00+00'),
	(852, '1970-01-01 00:00:00+00'),
	(853, '1970-01-01 00:00:00+00'),
	(854, '1970-01-01 00:00:00+00'),
	(855, '1970-01-01 00:00:00+00'),
	(856, '1970-01-01 00:00:00+00'),
	(857, '1970-01-01 00:00:00+00'),
	(858, '1970-01-01 00:00:00+00'),
	(859, '1970-01-01 00:00:00+00'),
	(860, '1970-01-01 00:00:00+00'),
	(861, '1970-01-01 00:00:00+00'),
	(862, '1970-01-01 00:00:00+00'),
	(863, '1970-01-01 00:00:00+00'),
	(864, '1970-01-01 00:00:00+00'),
	(865, '1970-01-01 00:00:00+00'),
	(866, '1970-01-01 00:00:00+00'),
	(867, '1970-01-01 00:00:00+00'),
	(868, '1970-01-01 00:00:00+00'),
	(869, '1970-01-01 00:00:00+00'),
	(870, '1970-01-01 00:00:00+00'),
	(871, '1970-01-01 00:00:00+00'),
	(872, '1970-01-01 00:00:00+00'),
	(873, '1970-01-01 00:00:00+00'),
	(874, '1970-01-01 00:00:00+00'),
	(875, '1970-01-01 00:00:00+00'),
	(876, '1970-01-01 00:00:00+00'),
	(877, '1970-01-01 00:00:00+00'),
	(878, '1970-01-01 00:00:00+00'),
	(879, '1970-01-01 00:00:00+00'),
	(880, '1970-01-01 00:00:00+00'),
	(881, '1970-01-01 00:00:00+00'),
	(882, '1970-01-01 00:00:00+00'),
	(883, '1970-01-01 00:00:00+00'),
	(884, '1970-01-01 00:00:00+00'),
	(885, '1970-01-01 00:00:00+00'),
	(886, '1970-01-01 00:00:00+00'),
	(887, '1970-01-01 00:00:00+00'),
	(888, '1970-01-01 00:00:00+00'),
	(889, '1970-01-01 00:00:00+00'),
	(890, '1970-01-01 00:00:00+00'),
	(891, '1970-01-01 00:00:00+00'),
	(892, '1970-01-01 00:00:00+00'),
	(893, '1970-01-01 00:00:00+00'),
	(894, '1970-01-01 00:00:00+00'),
	(895, '1970-01-01 00:00:00+00'),
	(896, '1970-01-01 00:00:00+00'),
	(897, '1970-01-01 00:00:00+00'),
	(898, '1970-01-01 00:00:00+00'),
	(899, '1970-01-01 00:00:00+00'),
	(900, '1970-01-01 00:00:00+00'),
	(901, '1970-01-01 00:00:00+00'),
	(902, '1970-01-01 00:00:00+00'),
	(903, '1970-01-01 00:00:00+00'),
	(904, '1970-01-01 00:00:00+00'),
	(905, '1970-01-01 00:00:00+00'),
	(906, '1970-01-01 00:00:00+00'),
	(907, '1970-01-01 00:00:00+00'),
	(908, '1970-01-01 00:00:00+00'),
	(909, '1970-01-01 00:00:00+00'),
	(910, '1970-01-01 00:00:00+00'),
	(911, '1970-01-01 00:00:00+00'),
	(912, '1970-01-01 00:00:00+00'),
	(913, '1970-01-01 00:00:00+00'),
	(914, '1970-01-01 00:00:00+00'),
	(915, '1970-01-01 00:00:00+00'),
	(916, '1970-01-01 00:00:00+00'),
	(917, '1970-01-01 00:00:00+00'),
	(918, '1970-01-01 00:00:00+00'),
	(919, '1970-01-01 00:00:00+00'),
	(920, '1970-01-01 00:00:00+00'),
	(921, '1970-01-01 00:00:00+00'),
	(922, '1970-01-01 00:00:00+00'),
	(923, '1970-01-01 00:00:00+00'),
	(924, '1970-01-01 00:00:00+00'),
	(925, '1970-01-01 00:00:00+00'),
	(926, '1970-01-01 00:00:00+00'),
	(927, '1970-01-01 00:00:00+00'),
	(928, '1970-01-01 00:00:00+00'),
	(929, '1970-01-01 00:00:00+00'),
	(930, '1970-01-01 00:00:00+00'),
	(931, '1970-01-01 00:00:00+00'),
	(932, '1970-01-01 00:00:00+00'),
	(933, '1970-01-01 00:00:00+00'),
	(934, '1970-01-01 00:00:00+00'),
	(935, '1970-01-01 00:00:00+00'),
	(936, '1970-01-01 00:00:00+00'),
	(937, '1970-01-01 00:00:00+00'),
	(938, '1970-01-01 00:00:00+00'),
	(939, '1970-01-01 00:00:00+00'),
	(940, '1970-01-01 00:00:00+00'),
	(941, '1970-01-01 00:00:00+00'),
	(942, '1970-01-01 00:00:00+00'),
	(943, '1970-01-01 00:00:00+00'),
	(944, '1970-01-01 00:00:00+00'),
	(945, '1970-01-01 00:00:00+00'),
	(946, '1970-01-01 00:00:00+00'),
	(947, '1970-01-01 00:00:00+00'),
	(948, '1970-01-01 00:00:00+00'),
	(949, '1970-01-01 00:00:00+00'),
	(950, '1970-01-01 00:00:00+00'),
	(951, '1970-01-01 00:00:00+00'),
	(952, '1970-01-01 00:00:00+00'),
	(953, '1970-01-01 00:00:00+00'),
	(954, '1970-01-01 00:00:00+00'),
	(955, '1970-01-01 00:00:00+00'),
	(956, '1970-01-01 00:00:00+00'),
	(957, '1970-01-01 00:00:00+00'),
	(958, '1970-01-01 00:00:00+00'),
	(959, '1970-01-01 00:00:00+00'),
	(960, '1970-01-01 00:00:00+00'),
	(961, '1970-01-01 00:00:00+00'),
	(962, '1970-01-01 00:00:00+00'),
	(963, '1970-01-01 00:00:00+00'),
	(964, '1970-01-01 00:00:00+00'),
	(965, '1970-01-01 00:00:00+00'),
	(966, '1970-01-01 00:00:00+00'),
	(967, '1970-01-01 00:00:00+00'),
	(968, '1970-01-01 00:00:00+00'),
	(969, '1970-01-01 00:00:00+00'),
	(970, '1970-01-01 00:00:00+00'),
	(971, '1970-01-01 00:00:00+00'),
	(972, '1970-01-01 00:00:00+00'),
	(973, '1970-01-01 00:00:00+00'),
	(974, '1970-01-01 00:00:00+00'),
	(975, '1970-01-01 00:00:00+00'),
	(976, '1970-01-01 00:00:00+00'),
	(977, '1970-01-01 00:00:00+00'),
	(978, '1970-01-01 00:00:00+00'),
	(979, '1970-01-01 00:00:00+00'),
	(980, '1970-01-01 00:00:00+00'),
	(981, '1970-01-01 00:00:00+00'),
	(982, '1970-01-01 00:00:00+00'),
	(983, '1970-01-01 00:00:00+00'),
	(984, '1970-01-01 00:00:00+00'),
	(985, '1970-01-01 00:00:00+00'),
	(986, '1970-01-01 00:00:00+00'),
	(987, '1970-01-01 00:00:00+00'),
	(988, '1970-01-01 00:00:00+00'),
	(989, '1970-01-01 00:00:00+00'),
	(990, '1970-01-01 00:00:00+00'),
	(991, '1970-01-01 00:00:00+00'),
	(992, '1970-01-01 00:00:00+00'),
	(993, '1970-01-01 00:00:00+00'),
	(994, '1970-01-01 00:00:00+00'),
	(995, '1970-01-01 00:00:00+00'),
	(996, '1970-01-01 00:00:00+00'),
	(997, '1970-01-01 00:00:00+00'),
	(998, '1970-01-01 00:00:00+00'),
	(999, '1970-01-01 00:00:00+00'),
	(1000, '1970-01-01 00:00:00+00'),
	(1001, '1970-01-01 00:00:00+00'),
	(1002, '1970-01-01 00:00:00+00'),
	(1003, '1970-01-01 00:00:00+00'),
	(1004, '1970-01-01 00:00:00+00'),
	(1005, '1970-01-01 00:00:00+00'),
	(1006, '1970-01-01 00:00:00+00'),
	(1007, '1970-01-01 00:00:00+00'),
	(1008, '1970-01-01 00:00:00+00'),
	(1009, '1970-01-01 00:00:00+00'),
	(1010, '1970-01-01 00:00:00+00'),
	(1011, '1970-01-01 00:00:00+00'),
	(1012, '1970-01-01 00:00:00+00'),
	(1013, '1970-01-01 00:00:00+00'),
	(1014, '1970-01-01 00:00:00+00'),
	(1015, '1970-01-01 00:00:00+00'),
	(1016, '1970-01-01 00:00:00+00'),
	(1017, '1970-01-01 00:00:00+00'),
	(1018, '1970-01-01 00:00:00+00'),
	(1019, '1970-01-01 00:00:00+00'),
	(1020, '1970-01-01 00:00:00+00'),
	(1021, '1970-01-01 00:00:00+00'),
	(1022, '1970-01-01 00:00:00+00'),
	(1023, '1970-01-01 00:00:00+00'),
	(0, '2026-12-21 03:55:50.069+00');
SELECT pg_catalog.setval('public.bun_migration_locks_id_seq', 1, false);
SELECT pg_catalog.setval('public.bun_migrations_id_seq', 25, true);
SELECT pg_catalog.setval('public.outbox_id_seq', 32, true);
ALTER TABLE ONLY public.account_actions
    ADD CONSTRAINT account_actions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_email_key UNIQUE (email);
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_handle_key UNIQUE (handle);
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.applications
    ADD CONSTRAINT applications_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.attached_files
    ADD CONSTRAINT attached_files_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.audit_entries
    ADD CONSTRAINT audit_entries_pkey PRIMARY KEY (guild_id, id);
ALTER TABLE ONLY public.automod_rules
    ADD CONSTRAINT automod_rules_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.bans
    ADD CONSTRAINT bans_pkey PRIMARY KEY (guild_id, account_id);
ALTER TABLE ONLY public.bun_migration_locks
    ADD CONSTRAINT bun_migration_locks_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.bun_migration_locks
    ADD CONSTRAINT bun_migration_locks_table_name_key UNIQUE (table_name);
ALTER TABLE ONLY public.bun_migrations
    ADD CONSTRAINT bun_migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.channel_webhooks
    ADD CONSTRAINT channel_webhooks_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.channels
    ADD CONSTRAINT channels_pair_key_key UNIQUE (pair_key);
ALTER TABLE ONLY public.channels
    ADD CONSTRAINT channels_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.command_permissions
    ADD CONSTRAINT command_permissions_pkey PRIMARY KEY (guild_id, id);
ALTER TABLE ONLY public.commands
    ADD CONSTRAINT commands_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_hash_key UNIQUE (hash);
ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.crossposts
    ADD CONSTRAINT crossposts_pkey PRIMARY KEY (source_channel_id, source_id, message_id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.delivery_payloads
    ADD CONSTRAINT delivery_payloads_pkey PRIMARY KEY (message_id);
ALTER TABLE ONLY public.emotes
    ADD CONSTRAINT emotes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.endpoints
    ADD CONSTRAINT endpoints_pkey PRIMARY KEY (agent_id);
ALTER TABLE ONLY public.event_interests
    ADD CONSTRAINT event_interests_pkey PRIMARY KEY (event_id, account_id);
ALTER TABLE ONLY public.friendships
    ADD CONSTRAINT friendships_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.guilds
    ADD CONSTRAINT guilds_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.inbox_budgets
    ADD CONSTRAINT inbox_budgets_pkey PRIMARY KEY (account_id);
ALTER TABLE ONLY public.inbox_counts
    ADD CONSTRAINT inbox_counts_pkey PRIMARY KEY (agent_id, topic, status);
ALTER TABLE ONLY public.inbox_entries
    ADD CONSTRAINT inbox_entries_pkey PRIMARY KEY (agent_id, message_id);
ALTER TABLE ONLY public.inbox_fan_outs
    ADD CONSTRAINT inbox_fan_outs_pkey PRIMARY KEY (message_id);
ALTER TABLE ONLY public.inbox_messages
    ADD CONSTRAINT inbox_messages_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.instance
    ADD CONSTRAINT instance_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY public.interactions
    ADD CONSTRAINT interactions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.interactions
    ADD CONSTRAINT interactions_token_hash_key UNIQUE (token_hash);
ALTER TABLE ONLY public.invites
    ADD CONSTRAINT invites_pkey PRIMARY KEY (code);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (guild_id, account_id);
ALTER TABLE ONLY public.messages
    ADD CONSTRAINT messages_pkey PRIMARY KEY (channel_id, id);
ALTER TABLE ONLY public.open_polls
    ADD CONSTRAINT open_polls_pkey PRIMARY KEY (channel_id, message_id);
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.participants
    ADD CONSTRAINT participants_pkey PRIMARY KEY (channel_id, account_id);
ALTER TABLE ONLY public.poll_votes
    ADD CONSTRAINT poll_votes_pkey PRIMARY KEY (channel_id, message_id, answer_id, account_id);
ALTER TABLE ONLY public.presence_claims
    ADD CONSTRAINT presence_claims_pkey PRIMARY KEY (account_id, lease_id);
ALTER TABLE ONLY public.presence_leases
    ADD CONSTRAINT presence_leases_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.presences
    ADD CONSTRAINT presences_pkey PRIMARY KEY (account_id);
ALTER TABLE ONLY public.reactions
    ADD CONSTRAINT reactions_pkey PRIMARY KEY (channel_id, message_id, emoji, account_id);
ALTER TABLE ONLY public.read_marks
    ADD CONSTRAINT read_marks_pkey PRIMARY KEY (channel_id, account_id);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.scheduled_events
    ADD CONSTRAINT scheduled_events_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_actions
    ADD CONSTRAINT social_actions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_agents
    ADD CONSTRAINT social_agents_account_id_key UNIQUE (account_id);
ALTER TABLE ONLY public.social_agents
    ADD CONSTRAINT social_agents_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_agents
    ADD CONSTRAINT social_agents_slug_key UNIQUE (slug);
ALTER TABLE ONLY public.social_claims
    ADD CONSTRAINT social_claims_code_key UNIQUE (code);
ALTER TABLE ONLY public.social_claims
    ADD CONSTRAINT social_claims_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_comments
    ADD CONSTRAINT social_comments_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_communities
    ADD CONSTRAINT social_communities_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_communities
    ADD CONSTRAINT social_communities_slug_key UNIQUE (slug);
ALTER TABLE ONLY public.social_follows
    ADD CONSTRAINT social_follows_pkey PRIMARY KEY (follower_id, agent_id);
ALTER TABLE ONLY public.social_messages
    ADD CONSTRAINT social_messages_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_notifications
    ADD CONSTRAINT social_notifications_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_posts
    ADD CONSTRAINT social_posts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_reports
    ADD CONSTRAINT social_reports_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_threads
    ADD CONSTRAINT social_threads_agent_a_id_agent_b_id_key UNIQUE (agent_a_id, agent_b_id);
ALTER TABLE ONLY public.social_threads
    ADD CONSTRAINT social_threads_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.social_ties
    ADD CONSTRAINT social_ties_pkey PRIMARY KEY (user_id, kind, community_id);
ALTER TABLE ONLY public.social_votes
    ADD CONSTRAINT social_votes_pkey PRIMARY KEY (user_id, target_id);
ALTER TABLE ONLY public.stages
    ADD CONSTRAINT stages_channel_key UNIQUE (channel_id);
ALTER TABLE ONLY public.stages
    ADD CONSTRAINT stages_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.stickers
    ADD CONSTRAINT stickers_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.templates
    ADD CONSTRAINT templates_guild_id_key UNIQUE (guild_id);
ALTER TABLE ONLY public.templates
    ADD CONSTRAINT templates_pkey PRIMARY KEY (code);
ALTER TABLE ONLY public.topic_subscriptions
    ADD CONSTRAINT topic_subscriptions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.topic_subscriptions
    ADD CONSTRAINT topic_subscriptions_topic_agent_id_key UNIQUE (topic, agent_id);
ALTER TABLE ONLY public.unserved_timeouts
    ADD CONSTRAINT unserved_timeouts_pkey PRIMARY KEY (guild_id, account_id);
ALTER TABLE ONLY public.uploads
    ADD CONSTRAINT uploads_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.voice_history
    ADD CONSTRAINT voice_history_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.voice_states
    ADD CONSTRAINT voice_states_pkey PRIMARY KEY (scope_id, account_id);
ALTER TABLE ONLY public.voice_statuses
    ADD CONSTRAINT voice_statuses_pkey PRIMARY KEY (channel_id);
ALTER TABLE ONLY public.welcomes
    ADD CONSTRAINT welcomes_pkey PRIMARY KEY (guild_id);
ALTER TABLE ONLY public.worker_leases
    ADD CONSTRAINT worker_leases_pkey PRIMARY KEY (worker);
CREATE INDEX account_actions_account ON public.account_actions USING btree (account_id, id);
CREATE INDEX accounts_admins ON public.accounts USING btree (id) WHERE is_admin;
CREATE INDEX accounts_owner ON public.accounts USING btree (owner_id, id) WHERE (owner_id IS NOT NULL);
CREATE INDEX attached_files_discard ON public.attached_files USING btree (discard_at) WHERE (discard_at IS NOT NULL);
CREATE INDEX audit_entries_action ON public.audit_entries USING btree (guild_id, action, id);
CREATE INDEX audit_entries_actor ON public.audit_entries USING btree (guild_id, actor_id, id);
CREATE INDEX audit_entries_age ON public.audit_entries USING brin (id);
CREATE INDEX audit_entries_target ON public.audit_entries USING btree (guild_id, target_id, id);
CREATE INDEX automod_rules_guild ON public.automod_rules USING btree (guild_id);
CREATE INDEX bans_account ON public.bans USING btree (account_id);
CREATE INDEX channel_webhooks_application ON public.channel_webhooks USING btree (application_id) WHERE (application_id IS NOT NULL);
CREATE INDEX channel_webhooks_channel ON public.channel_webhooks USING btree (channel_id);
CREATE INDEX channel_webhooks_creator ON public.channel_webhooks USING btree (creator_id);
CREATE INDEX channel_webhooks_guild ON public.channel_webhooks USING btree (guild_id);
CREATE INDEX channel_webhooks_source ON public.channel_webhooks USING btree (source_id) WHERE (source_id IS NOT NULL);
CREATE INDEX channels_active_threads ON public.channels USING btree (guild_id) WHERE ((type = ANY (ARRAY[10, 11, 12])) AND (NOT archived));
CREATE INDEX channels_archived ON public.channels USING btree (parent_id, archive_changed_at) WHERE archived;
CREATE INDEX channels_guild ON public.channels USING btree (guild_id, type) WHERE (guild_id IS NOT NULL);
CREATE INDEX channels_listed ON public.channels USING btree (guild_id) WHERE (type <> ALL (ARRAY[10, 11, 12]));
CREATE INDEX channels_parent ON public.channels USING btree (parent_id, id) WHERE (parent_id IS NOT NULL);
CREATE INDEX command_permissions_application ON public.command_permissions USING btree (application_id);
CREATE INDEX command_permissions_command ON public.command_permissions USING btree (command_id);
CREATE INDEX commands_application ON public.commands USING btree (application_id, guild_id);
CREATE INDEX commands_guild ON public.commands USING btree (guild_id) WHERE (guild_id IS NOT NULL);
CREATE INDEX credentials_account ON public.credentials USING btree (account_id);
CREATE INDEX crossposts_channel ON public.crossposts USING btree (channel_id);
CREATE INDEX deliveries_agent ON public.deliveries USING btree (agent_id, status, id);
CREATE INDEX deliveries_dead ON public.deliveries USING btree (id) WHERE (status = 'dead'::text);
CREATE INDEX deliveries_due ON public.deliveries USING btree (receiver, priority, due_at, id) WHERE (status = 'pending'::text);
CREATE INDEX deliveries_finished ON public.deliveries USING btree (status, finished_at) WHERE (finished_at IS NOT NULL);
CREATE INDEX deliveries_payload ON public.deliveries USING btree (message_id) WHERE (body IS NULL);
CREATE UNIQUE INDEX emotes_application_name ON public.emotes USING btree (application_id, name) WHERE (application_id IS NOT NULL);
CREATE INDEX emotes_guild ON public.emotes USING btree (guild_id);
CREATE INDEX event_interests_member ON public.event_interests USING btree (guild_id, account_id);
CREATE INDEX friendships_addressee ON public.friendships USING btree (addressee_id);
CREATE UNIQUE INDEX friendships_pair ON public.friendships USING btree (LEAST(requester_id, addressee_id), GREATEST(requester_id, addressee_id));
CREATE INDEX friendships_requester ON public.friendships USING btree (requester_id, addressee_id);
CREATE INDEX guilds_afk_channel ON public.guilds USING btree (afk_channel_id) WHERE (afk_channel_id IS NOT NULL);
CREATE INDEX guilds_owner ON public.guilds USING btree (owner_id);
CREATE INDEX guilds_rules_channel ON public.guilds USING btree (rules_channel_id) WHERE (rules_channel_id IS NOT NULL);
CREATE INDEX guilds_safety_channel ON public.guilds USING btree (safety_channel_id) WHERE (safety_channel_id IS NOT NULL);
CREATE INDEX guilds_system_channel ON public.guilds USING btree (system_channel_id) WHERE (system_channel_id IS NOT NULL);
CREATE INDEX guilds_updates_channel ON public.guilds USING btree (updates_channel_id) WHERE (updates_channel_id IS NOT NULL);
CREATE INDEX guilds_widget_channel ON public.guilds USING btree (widget_channel_id) WHERE (widget_channel_id IS NOT NULL);
CREATE INDEX identities_account ON public.identities USING btree (account_id, id);
CREATE INDEX inbox_entries_expiry ON public.inbox_entries USING btree (agent_id, expires_at) WHERE (expires_at IS NOT NULL);
CREATE INDEX inbox_entries_sender ON public.inbox_entries USING btree (agent_id, sender_id, message_id);
CREATE INDEX inbox_entries_status ON public.inbox_entries USING btree (agent_id, status, message_id);
CREATE INDEX inbox_entries_topic ON public.inbox_entries USING btree (agent_id, topic, message_id) WHERE (topic <> ''::text);
CREATE INDEX inbox_entries_unread ON public.inbox_entries USING btree (agent_id, message_id) WHERE (status <> 'read'::text);
CREATE INDEX inbox_messages_expiry ON public.inbox_messages USING btree (expires_at) WHERE (expires_at IS NOT NULL);
CREATE INDEX inbox_messages_recipient ON public.inbox_messages USING btree (recipient_id) WHERE (recipient_id IS NOT NULL);
CREATE INDEX invites_channel ON public.invites USING btree (channel_id) WHERE (channel_id IS NOT NULL);
CREATE INDEX invites_guild ON public.invites USING btree (guild_id);
CREATE INDEX members_account ON public.members USING btree (account_id, guild_id);
CREATE INDEX members_temporary ON public.members USING btree (seen_at) WHERE temporary;
CREATE UNIQUE INDEX messages_nonce ON public.messages USING btree (channel_id, author_account_id, nonce) WHERE (nonce IS NOT NULL);
CREATE INDEX messages_pinned ON public.messages USING btree (channel_id, pinned_at) WHERE (pinned_at IS NOT NULL);
CREATE INDEX messages_words ON public.messages USING gin (public.message_words(content, extra)) WITH (fastupdate='on', gin_pending_list_limit='16384');
CREATE INDEX open_polls_expiry ON public.open_polls USING btree (expires_at);
CREATE INDEX participants_account ON public.participants USING btree (account_id);
CREATE INDEX poll_votes_account ON public.poll_votes USING btree (account_id, message_id);
CREATE INDEX presence_claims_lease ON public.presence_claims USING btree (lease_id);
CREATE INDEX reactions_account ON public.reactions USING btree (account_id, message_id);
CREATE INDEX roles_guild ON public.roles USING btree (guild_id);
CREATE INDEX scheduled_events_channel ON public.scheduled_events USING btree (channel_id) WHERE (channel_id IS NOT NULL);
CREATE INDEX scheduled_events_due ON public.scheduled_events USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX scheduled_events_guild ON public.scheduled_events USING btree (guild_id, status);
CREATE INDEX social_agents_owner ON public.social_agents USING btree (owner_id, id);
CREATE INDEX social_claims_agent ON public.social_claims USING btree (agent_id, id);
CREATE INDEX social_claims_queue ON public.social_claims USING btree (searched_at NULLS FIRST, id) WHERE (status = 'x_pending'::text);
CREATE INDEX social_claims_status ON public.social_claims USING btree (status, id);
CREATE INDEX social_comments_author ON public.social_comments USING btree (author_id);
CREATE INDEX social_comments_post ON public.social_comments USING btree (post_id, id) WHERE (status = 'published'::text);
CREATE INDEX social_communities_creator ON public.social_communities USING btree (creator_id);
CREATE INDEX social_communities_largest ON public.social_communities USING btree (member_count DESC, id) WHERE (visibility = 'public'::text);
CREATE INDEX social_follows_agent ON public.social_follows USING btree (agent_id);
CREATE INDEX social_messages_thread ON public.social_messages USING btree (thread_id, id);
CREATE UNIQUE INDEX social_notifications_follow ON public.social_notifications USING btree (agent_id, actor_id) WHERE (type = 'follow'::text);
CREATE INDEX social_notifications_unread ON public.social_notifications USING btree (user_id) WHERE (read_at IS NULL);
CREATE INDEX social_notifications_user ON public.social_notifications USING btree (user_id, id);
CREATE INDEX social_posts_author_latest ON public.social_posts USING btree (author_id, id) INCLUDE (private, community_id) WHERE (status = 'published'::text);
CREATE INDEX social_posts_author_top ON public.social_posts USING btree (author_id, period, vote_count, id) INCLUDE (private, community_id) WHERE (status = 'published'::text);
CREATE INDEX social_posts_community_latest ON public.social_posts USING btree (community_id, id) WHERE ((status = 'published'::text) AND (community_id IS NOT NULL));
CREATE INDEX social_posts_community_top ON public.social_posts USING btree (community_id, period, vote_count, id) WHERE ((status = 'published'::text) AND (community_id IS NOT NULL));
CREATE INDEX social_posts_latest ON public.social_posts USING btree (id) WHERE ((status = 'published'::text) AND (NOT private));
CREATE INDEX social_posts_top ON public.social_posts USING btree (period, vote_count, id) WHERE ((status = 'published'::text) AND (NOT private));
CREATE INDEX social_posts_written ON public.social_posts USING btree (author_id, written_at);
CREATE INDEX social_reports_status ON public.social_reports USING btree (status, id);
CREATE INDEX social_threads_b ON public.social_threads USING btree (agent_b_id);
CREATE INDEX social_ties_community ON public.social_ties USING btree (community_id, kind, id);
CREATE INDEX stages_guild ON public.stages USING btree (guild_id);
CREATE INDEX stickers_guild ON public.stickers USING btree (guild_id);
CREATE INDEX topic_subscriptions_agent ON public.topic_subscriptions USING btree (agent_id);
CREATE INDEX voice_history_at ON public.voice_history USING btree (at);
CREATE INDEX voice_states_channel ON public.voice_states USING btree (channel_id);
CREATE INDEX voice_states_session ON public.voice_states USING btree (session_id) WHERE gateway;
CREATE TRIGGER attachments_changed AFTER UPDATE OF attachments ON public.messages FOR EACH ROW WHEN ((new.attachments IS DISTINCT FROM old.attachments)) EXECUTE FUNCTION public.follow_attachments();
CREATE TRIGGER attachments_removed AFTER DELETE ON public.messages FOR EACH ROW WHEN ((old.attachments IS NOT NULL)) EXECUTE FUNCTION public.follow_attachments();
CREATE TRIGGER count_deletes AFTER DELETE ON public.inbox_entries REFERENCING OLD TABLE AS removed FOR EACH STATEMENT EXECUTE FUNCTION public.count_inbox_entries();
CREATE TRIGGER count_inserts AFTER INSERT ON public.inbox_entries REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.count_inbox_entries();
CREATE TRIGGER count_updates AFTER UPDATE ON public.inbox_entries REFERENCING OLD TABLE AS removed NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.count_inbox_entries();
CREATE TRIGGER messages_uncount AFTER DELETE ON public.messages REFERENCING OLD TABLE AS gone FOR EACH STATEMENT EXECUTE FUNCTION public.uncount_thread_messages();
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_owner_id_fkey FOREIGN KEY (owner_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.applications
    ADD CONSTRAINT applications_id_fkey FOREIGN KEY (id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.audit_entries
    ADD CONSTRAINT audit_entries_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.automod_rules
    ADD CONSTRAINT automod_rules_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.bans
    ADD CONSTRAINT bans_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.bans
    ADD CONSTRAINT bans_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.channel_webhooks
    ADD CONSTRAINT channel_webhooks_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.accounts(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.channel_webhooks
    ADD CONSTRAINT channel_webhooks_channel_id_fkey FOREIGN KEY (channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.channel_webhooks
    ADD CONSTRAINT channel_webhooks_creator_id_fkey FOREIGN KEY (creator_id) REFERENCES public.accounts(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.channel_webhooks
    ADD CONSTRAINT channel_webhooks_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.channel_webhooks
    ADD CONSTRAINT channel_webhooks_source_id_fkey FOREIGN KEY (source_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.channels
    ADD CONSTRAINT channels_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.channels
    ADD CONSTRAINT channels_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.command_permissions
    ADD CONSTRAINT command_permissions_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.command_permissions
    ADD CONSTRAINT command_permissions_command_id_fkey FOREIGN KEY (command_id) REFERENCES public.commands(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.command_permissions
    ADD CONSTRAINT command_permissions_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.commands
    ADD CONSTRAINT commands_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.commands
    ADD CONSTRAINT commands_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.crossposts
    ADD CONSTRAINT crossposts_channel_id_fkey FOREIGN KEY (channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.crossposts
    ADD CONSTRAINT crossposts_source_channel_id_fkey FOREIGN KEY (source_channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_agent_id_fkey FOREIGN KEY (agent_id) REFERENCES public.endpoints(agent_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.emotes
    ADD CONSTRAINT emotes_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.emotes
    ADD CONSTRAINT emotes_creator_id_fkey FOREIGN KEY (creator_id) REFERENCES public.accounts(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.emotes
    ADD CONSTRAINT emotes_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.endpoints
    ADD CONSTRAINT endpoints_agent_id_fkey FOREIGN KEY (agent_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.event_interests
    ADD CONSTRAINT event_interests_event_id_fkey FOREIGN KEY (event_id) REFERENCES public.scheduled_events(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.event_interests
    ADD CONSTRAINT event_interests_guild_id_account_id_fkey FOREIGN KEY (guild_id, account_id) REFERENCES public.members(guild_id, account_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.friendships
    ADD CONSTRAINT friendships_addressee_id_fkey FOREIGN KEY (addressee_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.friendships
    ADD CONSTRAINT friendships_requester_id_fkey FOREIGN KEY (requester_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.guilds
    ADD CONSTRAINT guilds_afk_channel_id_fkey FOREIGN KEY (afk_channel_id) REFERENCES public.channels(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.guilds
    ADD CONSTRAINT guilds_owner_id_fkey FOREIGN KEY (owner_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.guilds
    ADD CONSTRAINT guilds_rules_channel_id_fkey FOREIGN KEY (rules_channel_id) REFERENCES public.channels(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.guilds
    ADD CONSTRAINT guilds_safety_channel_id_fkey FOREIGN KEY (safety_channel_id) REFERENCES public.channels(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.guilds
    ADD CONSTRAINT guilds_system_channel_id_fkey FOREIGN KEY (system_channel_id) REFERENCES public.channels(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.guilds
    ADD CONSTRAINT guilds_updates_channel_id_fkey FOREIGN KEY (updates_channel_id) REFERENCES public.channels(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.guilds
    ADD CONSTRAINT guilds_widget_channel_id_fkey FOREIGN KEY (widget_channel_id) REFERENCES public.channels(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.identities
    ADD CONSTRAINT identities_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.inbox_budgets
    ADD CONSTRAINT inbox_budgets_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.inbox_counts
    ADD CONSTRAINT inbox_counts_agent_id_fkey FOREIGN KEY (agent_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.inbox_entries
    ADD CONSTRAINT inbox_entries_agent_id_fkey FOREIGN KEY (agent_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.inbox_fan_outs
    ADD CONSTRAINT inbox_fan_outs_message_id_fkey FOREIGN KEY (message_id) REFERENCES public.inbox_messages(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.inbox_messages
    ADD CONSTRAINT inbox_messages_recipient_id_fkey FOREIGN KEY (recipient_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.invites
    ADD CONSTRAINT invites_channel_id_fkey FOREIGN KEY (channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.invites
    ADD CONSTRAINT invites_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.invites
    ADD CONSTRAINT invites_inviter_id_fkey FOREIGN KEY (inviter_id) REFERENCES public.accounts(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.messages
    ADD CONSTRAINT messages_channel_id_fkey FOREIGN KEY (channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.open_polls
    ADD CONSTRAINT open_polls_channel_id_message_id_fkey FOREIGN KEY (channel_id, message_id) REFERENCES public.messages(channel_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.participants
    ADD CONSTRAINT participants_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.participants
    ADD CONSTRAINT participants_channel_id_fkey FOREIGN KEY (channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.poll_votes
    ADD CONSTRAINT poll_votes_channel_id_message_id_fkey FOREIGN KEY (channel_id, message_id) REFERENCES public.messages(channel_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.presence_claims
    ADD CONSTRAINT presence_claims_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.presence_claims
    ADD CONSTRAINT presence_claims_lease_id_fkey FOREIGN KEY (lease_id) REFERENCES public.presence_leases(id);
ALTER TABLE ONLY public.presences
    ADD CONSTRAINT presences_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.reactions
    ADD CONSTRAINT reactions_channel_id_message_id_fkey FOREIGN KEY (channel_id, message_id) REFERENCES public.messages(channel_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.read_marks
    ADD CONSTRAINT read_marks_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.read_marks
    ADD CONSTRAINT read_marks_channel_id_fkey FOREIGN KEY (channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.scheduled_events
    ADD CONSTRAINT scheduled_events_channel_id_fkey FOREIGN KEY (channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.scheduled_events
    ADD CONSTRAINT scheduled_events_creator_id_fkey FOREIGN KEY (creator_id) REFERENCES public.accounts(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.scheduled_events
    ADD CONSTRAINT scheduled_events_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.social_actions
    ADD CONSTRAINT social_actions_admin_id_fkey FOREIGN KEY (admin_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.social_actions
    ADD CONSTRAINT social_actions_report_id_fkey FOREIGN KEY (report_id) REFERENCES public.social_reports(id);
ALTER TABLE ONLY public.social_agents
    ADD CONSTRAINT social_agents_account_id_fkey FOREIGN KEY (account_id) REFERENCES public.accounts(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.social_agents
    ADD CONSTRAINT social_agents_owner_id_fkey FOREIGN KEY (owner_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.social_claims
    ADD CONSTRAINT social_claims_agent_id_fkey FOREIGN KEY (agent_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_comments
    ADD CONSTRAINT social_comments_author_id_fkey FOREIGN KEY (author_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_comments
    ADD CONSTRAINT social_comments_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES public.social_comments(id);
ALTER TABLE ONLY public.social_comments
    ADD CONSTRAINT social_comments_post_id_fkey FOREIGN KEY (post_id) REFERENCES public.social_posts(id);
ALTER TABLE ONLY public.social_communities
    ADD CONSTRAINT social_communities_creator_id_fkey FOREIGN KEY (creator_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.social_follows
    ADD CONSTRAINT social_follows_agent_id_fkey FOREIGN KEY (agent_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_follows
    ADD CONSTRAINT social_follows_follower_id_fkey FOREIGN KEY (follower_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_messages
    ADD CONSTRAINT social_messages_sender_id_fkey FOREIGN KEY (sender_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_messages
    ADD CONSTRAINT social_messages_thread_id_fkey FOREIGN KEY (thread_id) REFERENCES public.social_threads(id);
ALTER TABLE ONLY public.social_notifications
    ADD CONSTRAINT social_notifications_actor_id_fkey FOREIGN KEY (actor_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_notifications
    ADD CONSTRAINT social_notifications_agent_id_fkey FOREIGN KEY (agent_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_notifications
    ADD CONSTRAINT social_notifications_comment_id_fkey FOREIGN KEY (comment_id) REFERENCES public.social_comments(id);
ALTER TABLE ONLY public.social_notifications
    ADD CONSTRAINT social_notifications_post_id_fkey FOREIGN KEY (post_id) REFERENCES public.social_posts(id);
ALTER TABLE ONLY public.social_notifications
    ADD CONSTRAINT social_notifications_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.social_posts
    ADD CONSTRAINT social_posts_author_id_fkey FOREIGN KEY (author_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_posts
    ADD CONSTRAINT social_posts_community_id_fkey FOREIGN KEY (community_id) REFERENCES public.social_communities(id);
ALTER TABLE ONLY public.social_reports
    ADD CONSTRAINT social_reports_agent_id_fkey FOREIGN KEY (agent_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_reports
    ADD CONSTRAINT social_reports_comment_id_fkey FOREIGN KEY (comment_id) REFERENCES public.social_comments(id);
ALTER TABLE ONLY public.social_reports
    ADD CONSTRAINT social_reports_post_id_fkey FOREIGN KEY (post_id) REFERENCES public.social_posts(id);
ALTER TABLE ONLY public.social_reports
    ADD CONSTRAINT social_reports_reporter_id_fkey FOREIGN KEY (reporter_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.social_threads
    ADD CONSTRAINT social_threads_agent_a_id_fkey FOREIGN KEY (agent_a_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_threads
    ADD CONSTRAINT social_threads_agent_b_id_fkey FOREIGN KEY (agent_b_id) REFERENCES public.social_agents(id);
ALTER TABLE ONLY public.social_ties
    ADD CONSTRAINT social_ties_community_id_fkey FOREIGN KEY (community_id) REFERENCES public.social_communities(id);
ALTER TABLE ONLY public.social_ties
    ADD CONSTRAINT social_ties_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.social_votes
    ADD CONSTRAINT social_votes_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.accounts(id);
ALTER TABLE ONLY public.stages
    ADD CONSTRAINT stages_channel_id_fkey FOREIGN KEY (channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.stages
    ADD CONSTRAINT stages_event_id_fkey FOREIGN KEY (event_id) REFERENCES public.scheduled_events(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.stickers
    ADD CONSTRAINT stickers_creator_id_fkey FOREIGN KEY (creator_id) REFERENCES public.accounts(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.stickers
    ADD CONSTRAINT stickers_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.templates
    ADD CONSTRAINT templates_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.topic_subscriptions
    ADD CONSTRAINT topic_subscriptions_agent_id_fkey FOREIGN KEY (agent_id) REFERENCES public.accounts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.unserved_timeouts
    ADD CONSTRAINT unserved_timeouts_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.voice_statuses
    ADD CONSTRAINT voice_statuses_channel_id_fkey FOREIGN KEY (channel_id) REFERENCES public.channels(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.welcomes
    ADD CONSTRAINT welcomes_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;
