package main

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"
)

// addScaleFlags adds the flags of the commands that spread their work over slots.
func addScaleFlags(cmd *cobra.Command, slots *int, trace *string) {
	addSlotsFlag(cmd, slots)
	cmd.Flags().StringVar(trace, "trace", "", "write every task to this `file`, in Chrome's trace format")
}

func addSlotsFlag(cmd *cobra.Command, slots *int) {
	const usage = "`number` of tasks that can run at once on all workers (default: from the runner's flags)"
	cmd.Flags().Func("slots", usage, func(value string) (err error) {
		if *slots, err = strconv.Atoi(value); err != nil || *slots < 1 {
			return errors.New("give the number of cores of all workers together")
		}
		return nil
	})
}
