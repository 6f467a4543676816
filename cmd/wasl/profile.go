package main

import (
	"errors"
	"os"
	"runtime/pprof"

	"github.com/spf13/cobra"
)

// addProfileFlag lets a command's run be profiled. Call it once RunE is set.
func addProfileFlag(cmd *cobra.Command) {
	path, run := cmd.Flags().String("profile", "", "write a CPU profile to this `file`, for 'go tool pprof'"), cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if *path == "" {
			return run(cmd, args)
		}
		file, err := os.Create(*path)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
		return run(cmd, args)
	}
}
