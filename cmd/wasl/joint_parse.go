package main

import (
	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/jointfile"
	"github.com/wasl-nlp/wasl/io/segmentation"
)

func newJointParseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "parse [FILE...]",
		Short: "Write the parse tree of each line in bracket notation",
		Example: `  echo 'شباب المنطقة' | wasl joint parse --scheme D3
  wasl joint parse --model joint.parquet text.txt`,
	}
	var model string
	var request segmentation.Request
	var reading corpus.Options
	flags := cmd.Flags()
	flags.StringVar(&model, "model", "", "joint model whose way of parsing to use")
	flags.StringVar(&request.Scheme, "scheme", "TB", "how words are cut into morphemes")
	flags.StringVar(&request.Norm, "norm", "",
		"spelling of alif and final ya: raw, enr or red (default: the build's, or raw)")
	flags.StringVar(&request.Build, "build", "", "folder of a build, to segment as it did")
	flags.StringVar(&request.Model, "analyser", "", analyserUsage(buildsAnalyser))
	for _, name := range []string{"scheme", "norm", "build", "analyser"} {
		cmd.MarkFlagsMutuallyExclusive("model", name)
	}
	addFilterFlags(cmd, &reading)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		parser, err := openTreeParser(cmd, model, request)
		if err != nil {
			return fault.Invalid.Mark(err)
		}
		return filterLines(cmd, files, reading, func() lineWorker {
			return func(dst, line []byte) []byte { return parser.Parse(line).Append(dst) }
		})
	}
	return cmd
}

func openTreeParser(cmd *cobra.Command, model string, request segmentation.Request) (*joint.Parser, error) {
	if model != "" {
		scorer, err := jointfile.Open(cmd.Context(), model)
		if err != nil {
			return nil, err
		}
		return scorer.Parser, nil
	}
	setup, err := segmentation.Open(cmd.Context(), request)
	if err != nil {
		return nil, err
	}
	affixes, _ := setup.Format.Affixes.(*iraqi.Segmenter)
	return joint.NewParser(setup.Model,
		joint.Segmentation{Norm: setup.Norm, Scheme: setup.Format.Scheme, Affixes: affixes}, joint.Parent), nil
}
