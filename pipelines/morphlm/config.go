package morphlm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/jointlm"
)

// What the zero values of a Config stand for. They were chosen on Wikipedia text.
const (
	DefaultMinCount = 2
	DefaultEpochs   = 3
	DefaultRate     = 0.8
	DefaultL2       = 1.0
)

// Config says what to train. Only Inputs and Output are required.
type Config struct {
	ingest.Settings
	// Inputs are files, folders or patterns of plain Arabic, or with Trees of bracket notation.
	Inputs []string
	Trees  bool
	// Output is the Parquet file to write.
	Output string

	// Scheme cuts words into morphemes; empty means IRAQI.
	Scheme string
	Norm   arabic.Norm
	// Analyser is the analyser's model; empty means the embedded one.
	Analyser string
	// Affixes and Lexicon are the settings of scheme IRAQI.
	Affixes iraqi.Config
	Lexicon string

	// Questions replace those of Form, unless nil.
	Form      joint.Form
	Questions []string
	// MinCount is how often a context must occur to get weights.
	MinCount int64
	maxent.Training
}

// A plan is a Config that has been checked and filled in.
type plan struct {
	Config
	row   scheme.Scheme
	input ingest.Plan
}

func newPlan(c Config) (plan, error) {
	p := plan{Config: c}
	p.MinCount, p.Epochs = cmp.Or(c.MinCount, DefaultMinCount), cmp.Or(c.Epochs, DefaultEpochs)
	p.Rate, p.L2 = cmp.Or(c.Rate, DefaultRate), cmp.Or(c.L2, DefaultL2)
	err := errors.Join(p.validateNumbers(), p.resolveSegmentation(), p.resolveQuestions(), c.Affixes.Validate())
	if len(c.Inputs)+len(c.Parallel) == 0 || c.Output == "" {
		err = errors.Join(err, errors.New("give the input and the output"))
	}
	if c.Trees && (c.HeldOut.Enabled() || c.Deduplicate || len(c.Parallel) > 0) {
		err = errors.Join(err,
			errors.New("trees are read as they stand: leave out held-out lines, deduplication and parallel corpora"))
	}
	return p, err
}

func (p *plan) validateNumbers() error {
	const largestRate = 10
	if p.MinCount < 1 || p.Epochs < 1 || !(p.Rate > 0 && p.Rate <= largestRate) || !(p.L2 > 0 && p.L2 < math.MaxInt32) {
		return fmt.Errorf("min-count %d, epochs %d, rate %v, l2 %v: each must be above 0, and the rate at most %d",
			p.MinCount, p.Epochs, p.Rate, p.L2, largestRate)
	}
	return nil
}

func (p *plan) resolveSegmentation() error {
	var schemeErr, normErr, pathErr error
	p.row, schemeErr = segmentation.ParseScheme(cmp.Or(p.Scheme, iraqi.SchemeName))
	p.Norm, normErr = arabic.ParseNorm(string(p.Norm))
	if schemeErr == nil && !p.row.Affixes &&
		(p.Lexicon != "" || p.Affixes.Prefixes != nil || p.Affixes.Suffixes != nil) {
		schemeErr = fmt.Errorf("a lexicon and affixes are settings of scheme %s, not of %s",
			iraqi.SchemeName, p.row.Name)
	}
	if !analyserfile.IsEmbedded(p.Analyser) {
		// The model records the path, and may be used from another folder.
		p.Analyser, pathErr = store.Absolute(p.Analyser)
	}
	return errors.Join(schemeErr, normErr, pathErr)
}

func (p *plan) resolveQuestions() (err error) {
	if p.Questions == nil {
		if p.Questions, err = p.Form.Questions(); err != nil {
			return err
		}
	}
	questions, err := joint.ParseQuestions(p.Questions)
	p.Form = questions.Form()
	return err
}

func (p *plan) findFiles(ctx context.Context) (err error) {
	if p.Trees {
		p.Reader.Verbatim, p.Reader.Format = true, corpus.Text
	}
	params := ingest.Params{Settings: p.Settings, Inputs: p.Inputs, ChunkBytes: jointlm.ChunkBytes}
	if p.input, err = ingest.NewPlan(ctx, params); err != nil {
		return err
	}
	isOutput := func(file store.Info) bool { return store.Same(file.Path, p.Output) }
	if slices.ContainsFunc(p.input.Files, isOutput) || p.Analyser != "" && store.Same(p.Analyser, p.Output) {
		return fmt.Errorf("%s is an input, and would be overwritten: give the model a file of its own", p.Output)
	}
	if err := store.CheckWritable(ctx, p.Output); err != nil {
		return fmt.Errorf("cannot write %s: %w", p.Output, err)
	}
	return nil
}
