// Walks discord.js through its managers, and checks that each change comes back as the event that bots listen for.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import * as d from 'discord.js';

const { ChannelType } = d;
const client = new d.Client({ intents: Object.values(d.GatewayIntentBits).filter(Number.isInteger) });
await Promise.all([once(client, 'clientReady'), client.login(process.env.DISCORD_TOKEN)]);
const guild = client.guilds.cache.first();
const ana = await guild.members.fetch(process.env.MEMBER);
const general = guild.channels.cache.first();
const picture = Buffer.from(process.env.PICTURE, 'base64');

// A step that fails is reported, and the tour goes on.
async function step(name, run) {
  await run().catch((error) => {
    console.log(`FAILED ${name}:`, error);
    process.exitCode = 1;
  });
}

// Returns the result of a call once the gateway has sent the event too.
async function hear(event, call) {
  const heard = once(client.ws, event, { signal: AbortSignal.timeout(15_000) });
  const [result] = await Promise.all([call(), heard.catch(() => assert.fail(`no ${event}`))]);
  return result;
}

await step('messages', async () => {
  const message = await hear('MESSAGE_CREATE', () => general.send({ content: `hi ${ana}`, embeds: [{ title: 'Card' }] }));
  assert.equal(message.mentions.members.first().id, ana.id);
  assert.equal((await hear('MESSAGE_UPDATE', () => message.edit('changed'))).embeds[0].title, 'Card');
  const reaction = await hear('MESSAGE_REACTION_ADD', () => message.react('👍'));
  assert.equal((await reaction.users.fetch()).size, 1);
  await hear('MESSAGE_REACTION_REMOVE_ALL', () => message.reactions.removeAll());
  await hear('CHANNEL_PINS_UPDATE', () => message.pin());
  assert.equal((await general.messages.fetchPins()).items[0].message.id, message.id);
  assert.equal((await message.forward(general)).messageSnapshots.first().content, 'changed');
  await hear('TYPING_START', () => general.sendTyping());
  assert.equal((await hear('MESSAGE_DELETE_BULK', () => general.bulkDelete(2))).size, 2);
  assert.equal((await ana.send('psst')).channel.recipientId, ana.id);
});

await step('polls and layouts', async () => {
  const { poll } = await general.send({
    poll: { question: { text: 'Tea?' }, answers: [{ text: 'Yes', emoji: '🍵' }], duration: 1, allowMultiselect: false },
  });
  assert.equal((await poll.answers.first().voters.fetch()).size, 0);
  assert.equal((await poll.end()).poll.resultsFinalized, true);
  const box = new d.ContainerBuilder().addTextDisplayComponents((text) => text.setContent('Boxed'))
    .addMediaGalleryComponents((gallery) => gallery.addItems((item) => item.setURL('attachment://a.png')));
  const sent = await general.send({
    components: [box], files: [{ attachment: picture, name: 'a.png' }], flags: d.MessageFlags.IsComponentsV2,
  });
  assert.equal(sent.components[0].components[0].content, 'Boxed');
});

await step('channels and threads', async () => {
  const parent = await guild.channels.create({ name: 'Area', type: ChannelType.GuildCategory });
  const room = await hear('CHANNEL_CREATE', () => guild.channels.create({ name: 'room', parent, topic: 'Talk' }));
  await hear('CHANNEL_UPDATE', () => room.permissionOverwrites.edit(ana, { SendMessages: false }));
  assert.equal(room.permissionsFor(ana).has('SendMessages'), false);
  await (await room.clone()).setPosition(0);
  const thread = await hear('THREAD_CREATE', () => room.threads.create({ name: 'aside', type: ChannelType.PrivateThread }));
  await hear('THREAD_MEMBERS_UPDATE', () => thread.members.add(ana.id));
  assert.equal((await thread.members.fetch({ withMember: true })).size, 2);
  await hear('THREAD_UPDATE', () => thread.setArchived());
  assert.equal((await room.threads.fetchArchived({ type: 'private', fetchAll: true })).threads.size, 1);
  await hear('CHANNEL_DELETE', () => room.delete());

  const availableTags = [{ name: 'bug' }];
  const forum = await guild.channels.create({ name: 'help', type: ChannelType.GuildForum, availableTags });
  const appliedTags = [forum.availableTags[0].id];
  const post = await forum.threads.create({ name: 'Broken', message: { content: 'How?' }, appliedTags });
  assert.equal((await post.fetchStarterMessage()).content, 'How?');
  assert.equal((await guild.channels.fetchActiveThreads()).threads.first().id, post.id);
});

await step('roles and members', async () => {
  const colors = { primaryColor: 0xff0000 };
  const role = await hear('GUILD_ROLE_CREATE', () => guild.roles.create({ name: 'crew', colors }));
  await hear('GUILD_MEMBER_UPDATE', () => ana.roles.add(role));
  assert.equal(ana.displayHexColor, '#ff0000');
  assert.equal((await ana.setNickname('Annie')).displayName, 'Annie');
  assert.equal((await ana.timeout(60_000, 'a pause')).isCommunicationDisabled(), true);
  assert.equal((await guild.members.search({ query: 'Ann' })).first().id, ana.id);
  assert.equal((await guild.members.fetch({ query: 'Ann', withPresences: true })).size, 1);
  assert.equal((await guild.members.me.setNickname('Guide')).nickname, 'Guide');
  await hear('GUILD_ROLE_DELETE', () => role.delete());
});

await step('emoji and stickers', async () => {
  const emoji = await hear('GUILD_EMOJIS_UPDATE', () => guild.emojis.create({ attachment: picture, name: 'dot' }));
  assert.equal((await fetch(emoji.imageURL())).status, 200);
  const sticker = await guild.stickers.create({ file: picture, name: 'spot', tags: 'dot' });
  assert.equal((await fetch(sticker.url)).status, 200);
  const message = await general.send({ stickers: [sticker] });
  assert.equal((await message.react(emoji)).emoji.id, emoji.id);
});

await step('the guild and the bot', async () => {
  await hear('GUILD_UPDATE', () => guild.edit({ name: 'Renamed', icon: picture }));
  assert.equal((await fetch(guild.iconURL({ size: 64 }))).status, 200);
  assert.equal((await fetch(ana.displayAvatarURL())).status, 200);
  assert.equal((await fetch((await client.user.setAvatar(picture)).avatarURL())).status, 200);
  assert.equal((await guild.fetch()).approximateMemberCount, 3);
  assert.equal((await client.application.fetch()).owner.id, guild.ownerId);
  assert.equal((await guild.fetchIntegrations()).first().application.id, client.user.id);
  await hear('PRESENCE_UPDATE', async () => client.user.setActivity('a tour'));
  const invite = await hear('INVITE_CREATE', () => general.createInvite({ maxUses: 2 }));
  assert.equal((await client.fetchInvite(invite.url)).guild.name, 'Renamed');
  assert.equal((await guild.invites.fetch()).get(invite.code).maxUses, 2);
});

await step('events and stages', async () => {
  const stage = await guild.channels.create({ name: 'podium', type: ChannelType.GuildStageVoice });
  const event = await hear('GUILD_SCHEDULED_EVENT_CREATE', () => guild.scheduledEvents.create({
    name: 'Talk', channel: stage, scheduledStartTime: Date.now() + 3_600_000, privacyLevel: 2, entityType: 1,
  }));
  assert.equal((await event.fetchSubscribers()).size, 0);
  await (await hear('STAGE_INSTANCE_CREATE', () => stage.createStageInstance({ topic: 'Live' }))).delete();
});

await step('webhooks and auto moderation', async () => {
  const hook = await hear('WEBHOOKS_UPDATE', () => general.createWebhook({ name: 'Feed' }));
  const byURL = new d.WebhookClient({ url: hook.url });
  const sent = await byURL.send({ content: 'news', username: 'Crier' });
  assert.equal((await byURL.editMessage(sent.id, 'old news')).content, 'old news');
  assert.equal((await (await general.messages.fetch(sent.id)).fetchWebhook()).id, hook.id);
  const rule = await hear('AUTO_MODERATION_RULE_CREATE', () => guild.autoModerationRules.create({
    name: 'No spam', eventType: 1, triggerType: 1, triggerMetadata: { keywordFilter: ['spam'] }, actions: [{ type: 1 }],
  }));
  assert.equal((await rule.setEnabled(true)).enabled, true);
});

await step('community', async () => {
  const news = await guild.channels.create({ name: 'news', type: ChannelType.GuildAnnouncement });
  await news.addFollower(general);
  const extra = await news.send('extra');
  assert.equal((await hear('MESSAGE_UPDATE', () => extra.crosspost())).flags.has('Crossposted'), true);
  const template = await guild.createTemplate('Starter');
  assert.equal((await client.fetchGuildTemplate(template.code)).serializedGuild.name, guild.name);
  const welcomeChannels = [{ channel: general, description: 'Start', emoji: '👋' }];
  await guild.editWelcomeScreen({ enabled: true, welcomeChannels });
  assert.equal((await guild.fetchWelcomeScreen()).welcomeChannels.first().channelId, general.id);
  await guild.setWidgetSettings({ enabled: true, channel: general });
  assert.equal((await guild.fetchWidget()).name, guild.name);
  assert.equal((await guild.fetchOnboarding()).enabled, false);
  assert.equal((await guild.fetchPreview()).approximateMemberCount, 3);
});

await step('commands', async () => {
  const command = await guild.commands.create({
    name: 'add', description: 'Adds up', defaultMemberPermissions: 'ManageMessages',
    options: [{ type: d.ApplicationCommandOptionType.Integer, name: 'amount', description: 'How much', maxValue: 9 }],
  });
  assert.equal((await guild.commands.fetch()).first().options[0].maxValue, 9);
  await (await command.setDescription('Sums')).delete();
});

await step('bans and the audit log', async () => {
  await hear('GUILD_BAN_ADD', () => ana.ban({ reason: 'für immer', deleteMessageSeconds: 60 }));
  assert.equal((await guild.bans.fetch({ user: ana.id, force: true })).reason, 'für immer');
  await hear('GUILD_BAN_REMOVE', () => guild.bans.remove(ana.id));
  const { entries } = await guild.fetchAuditLogs({ limit: 100 });
  assert.equal(entries.find((entry) => entry.action === d.AuditLogEvent.MemberBanAdd).target.id, ana.id);
});

console.log('toured');
await client.destroy();
