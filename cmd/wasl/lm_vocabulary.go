package main

import (
	"bufio"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/lmfile"
)

func newLMVocabularyCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:     "vocabulary --model FILE",
		Aliases: []string{"vocab"},
		Short:   "List a model's words",
		Long:    "List a model's words, one a line and in byte order, without <unk>, <s> and </s>.",
		Example: "  wasl lm vocabulary --model model.lm > words.txt",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			model, err := lmfile.Open(cmd.Context(), path)
			if err != nil {
				return fault.Invalid.Mark(err)
			}
			defer model.Close()
			out := bufio.NewWriter(cmd.OutOrStdout())
			for _, word := range model.Words()[ngram.End+1:] {
				_, _ = out.WriteString(word + "\n") // Flush reports a failure
			}
			return out.Flush()
		},
	}
	cmd.Flags().StringVar(&path, "model", "", "ARPA, binary or compact model")
	cobra.CheckErr(cmd.MarkFlagRequired("model"))
	return cmd
}
