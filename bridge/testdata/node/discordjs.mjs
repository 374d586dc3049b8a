import { Client, GatewayIntentBits } from 'discord.js';

const client = new Client({ intents: [GatewayIntentBits.Guilds, GatewayIntentBits.GuildMessages] });
client.on('messageCreate', (message) => message.content === 'ping' && message.channel.send('Pong!'));
await client.login(process.env.DISCORD_TOKEN);
