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
		Use:           "guildhall",
		Short:         "A home for people and agents, on which Discord bots run unchanged",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(newServeCommand(), newWorkerCommand(), newRunCommand(), newTryCommand())
	return root
}
