"""An ordinary discord.py bot, which knows nothing of Guildhall. tests/bots talks to it."""

import io
import os

import discord

intents = discord.Intents.default()
intents.members = intents.message_content = True
client = discord.Client(intents=intents)
tree = discord.app_commands.CommandTree(client)


class NoteForm(discord.ui.Modal, title="Your note"):
    text = discord.ui.TextInput(label="Note")

    async def on_submit(self, interaction):
        await interaction.response.edit_message(content=f"Noted: {self.text.value}", view=None)
        await interaction.followup.send("Thank you", ephemeral=True)


class OrderView(discord.ui.View):
    @discord.ui.button(label="Add a note", style=discord.ButtonStyle.primary)
    async def note(self, interaction, _button):
        await interaction.response.send_modal(NoteForm())


@tree.command(description="Order a drink")
async def order(interaction: discord.Interaction, drink: str):
    await interaction.response.defer(thinking=True)
    embed = discord.Embed(title=f"{drink} for {interaction.user.display_name}")
    await interaction.followup.send(embed=embed, view=OrderView())


@client.event
async def on_ready():
    await tree.sync()
    print(f"ready as {client.user.name} in {client.guilds[0].name}", flush=True)


@client.event
async def on_resumed():
    print("resumed", flush=True)


@client.event
async def on_message(message):
    if message.author.bot:
        return
    if message.content.startswith("ping"):
        await message.reply(message.content.replace("ping", "pong"))
    elif message.content == "menu":
        await message.channel.send("Here it is", file=discord.File(io.BytesIO("tea, café".encode()), "menu.txt"))
    elif message.content == "who":
        await message.channel.send(f"{len(await message.guild.chunk())} members")


client.run(os.environ["DISCORD_TOKEN"])
