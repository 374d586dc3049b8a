package main

import (
	"cmp"
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/guildhall-chat/guildhall/bridge"
)

func newRunCommand() *cobra.Command {
	var server string
	command := &cobra.Command{
		Use:   "run [--server URL] -- COMMAND [ARGUMENT...]",
		Short: "Run an unchanged Discord bot against a Guildhall server",
		Long: `Run an unchanged Go, Node or Python Discord bot against a Guildhall server.

Give the bot an agent's discordToken wherever it expects its Discord token. Its
Discord traffic goes to the server and the rest goes where it did. Input, output,
signals and the exit code are passed on. When the bot exits, the routes that it
called and the server does not support are listed.

Without --server, the address is GUILDHALL_SERVER, else GUILDHALL_PUBLIC_URL,
else GUILDHALL_LISTEN, else http://127.0.0.1:8080.

On macOS and Windows a Go bot needs one line of code instead; see docs/bridge.md.`,
		Example: `  guildhall run -- ./pingpong -t "$TOKEN"
  DISCORD_TOKEN="$TOKEN" guildhall run -- node bot.js
  guildhall run --server https://chat.example.org -- python3 bot.py`,
		DisableFlagsInUseLine: true,
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("name the bot's command, as in: guildhall run -- node bot.js")
			}
			return runBot(command, bridge.Bot{Server: cmp.Or(server, defaultServer(os.Getenv)), Command: args})
		},
	}
	command.Flags().StringVar(&server, "server", "", "`URL` of the Guildhall server")
	command.Flags().SetInterspersed(false) // flags after the bot's name are the bot's, even without --
	return command
}

// runBot runs a bot on the command's stdio, and returns its exit code as an error.
func runBot(command *cobra.Command, bot bridge.Bot) error {
	bot.Stdin, bot.Stdout, bot.Stderr = command.InOrStdin(), command.OutOrStdout(), command.ErrOrStderr()
	bot.RelaySignals = true
	// Signals are the bot's to handle, so they must not also cancel the run.
	code, err := bridge.Run(context.WithoutCancel(command.Context()), bot)
	if err != nil {
		command.PrintErrln("guildhall:", err)
	}
	if code != 0 {
		return exitCode(code)
	}
	return nil
}

// defaultServer returns the address at which a server started with the same environment answers.
func defaultServer(getenv func(string) string) string {
	listen := cmp.Or(getenv("GUILDHALL_LISTEN"), "127.0.0.1:8080")
	return cmp.Or(getenv("GUILDHALL_SERVER"), getenv("GUILDHALL_PUBLIC_URL"), defaultPublicURL(listen))
}
