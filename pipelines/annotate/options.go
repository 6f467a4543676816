package annotate

import (
	"cmp"
	"errors"
	"math"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/runner"
)

// Options describe a run. It needs Inputs, Output, and a Build or a Model.
type Options struct {
	// Inputs are files, folders or patterns of JSON Lines, Parquet, CSV, TSV or text.
	Inputs []string
	// Reader settles what the reader cannot detect. With SkipBad, unreadable records are rejected.
	Reader corpus.Options

	// Build is a folder written by wasl build. It supplies the analyser and, unless Model is set, the model.
	Build, Model string
	// GeneralBuild or GeneralModel is a second model, whose cross-entropy is subtracted (Moore and Lewis, 2010).
	GeneralBuild, GeneralModel string
	// Scheme and Norm are by default those of the model. Order picks among a build's models; 0 is the highest.
	Scheme, Norm string
	Order        int
	// Analyser is a model made by wasl train, or "dialect", for a Model whose text was segmented with it.
	Analyser string

	// MaxPerplexity and MaxDifference are the highest scores that are kept, or nil for any.
	MaxPerplexity, MaxDifference *float64
	// BestShare keeps that share of the records that have text, or all if it is nil.
	BestShare *float64

	// Output is the folder of the records that are kept. Rejected, if set, is that of the others.
	Output, Rejected string
	// Prefix goes before the name of each added field.
	Prefix string
	// Segmented adds each record's tokens.
	Segmented bool
	// Compression is none (the default), gzip or zstd, for all containers but Parquet.
	Compression string

	// Memory is the bytes that one process may use; 0 means 4 GiB.
	Memory int64
	// Slots is how many tasks can run at once on all workers; 0 takes that from the runner's flags.
	Slots int
	// Trace is a file for every task, in Chrome's trace format.
	Trace  string
	Runner runner.Options
}

// Validate refuses options that no run could have.
func (o Options) Validate() error {
	hasGeneral := o.GeneralBuild != "" || o.GeneralModel != ""
	switch {
	case len(o.Inputs) == 0:
		return errors.New("there is no input: name files with --input")
	case o.Output == "" || o.Output == "-":
		return errors.New("name a folder for the records with --output")
	case o.Build == "" && o.Model == "":
		return errors.New("there is no model: name one with --build or --model")
	case o.GeneralBuild != "" && o.GeneralModel != "":
		return errors.New("give --general-build or --general-model, not both")
	case o.MaxPerplexity != nil && !(*o.MaxPerplexity >= 1 && *o.MaxPerplexity <= math.MaxFloat64):
		return errors.New("no perplexity is below 1: give --max-perplexity a number such as 1000")
	case o.MaxDifference != nil && !(math.Abs(*o.MaxDifference) <= math.MaxFloat64):
		return errors.New("give --max-difference a number of bits, such as 0")
	case o.MaxDifference != nil && !hasGeneral:
		return errors.New("--max-difference needs a second model: name it with --general-build or --general-model")
	case o.BestShare != nil && !(*o.BestShare > 0 && *o.BestShare <= 1):
		return errors.New("give --best-share a share above 0 and at most 1, such as 0.3 for 30%")
	case o.Rejected != "" && store.Same(o.Rejected, o.Output):
		return errors.New("--rejected and --output name the same folder: give each its own")
	case o.Rejected != "" && store.IsLocal(o.Rejected) != store.IsLocal(o.Output):
		return errors.New("--rejected and --output are in different stores: put both on disk or both in Cloud Storage")
	}
	return cmp.Or(compression.Format(o.compression()).Validate(), o.Reader.Check())
}

func (o Options) compression() string { return cmp.Or(o.Compression, string(compression.None)) }
