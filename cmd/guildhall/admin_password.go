package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// maxPasswordLine is well past the longest password, so that what it cuts is refused as too long.
const maxPasswordLine = 16 << 10

// askingPassword has a command read a password before it opens any store. No flag takes one, since other users of the
// machine can read flags.
func askingPassword(password *string, command *cobra.Command) *cobra.Command {
	command.Long = command.Short + ".\n\nThe password is asked for, or is the first line of standard input."
	command.PreRunE = func(command *cobra.Command, _ []string) (err error) {
		if in, ok := command.InOrStdin().(*os.File); ok && term.IsTerminal(int(in.Fd())) {
			*password, err = promptForPassword(in, command.ErrOrStderr())
		} else {
			*password, err = readPasswordLine(command.InOrStdin())
		}
		return err
	}
	return command
}

func readPasswordLine(in io.Reader) (string, error) {
	line, err := bufio.NewReader(io.LimitReader(in, maxPasswordLine)).ReadString('\n')
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	if line = strings.TrimRight(strings.TrimPrefix(line, "\ufeff"), "\r\n"); line == "" {
		return "", errors.New("there is no password on standard input; pipe one in, or run this in a terminal")
	}
	return line, nil
}

// promptForPassword uses raw mode, in which Ctrl-C is a key, so that the terminal always gets its echo back.
func promptForPassword(in *os.File, out io.Writer) (string, error) {
	state, err := term.MakeRaw(int(in.Fd()))
	if err != nil {
		return "", err
	}
	defer func() { _ = term.Restore(int(in.Fd()), state) }()
	terminal := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{in, out}, "")
	var typed [2]string
	for i, prompt := range []string{"New password: ", "The same again: "} {
		if typed[i], err = terminal.ReadPassword(prompt); err != nil {
			fmt.Fprint(out, "\r\n")
			return "", errors.New("no password was given, and nothing was changed")
		}
	}
	if typed[0] != typed[1] {
		return "", errors.New("the two passwords differ, and nothing was changed")
	}
	return typed[0], nil
}
