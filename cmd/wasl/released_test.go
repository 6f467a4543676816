package main

import (
	"fmt"
	"io"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wasl-nlp/wasl/internal/base/testenv/released"
)

func TestReleasedCommandsStay(t *testing.T) {
	root := newRootCommand()
	newConsole(io.Discard).addFlags(root.PersistentFlags())
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	released.Guard(t, "commands.txt", describeCommand(root))
}

// describeCommand lists a command, its flags, hidden ones too, and its subcommands.
func describeCommand(cmd *cobra.Command) []string {
	path := cmd.CommandPath()
	facts := []string{path + ": command"}
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		kind := "takes a value"
		if flag.NoOptDefVal != "" {
			kind = "switch"
		}
		if cmd.PersistentFlags().Lookup(flag.Name) != nil {
			kind += ", inherited"
		}
		facts = append(facts, fmt.Sprintf("%s --%s: %s, default %q", path, flag.Name, kind, flag.DefValue))
		if flag.Shorthand != "" {
			facts = append(facts, fmt.Sprintf("%s -%s: --%s", path, flag.Shorthand, flag.Name))
		}
	})
	for _, child := range cmd.Commands() {
		facts = append(facts, describeCommand(child)...)
	}
	return facts
}
