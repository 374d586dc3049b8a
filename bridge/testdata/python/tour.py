"""Walks discord.py through its models, and checks that each change comes back as the event that bots listen for."""

import asyncio
import base64
import datetime
import io
import os
import traceback

import discord

client = discord.Client(intents=discord.Intents.all())
picture = base64.b64decode(os.environ["PICTURE"])


async def hear(event, call):
    heard = asyncio.ensure_future(client.wait_for(event, timeout=15))
    return (await asyncio.gather(call, heard))[0]


async def messages(guild, general, ana):
    message = await hear("message", general.send(f"hi {ana.mention}", embed=discord.Embed(title="Card")))
    assert message.mentions == [ana]
    assert (await hear("message_edit", message.edit(content="changed"))).embeds[0].title == "Card"
    await hear("reaction_add", message.add_reaction("👍"))
    assert [user async for user in (await message.fetch()).reactions[0].users()] == [guild.me]
    await hear("reaction_clear", message.clear_reactions())
    await hear("guild_channel_pins_update", message.pin())
    assert await general.pins() == [message]
    upload = await general.send(file=discord.File(io.BytesIO(picture), "a.png", spoiler=True))
    assert upload.attachments[0].is_spoiler() and await upload.attachments[0].read(use_cached=True) == picture
    assert len(await hear("bulk_message_delete", general.purge(limit=2))) == 2
    assert (await ana.send("psst")).channel.recipient == ana


async def channels_and_threads(guild, general, ana):
    area = await guild.create_category("Area")
    room = await hear("guild_channel_create", area.create_text_channel("room", topic="Talk"))
    await hear("guild_channel_update", room.set_permissions(ana, send_messages=False))
    assert not guild.get_channel(room.id).permissions_for(ana).send_messages
    await (await room.clone()).edit(position=0)
    thread = await hear("thread_create", room.create_thread(name="aside"))
    await hear("thread_member_join", thread.add_user(ana))
    assert len(await thread.fetch_members()) == 2
    await hear("thread_update", thread.edit(archived=True))
    assert [found.id async for found in room.archived_threads(private=True)] == [thread.id]
    await hear("guild_channel_delete", room.delete())

    forum = await guild.create_forum("help", available_tags=[discord.ForumTag(name="bug")])
    post, first = await forum.create_thread(name="Broken", content="How?", applied_tags=forum.available_tags)
    assert first.content == "How?" and await guild.active_threads() == [post]


async def roles_and_members(guild, general, ana):
    role = await hear("guild_role_create", guild.create_role(name="crew", colour=0xFF0000))
    await hear("member_update", ana.add_roles(role))
    assert ana.colour.value == 0xFF0000
    assert (await ana.edit(nick="Annie", timed_out_until=discord.utils.utcnow() + datetime.timedelta(1))).is_timed_out()
    assert await guild.query_members("Ann", presences=True) == [ana]
    assert len([member async for member in guild.fetch_members()]) == 3
    await guild.me.edit(nick="Guide")
    await hear("guild_role_delete", role.delete())


async def emoji_and_stickers(guild, general, ana):
    emoji = await hear("guild_emojis_update", guild.create_custom_emoji(name="dot", image=picture))
    file = discord.File(io.BytesIO(picture), "spot.png")
    sticker = await guild.create_sticker(name="spot", description="A spot", emoji="👍", file=file)
    assert await emoji.read() and await sticker.read()
    message = await general.send(stickers=[sticker])
    assert (await message.stickers[0].fetch()).name == "spot"
    await hear("reaction_add", message.add_reaction(emoji))


async def the_guild_and_the_bot(guild, general, ana):
    await hear("guild_update", guild.edit(name="Renamed", icon=picture))
    assert await guild.icon.read() and await ana.display_avatar.read()
    assert await (await client.user.edit(avatar=picture)).avatar.read()
    assert (await client.fetch_guild(guild.id)).approximate_member_count == 3
    assert [found.id async for found in client.fetch_guilds()] == [guild.id]
    assert (await guild.integrations())[0].application.id == client.user.id
    await hear("presence_update", client.change_presence(activity=discord.Game("a tour")))
    invite = await hear("invite_create", general.create_invite(max_uses=2))
    assert (await client.fetch_invite(invite.url)).guild.name == "Renamed" and invite in await guild.invites()


async def events_and_stages(guild, general, ana):
    stage = await guild.create_stage_channel("podium")
    event = await hear("scheduled_event_create", guild.create_scheduled_event(
        name="Talk", channel=stage, start_time=discord.utils.utcnow() + datetime.timedelta(1),
        entity_type=discord.EntityType.stage_instance, privacy_level=discord.PrivacyLevel.guild_only))
    assert [user async for user in event.users()] == []
    await (await hear("stage_instance_create", stage.create_instance(topic="Live"))).delete()


async def webhooks_and_auto_moderation(guild, general, ana):
    hook = await hear("webhooks_update", general.create_webhook(name="Feed"))
    sent = await discord.Webhook.from_url(hook.url, client=client).send("news", username="Crier", wait=True)
    assert (await sent.edit(content="old news")).content == "old news" and await guild.webhooks() == [hook]
    rule = await hear("automod_rule_create", guild.create_automod_rule(
        name="No spam", enabled=False, event_type=discord.AutoModRuleEventType.message_send,
        trigger=discord.AutoModTrigger(keyword_filter=["spam"]), actions=[discord.AutoModRuleAction()]))
    assert (await rule.edit(enabled=True)).enabled


async def community(guild, general, ana):
    news = await guild.create_text_channel("news", news=True)
    follower = await news.follow(destination=general)
    assert (await client.fetch_webhook(follower.id)).source_channel.id == news.id
    await (await news.send("extra")).publish()
    template = await guild.create_template(name="Starter")
    assert (await client.fetch_template(template.code)).source_guild.name == guild.name
    first = discord.WelcomeChannel(channel=general, description="Start here", emoji="👋")
    await guild.edit_welcome_screen(description="Hello", welcome_channels=[first], enabled=True)
    assert (await guild.welcome_screen()).welcome_channels[0].channel == general
    await guild.edit_widget(enabled=True, channel=general)
    assert (await guild.widget()).name == guild.name
    assert await guild.estimate_pruned_members(days=7) == 0


async def commands(guild, general, ana):
    tree = discord.app_commands.CommandTree(client)

    @tree.command(description="Adds up", guild=guild)
    @discord.app_commands.default_permissions(manage_messages=True)
    async def add(interaction, amount: discord.app_commands.Range[int, 1, 9], where: discord.TextChannel = None):
        pass

    await tree.sync(guild=guild)
    [command] = await tree.fetch_commands(guild=guild)
    assert command.options[0].max_value == 9 and command.default_member_permissions.manage_messages
    await (await command.edit(description="Sums")).delete()


async def bans_and_the_audit_log(guild, general, ana):
    await hear("member_ban", ana.ban(reason="für immer"))
    assert [ban.reason async for ban in guild.bans()] == ["für immer"]
    await hear("member_unban", guild.unban(ana))
    entries = [(entry.action, entry.target, entry.changes) async for entry in guild.audit_logs()]
    assert [target.id for action, target, _ in entries if action == discord.AuditLogAction.ban] == [ana.id]


@client.event
async def on_ready():
    guild = client.guilds[0]
    general, ana = guild.text_channels[0], guild.get_member(int(os.environ["MEMBER"]))
    for step in (messages, channels_and_threads, roles_and_members, emoji_and_stickers, the_guild_and_the_bot,
                 events_and_stages, webhooks_and_auto_moderation, community, commands, bans_and_the_audit_log):
        try:
            await step(guild, general, ana)
        except Exception:
            print("FAILED", step.__name__, traceback.format_exc())
    print("toured")
    await client.close()


client.run(os.environ["DISCORD_TOKEN"])
