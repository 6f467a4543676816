package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// The exit codes, as docs/scheduling.md promises them.
const (
	exitOK          = 0
	exitFailed      = 1
	exitInvalid     = 2
	exitBusy        = 3
	exitUnavailable = 4
	exitDamaged     = 5
	exitInterrupted = 130
)

func exitCode(ctx context.Context, err error) int {
	switch {
	case ctx.Err() != nil:
		return exitInterrupted
	case errors.Is(err, fault.Busy):
		return exitBusy
	case errors.Is(err, fault.Unavailable):
		return exitUnavailable
	case errors.Is(err, fault.Damaged):
		return exitDamaged
	case errors.Is(err, fault.Invalid): // last, since a whole phase of a job may be marked so
		return exitInvalid
	}
	return exitFailed
}

// execute runs the root command. An error from before any command has started
// is one in the command line.
func execute(ctx context.Context, root *cobra.Command) error {
	started := false
	onStart(root, func() { started = true })
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		return fault.Invalid.Errorf("%w\nRun `%s --help` for usage", err, cmd.CommandPath())
	}
	return err
}

func onStart(cmd *cobra.Command, notify func()) {
	if work := cmd.RunE; work != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			notify()
			return work(cmd, args)
		}
	}
	for _, child := range cmd.Commands() {
		onStart(child, notify)
	}
}
