-- A guild forgets a channel that is deleted. The indexes keep that check from reading every guild.
ALTER TABLE guilds ADD afk_channel_id bigint REFERENCES channels ON DELETE SET NULL;
ALTER TABLE guilds ADD system_channel_id bigint REFERENCES channels ON DELETE SET NULL;
ALTER TABLE guilds ADD rules_channel_id bigint REFERENCES channels ON DELETE SET NULL;
ALTER TABLE guilds ADD updates_channel_id bigint REFERENCES channels ON DELETE SET NULL;
ALTER TABLE guilds ADD safety_channel_id bigint REFERENCES channels ON DELETE SET NULL;
ALTER TABLE guilds ADD widget_channel_id bigint REFERENCES channels ON DELETE SET NULL;

CREATE INDEX guilds_afk_channel ON guilds (afk_channel_id) WHERE afk_channel_id IS NOT NULL;
CREATE INDEX guilds_system_channel ON guilds (system_channel_id) WHERE system_channel_id IS NOT NULL;
CREATE INDEX guilds_rules_channel ON guilds (rules_channel_id) WHERE rules_channel_id IS NOT NULL;
CREATE INDEX guilds_updates_channel ON guilds (updates_channel_id) WHERE updates_channel_id IS NOT NULL;
CREATE INDEX guilds_safety_channel ON guilds (safety_channel_id) WHERE safety_channel_id IS NOT NULL;
CREATE INDEX guilds_widget_channel ON guilds (widget_channel_id) WHERE widget_channel_id IS NOT NULL;
