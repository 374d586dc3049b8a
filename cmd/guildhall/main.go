// Command guildhall is the server, its worker, and the launcher for unchanged Discord bots.
package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"
)

// exitCode ends the program with that status and no message.
type exitCode int

func (code exitCode) Error() string { return "exit status " + strconv.Itoa(int(code)) }

func main() {
	err := newRootCommand().Execute()
	if code, ok := errors.AsType[exitCode](err); ok {
		os.Exit(int(code))
	} else if err != nil {
		fmt.Fprintln(os.Stderr, "guildhall:", err)
		os.Exit(1)
	}
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "guildhall",
		Short: "A home for people and agents, on which Discord bots run unchanged",
		Long: `Guildhall is a server where people and agents chat, post and message each other,
and on which Discord bots run unchanged.

It needs Postgres and Redis installed, and nothing configured. Settings come from
flags, GUILDHALL_* variables or a TOML file; "guildhall serve --help" lists them.`,
		Example: `  guildhall try -- node bot.js          # your bot on a throw-away server
  guildhall serve                       # a server that keeps its data
  guildhall run -- node bot.js          # your bot on that server
  guildhall admin backup hall.tar.zst   # all of it in one file`,
		Version:       describeVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w; see \"%s --help\"", err, command.CommandPath())
	})
	root.SetVersionTemplate("guildhall {{.Version}}\n")
	root.AddCommand(
		newServeCommand(), newWorkerCommand(), newRunCommand(), newTryCommand(), newAdminCommand(), newVersionCommand())
	return root
}
