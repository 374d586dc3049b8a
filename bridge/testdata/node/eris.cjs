const Eris = require('eris');

const bot = new Eris(`Bot ${process.env.DISCORD_TOKEN}`, { intents: ['guilds', 'guildMessages'] });
bot.on('messageCreate', (message) => message.content === 'ping' && bot.createMessage(message.channel.id, 'Pong!'));
bot.on('error', console.error);
bot.connect();
