package main

import (
	"fmt"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/builds"
)

func newVerifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "verify DIR",
		Short: "Check a build's files against its manifest",
		Long: `Verify checks the size and checksum of every file of a build, lists those that
are missing or differ, and then exits with 5. DIR is an output folder, for its
current build, or one of the builds in it. In Cloud Storage nothing is
downloaded: the service keeps the checksums.`,
		Example: `  wasl verify out/sample
  wasl verify gs://my-bucket/arabic`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			build, err := builds.Open(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			return verifyBuild(cmd, build)
		},
	}
}

func verifyBuild(cmd *cobra.Command, build *builds.Build) error {
	problems, err := build.Verify(cmd.Context())
	if err != nil {
		return err
	}
	for _, problem := range problems {
		fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", problem.Path, problem.Reason)
	}
	if len(problems) > 0 {
		return fault.Damaged.Errorf("%s is damaged in %d of its %d files: delete those and run the build again",
			build.Dir, len(problems), len(build.Files))
	}
	var total int64
	for _, file := range build.Files {
		total += file.Size
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s is whole: %s, %s\n",
		build.Dir, english.Plural(len(build.Files), "file", ""), size(total))
	return err
}
