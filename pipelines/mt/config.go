package mt

import (
	"cmp"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/pipelines/build"
	"github.com/wasl-nlp/wasl/pipelines/internal/budget"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/ingest"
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
	// Affixes configure the scheme IRAQI.
	Affixes iraqi.Config
	// Methods are the detokenizers that a model into Arabic must serve; nil means all.
	Methods []string
	// Order is that of the target's language model; 0 means a build's default.
	Order int
	// PhraseLength is the most tokens on either side of a phrase pair; 0 means [DefaultPhraseLength].
	PhraseLength int
	// Alignments replace Wasl's own: one file of links, or one for each direction. See [Prepare].
	Alignments []string
	// IndexOnly leaves out the tables as text and as Parquet, which only other tools read.
	IndexOnly bool
	// Filter, unless empty, is all the plain lines that the model will translate. The tables keep only their
	// phrases, with the scores that those have in the whole tables.
	Filter []string

	Output string
	// Tables, unless empty, is a folder through which trainings that differ only in their language models
	// share one alignment and one set of tables.
	Tables string

	// Memory, Slots and Trace are as for a build. They never change the model.
	Memory build.Bytes
	Slots  int
	Trace  string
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
	_, normErr := arabic.ParseNorm(c.Norm)
	_, budgetErr := budget.New(int64(c.Memory), c.Slots, c.Runner)
	err := cmp.Or(normErr, budgetErr, c.Direction.Validate(), c.Corpus.Check(), c.Affixes.Validate())
	return fault.Invalid.Mark(err)
}

func (c Config) withDefaults() Config {
	c.Scheme, c.PhraseLength = cmp.Or(c.Scheme, "TB"), cmp.Or(c.PhraseLength, DefaultPhraseLength)
	c.Runner.Memory = int64(cmp.Or(c.Memory, build.DefaultMemory))
	return c
}

// arabicSide describes the build that prepares the pairs. It makes models only if Arabic is the target.
func (c Config) arabicSide(output string) build.Config {
	b := build.Config{Output: output, Runner: c.Runner, Memory: c.Memory, Slots: c.Slots, NoCache: true}
	b.KeepBuilds = new(0)
	b.Settings = build.Settings{
		Settings: c.Corpus, Schemes: build.Schemes(c.Scheme), Norm: c.Norm, Analyser: build.Analyser{Model: c.Analyser},
		Iraqi: build.Iraqi{Config: c.Affixes}, Formats: []string{}, Methods: []string{string(detok.Rules)},
	}
	if c.Direction == mtmodel.IntoArabic {
		b.Inputs, b.Formats, b.Methods = c.Monolingual, []string{string(builds.Binary)}, c.Methods
		if c.Order > 0 {
			row, _ := segmentation.ParseScheme(c.Scheme) // the build refuses a bad one
			b.Orders = map[string][]int{row.Name: {c.Order}}
		}
	}
	return b
}
