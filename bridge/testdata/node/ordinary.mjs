// An ordinary discord.js bot, which knows nothing of Guildhall. tests/bots talks to it.
import {
  ActionRowBuilder, AttachmentBuilder, ButtonBuilder, ButtonStyle, Client, EmbedBuilder, Events, GatewayIntentBits,
  MessageFlags, ModalBuilder, Partials, SlashCommandBuilder, TextInputBuilder, TextInputStyle,
} from 'discord.js';

const { Guilds, GuildMembers, GuildMessages, DirectMessages, MessageContent } = GatewayIntentBits;
const client = new Client({
  intents: [Guilds, GuildMembers, GuildMessages, DirectMessages, MessageContent],
  partials: [Partials.Channel],
});
const row = (component) => new ActionRowBuilder().addComponents(component);

client.once(Events.ClientReady, async () => {
  const order = new SlashCommandBuilder().setName('order').setDescription('Order a drink')
    .addStringOption((option) => option.setName('drink').setDescription('Which').setRequired(true));
  await client.application.commands.set([order]);
  console.log(`ready as ${client.user.username} in ${client.guilds.cache.first().name}`);
});
client.on(Events.ShardResume, () => console.log('resumed'));

client.on(Events.MessageCreate, async (message) => {
  if (message.author.bot) return;
  if (message.content.startsWith('ping')) {
    await message.reply(message.content.replace('ping', 'pong'));
  } else if (message.content === 'menu') {
    const file = new AttachmentBuilder(Buffer.from('tea, café'), { name: 'menu.txt' });
    await message.channel.send({ content: 'Here it is', files: [file] });
  } else if (message.content === 'who') {
    const members = await message.guild.members.fetch();
    await message.channel.send(`${members.size} members`);
  } else if (message.content === 'sounds') {
    await message.guild.soundboardSounds.fetch().catch(() => message.channel.send('No sounds'));
  }
});

client.on(Events.InteractionCreate, async (interaction) => {
  if (interaction.isChatInputCommand()) {
    await interaction.deferReply();
    const title = `${interaction.options.getString('drink')} for ${interaction.member.displayName}`;
    const button = new ButtonBuilder().setCustomId('note').setLabel('Add a note').setStyle(ButtonStyle.Primary);
    await interaction.editReply({ embeds: [new EmbedBuilder().setTitle(title)], components: [row(button)] });
  } else if (interaction.isButton()) {
    const input = new TextInputBuilder().setCustomId('text').setLabel('Note').setStyle(TextInputStyle.Short);
    await interaction.showModal(new ModalBuilder().setCustomId('form').setTitle('Your note').addComponents(row(input)));
  } else if (interaction.isModalSubmit()) {
    await interaction.update({ content: `Noted: ${interaction.fields.getTextInputValue('text')}`, components: [] });
    await interaction.followUp({ content: 'Thank you', flags: MessageFlags.Ephemeral });
  }
});

await client.login(process.env.DISCORD_TOKEN);
