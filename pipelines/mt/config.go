package mt

import (
	"cmp"
	"context"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/build"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// DefaultPhraseLength is that of Al-Haj and Lavie.
const DefaultPhraseLength = 7

const defaultOrder = 5

// Config describes a training. Corpus.Parallel, Direction and Output must be given.
type Config struct {
	// Corpus holds the parallel corpora and says which pairs are kept.
	Corpus    ingest.Settings
	Direction mtmodel.Direction
	// Monolingual are files of more plain text in the target language, for its language model.
	Monolingual []string

	// Scheme, Norm and Analyser are the Arabic side's, as for a build.
	Scheme, Norm, Analyser string
	// Order is that of the target's language model; 0 means a build's default.
	Order int
	// PhraseLength is the most tokens on either side of a phrase pair; 0 means [DefaultPhraseLength].
	PhraseLength int
	// Alignments replace Wasl's own: one file of links, or one for each direction. See [Prepare].
	Alignments []string
	// IndexOnly leaves out the tables as text and as Parquet, which only other tools read.
	IndexOnly bool

	Output string
	Runner runner.Options
}

// Check refuses settings that make no sense, without looking at any file.
func (c Config) Check() error {
	switch {
	case len(c.Corpus.Parallel) == 0:
		return fault.Invalid.Errorf("there is no parallel corpus to train on")
	case c.Output == "":
		return fault.Invalid.Errorf("there is no output: name a folder with --output")
	case c.PhraseLength < 0 || c.PhraseLength > phrase.MaxLength:
		return fault.Invalid.Errorf("the phrase length is %d; give 1 to %d", c.PhraseLength, phrase.MaxLength)
	case c.Order < 0 || c.Order >= ngram.MaxOrder:
		return fault.Invalid.Errorf("the order is %d; give 1 to %d", c.Order, ngram.MaxOrder-1)
	case len(c.Alignments) > 2:
		return fault.Invalid.Errorf("there are %d files of alignments; give one, or one for each direction",
			len(c.Alignments))
	case c.Corpus.HeldOut.Enabled() || c.Corpus.Reader.SplitSentences:
		return fault.Invalid.Errorf("a translation model is trained on all pairs as they stand: " +
			"neither hold lines out nor split them")
	}
	_, err := arabic.ParseNorm(c.Norm)
	return fault.Invalid.Mark(cmp.Or(err, c.Direction.Validate(), c.Corpus.Check()))
}

// startTraining takes the output folder and builds the Arabic side. The caller unlocks the output.
func startTraining(ctx context.Context, c Config) (_ context.Context, _ *training, err error) {
	if err := c.Check(); err != nil {
		return nil, nil, err
	}
	c.Scheme, c.PhraseLength = cmp.Or(c.Scheme, "TB"), cmp.Or(c.PhraseLength, DefaultPhraseLength)
	paths := slices.Concat(c.Alignments, c.Monolingual, []string{c.Output})
	if err := runner.Check(ctx, c.Runner, paths...); err != nil {
		return nil, nil, err
	}
	extras, err := findAll(ctx, slices.Concat(c.Alignments, c.Monolingual))
	if err != nil {
		return nil, nil, fault.Invalid.Mark(err)
	}
	if c.Output, err = store.Absolute(c.Output); err != nil {
		return nil, nil, err
	}
	t := &training{Config: c}
	if ctx, t.output, err = builds.Lock(ctx, c.Output, 0); err != nil {
		return nil, nil, err
	}
	defer func() {
		if err != nil {
			t.output.Unlock()
		}
	}()
	if ctx, err = runner.TakeOver(ctx, t.output.JobFile()); err != nil {
		return nil, nil, err
	}
	built, err := build.Run(ctx, c.arabicSide(store.Join(t.output.Work(), "arabic")))
	if err != nil {
		return nil, nil, err
	}
	t.corpus, t.scratch = built.Build, store.Join(t.output.Work(), "training")
	t.id = stage.Key(stage.Program(), built.Analyser, built.Files, extras, c.Direction, c.Order, c.PhraseLength,
		c.IndexOnly)[:16]
	return ctx, t, nil
}

func findAll(ctx context.Context, patterns []string) (files []store.Info, _ error) {
	for _, pattern := range patterns {
		found, err := corpus.Find(ctx, pattern)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

// arabicSide describes the build that prepares the pairs. It makes models only if Arabic is the target.
func (c Config) arabicSide(output string) build.Config {
	b := build.Config{Output: output, Runner: c.Runner, NoCache: true, KeepBuilds: new(0), Settings: build.Settings{
		Settings: c.Corpus, Schemes: build.Schemes(c.Scheme), Norm: c.Norm, Analyser: build.Analyser{Model: c.Analyser},
		Formats: []string{}, Methods: []string{string(detok.Rules)},
	}}
	if c.Direction == mtmodel.IntoArabic {
		b.Inputs, b.Formats, b.Methods = c.Monolingual, []string{string(builds.Binary)}, nil
		if c.Order > 0 {
			b.Orders = map[string][]int{c.Scheme: {c.Order}}
		}
	}
	return b
}
