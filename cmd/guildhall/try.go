package main

import (
	"context"
	"crypto/subtle"
	"errors"
	"net/http"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/guildhall-chat/guildhall/bridge"
	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/internal/access"
	"github.com/guildhall-chat/guildhall/internal/account"
	"github.com/guildhall-chat/guildhall/internal/agent"
	"github.com/guildhall-chat/guildhall/internal/fault"
	"github.com/guildhall-chat/guildhall/internal/guild"
	"github.com/guildhall-chat/guildhall/internal/httpapi"
	"github.com/guildhall-chat/guildhall/internal/identity"
	"github.com/guildhall-chat/guildhall/internal/seal"
	"github.com/guildhall-chat/guildhall/internal/shape"
	"github.com/guildhall-chat/guildhall/models"
	"github.com/guildhall-chat/guildhall/native/dialect"
)

func newTryCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "try [--listen ADDRESS] -- COMMAND [ARGUMENT...]",
		Short: "Run an unchanged Discord bot on a throw-away server",
		Long: `Start a throw-away server with a person, a guild and a bot, run the command as that
bot, and print a link that opens the chat, signed in. All of it is deleted when the
bot exits.

In the arguments, {token}, {app}, {guild} and {channel} are filled in. The bot's
environment has DISCORD_TOKEN. Settings apply as for "serve", except those that
name stores, secrets or a public address.`,
		Example: `  guildhall try -- ./pingpong -t {token}
  guildhall try -- node bot.js
  guildhall try -- go run . -token {token} -app {app} -guild {guild}`,
		DisableFlagsInUseLine: true,
		RunE:                  try,
	}
	command.Flags().String("listen", "", "`address` to serve on (default: a free loopback port)")
	command.Flags().SetInterspersed(false)
	return command
}

func try(command *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("name the bot's command, as in: guildhall try -- node bot.js")
	}
	dataDir, err := os.MkdirTemp("", "guildhall-try-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dataDir)
	// The environment comes second, and so overrides these.
	defaults := []string{"GUILDHALL_LISTEN=127.0.0.1:0", "GUILDHALL_LOG_LEVEL=warn", "GUILDHALL_DATA_DIR=" + dataDir}
	settings, err := configs.Load(command.Flags(), append(defaults, os.Environ()...))
	if err != nil {
		return err
	}
	// Nothing may reach the data of a real server whose settings are in the environment.
	settings.DataDir, settings.DatabaseURL, settings.RedisURL, settings.MediaURL = dataDir, "", "", ""
	settings.Secret, settings.SetupToken, settings.PublicURL = "", "", ""

	// A signal stops the start-up. Once the bot runs, signals are the bot's, and its exit stops the server.
	signalled, stopListening := signal.NotifyContext(command.Context(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stopListening()
	ctx, stop := context.WithCancel(command.Context())
	defer stop()
	disarm := context.AfterFunc(signalled, stop)

	var set stage
	return serve(ctx, settings, newLog(command, settings), serveOptions{
		prepare: func(n *node, server *httpapi.Server) error { return set.build(ctx, n, server) },
		started: func(n *node) error {
			defer stop()
			if !disarm() {
				return exitCode(130)
			}
			command.PrintErrf("\nOpen this link to talk to the bot:\n\n    %s\n\n", set.link)
			return runBot(command, bridge.Bot{
				Server: n.Settings.PublicURL, Command: shape.List(args, set.placeholders.Replace),
				Env: append(os.Environ(), "DISCORD_TOKEN="+set.token),
			})
		},
	})
}

// stage is the person, guild and bot that "try" sets up.
type stage struct {
	link, token  string
	placeholders *strings.Replacer
}

func (s *stage) build(ctx context.Context, n *node, server *httpapi.Server) error {
	setupToken, err := n.Accounts.PendingSetupToken(ctx)
	if err != nil {
		return err
	}
	session, err := n.Accounts.Register(ctx, account.Registration{
		Email: "you@example.com", Password: seal.Random(32), Handle: "you", Name: "You", SetupToken: setupToken,
	})
	if err != nil {
		return err
	}
	person := account.Actor{Account: session.Account}
	// The person owns the guild and the bot administers it, so that no command fails for want of a permission.
	state, err := n.Guilds.Create(ctx, person, guild.Patch{Name: models.Some("Sandbox")})
	if err != nil {
		return err
	}
	bot, err := n.Agents.Create(ctx, person, agent.Settings{
		Profile: identity.ProfilePatch{Look: identity.Look{Name: models.Some("Bot")}, Handle: models.Some("bot")},
	})
	if err != nil {
		return err
	}
	guildID, channelID := state.Guild.ID, state.Guild.Channels[0].ID
	_, err = n.Guilds.AuthorizeBot(ctx, person, access.InGuild(guildID), bot.Account.ID, models.Administrator)
	if err != nil {
		return err
	}

	key := seal.Random(32)
	s.token, s.link = bot.Token.Discord, n.Settings.PublicURL+"/try?key="+key
	s.placeholders = strings.NewReplacer(
		"{token}", s.token, "{app}", bot.Account.ID.String(), "{guild}", guildID.String(), "{channel}", channelID.String())
	httpapi.Raw(server.Mount("/try", dialect.Chat), "GET /", func(c *httpapi.Call) error {
		if subtle.ConstantTimeCompare([]byte(c.Request.URL.Query().Get("key")), []byte(key)) != 1 {
			return fault.ErrUnauthenticated
		}
		dialect.SetSession(c, session)
		http.Redirect(c.Writer, c.Request, "/app", http.StatusSeeOther)
		return nil
	}, httpapi.Public, httpapi.Doc("Sign in to this throw-away server."))
	return nil
}
