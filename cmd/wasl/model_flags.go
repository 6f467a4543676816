package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/pipelines/build"
	"github.com/wasl-nlp/wasl/pipelines/runner"
)

// addModelFlags adds the flags of the commands that estimate models.
func addModelFlags(cmd *cobra.Command, order *int, pruning *build.Pruning, memory *build.Bytes) {
	flags := cmd.Flags()
	flags.Func("order", "`length` of the longest n-grams, from 1 to 9 (default 5)", func(value string) (err error) {
		if *order, err = strconv.Atoi(value); err != nil || *order < 1 || *order > counts.MaxOrder {
			return fmt.Errorf("choose an order from 1 to %d", counts.MaxOrder)
		}
		return nil
	})
	flags.Func("prune", "leave out n-grams seen at most so often: `thresholds` by order, such as 0,0,1",
		func(value string) error {
			pruning.Prune = nil
			for field := range strings.FieldsSeq(strings.ReplaceAll(value, ",", " ")) {
				threshold, err := strconv.ParseUint(field, 10, 64)
				if err != nil {
					return errors.New("give a count for each order, such as 0,0,1")
				}
				pruning.Prune = append(pruning.Prune, threshold)
			}
			return nil
		})
	flags.StringVar(&pruning.Vocabulary, "vocabulary", "", "`file` of the only tokens that a model may have")
	flags.IntVar(&pruning.VocabularySize, "vocabulary-size", 0, "keep only so many of the most frequent tokens")
	addMemoryFlag(cmd, memory)
}

func addMemoryFlag(cmd *cobra.Command, memory *build.Bytes) {
	cmd.Flags().Func("memory", "`amount` of memory that a process may use (default 4GiB)", func(value string) error {
		return memory.UnmarshalText([]byte(value))
	})
}

// limitMemory has the collector keep this process within a budget, until restore is called.
func limitMemory(memory build.Bytes) (restore func()) {
	return runner.LimitMemory(int64(cmp.Or(memory, build.DefaultMemory)))
}
