package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/transforms/ingest"
)

// addReaderFlags adds the flags that settle what the reader cannot detect.
func addReaderFlags(cmd *cobra.Command, options *corpus.Options) {
	flags := cmd.Flags()
	flags.StringVar(&options.Encoding, "encoding", "",
		"encoding of the input, such as utf-16, windows-1256, mac-arabic or buckwalter (default: detect)")
	flags.StringVar(&options.Format, "format", "",
		"container of the input: "+strings.Join(corpus.Formats(), ", ")+" (default: detect)")
	flags.StringVar(&options.Field, "field", "",
		"column, JSON field (a.b if nested), TMX language or XML element that holds the text")
	flags.StringVar(&options.Newline, "newline", "",
		"whether a lone carriage return ends a line: any if so, lf if not (default: detect)")
	flags.BoolVar(&options.SkipIDs, "skip-ids", false,
		"leave out the id that starts each line, as in Kaldi's transcripts")
	completeWith(cmd, "encoding", corpus.Encodings()...)
	completeWith(cmd, "format", corpus.Formats()...)
	completeWith(cmd, "newline", corpus.NewlineAny, corpus.NewlineLF)
}

// addFilterFlags adds the reader's flags for a command that stops at the first bad line.
func addFilterFlags(cmd *cobra.Command, options *corpus.Options) {
	addReaderFlags(cmd, options)
	options.SkipAdvice = " (--skip-bad-lines reads such lines as empty)"
	cmd.Flags().BoolVar(&options.SkipBad, "skip-bad-lines", false,
		"read a line that cannot be decoded or parsed as an empty one, with a warning")
}

// addInputFlags adds the flags that say how a pipeline reads its input. The
// function that it returns lays the flags that were given over a config's settings.
func addInputFlags(cmd *cobra.Command) func(*ingest.Settings) {
	var given corpus.Options
	addReaderFlags(cmd, &given)
	flags := cmd.Flags()
	split := flags.Bool("split-sentences", false, "make a line of each sentence of a paragraph")
	deduplicate := flags.Bool("deduplicate", false, "keep only the first of equal lines")
	maxBadShare := flags.Float64("max-bad-share", ingest.DefaultMaxBadShare,
		"share of the lines that may be undecodable or malformed")
	return func(s *ingest.Settings) {
		s.Reader.Encoding = cmp.Or(given.Encoding, s.Reader.Encoding)
		s.Reader.Format = cmp.Or(given.Format, s.Reader.Format)
		s.Reader.Field = cmp.Or(given.Field, s.Reader.Field)
		s.Reader.Newline = cmp.Or(given.Newline, s.Reader.Newline)
		if flags.Changed("skip-ids") {
			s.Reader.SkipIDs = given.SkipIDs
		}
		if flags.Changed("split-sentences") {
			s.Reader.SplitSentences = *split
		}
		if flags.Changed("deduplicate") {
			s.Deduplicate = *deduplicate
		}
		if flags.Changed("max-bad-share") {
			s.MaxBadShare = maxBadShare
		}
	}
}

// addParallelFlags is [addInputFlags] for parallel corpora.
func addParallelFlags(cmd *cobra.Command) func(*ingest.Settings) error {
	var sides ingest.Parallel
	flags := cmd.Flags()
	files := flags.StringArray("parallel", nil,
		"TSV, CSV, TMX, JSON Lines or Parquet `file` of Arabic-English pairs (repeatable)")
	arabic := flags.StringArray("arabic", nil,
		"Arabic `file` of a parallel corpus (repeatable, each with its --english)")
	english := flags.StringArray("english", nil, "English `file` of a parallel corpus")
	flags.StringVar(&sides.EnglishField, "english-field", "",
		"column, JSON field or TMX language that holds the English")
	flags.StringVar(&sides.EnglishEncoding, "english-encoding", "",
		"encoding of the English files (default: as --encoding)")
	maxTokens := flags.Int("max-tokens", ingest.DefaultMaxTokens, "drop a pair with a longer side; 0 for no limit")
	maxRatio := flags.Float64("max-ratio", ingest.DefaultMaxRatio,
		"drop a pair with one side more than so many times as long as the other; 0 for no limit")
	lengthScheme := flags.String("length-scheme", "",
		"`scheme` in which the Arabic side's tokens are counted (default: unsegmented)")
	completeWith(cmd, "english-encoding", corpus.Encodings()...)
	completeWith(cmd, "length-scheme", scheme.Names()...)
	return func(s *ingest.Settings) error {
		given, err := parallelCorpora(*files, *arabic, *english)
		if len(given) > 0 {
			s.Parallel = given
		}
		for i := range s.Parallel {
			p := &s.Parallel[i]
			p.EnglishField = cmp.Or(sides.EnglishField, p.EnglishField)
			p.EnglishEncoding = cmp.Or(sides.EnglishEncoding, p.EnglishEncoding)
		}
		if flags.Changed("max-tokens") {
			s.Pairs.MaxTokens = maxTokens
		}
		if flags.Changed("max-ratio") {
			s.Pairs.MaxRatio = maxRatio
		}
		s.Pairs.Scheme = cmp.Or(*lengthScheme, s.Pairs.Scheme)
		return err
	}
}

func parallelCorpora(files, arabic, english []string) (corpora []ingest.Parallel, _ error) {
	if len(arabic) != len(english) {
		return nil, fault.Invalid.Errorf("each --arabic needs its --english")
	}
	for _, file := range files {
		corpora = append(corpora, ingest.Parallel{File: file})
	}
	for i := range arabic {
		corpora = append(corpora, ingest.Parallel{Arabic: arabic[i], English: english[i]})
	}
	return corpora, nil
}
