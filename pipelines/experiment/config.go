package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/configfile"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/pipelines/build"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/ingest"
)

// Config describes an experiment; docs/experiments.md lists its keys.
type Config struct {
	Title   string `yaml:"title"`
	Summary string `yaml:"summary"`
	// Output is the folder for the report and the translations.
	Output string `yaml:"output"`
	// Work is the folder for models, weights and decoded text; empty means one in Output.
	// Experiments that name the same one share what they have in common.
	Work string `yaml:"work"`

	Direction   mtmodel.Direction `yaml:"direction"`
	Train       ingest.Settings   `yaml:"train"`
	Monolingual []string          `yaml:"monolingual"`
	// Tune is the tuning set for the tests that name none of their own.
	Tune  Set   `yaml:"tune"`
	Tests []Set `yaml:"tests"`
	// TuningWords, unless 0, thins each tuning set out evenly to about that many source words.
	TuningWords int `yaml:"tuning_words"`
	// Seeds is how many times each system is tuned; 0 means 3.
	Seeds int `yaml:"seeds"`

	// Defaults fill in what a system leaves out.
	Defaults    System       `yaml:"defaults"`
	Comparisons []Comparison `yaml:"comparisons"`

	Decoder   decoder.Limits    `yaml:"decoder"`
	Tuning    tuning.Options    `yaml:"tuning"`
	Bootstrap metrics.Bootstrap `yaml:"bootstrap"`
	// Memory and Slots are those of each training.
	Memory build.Bytes    `yaml:"memory"`
	Slots  int            `yaml:"slots"`
	Runner runner.Options `yaml:"runner"`
}

// A Set names the files of a tuning or test set.
type Set struct {
	Name       string         `yaml:"name"`
	Source     string         `yaml:"source"`
	References []string       `yaml:"references"`
	Reader     corpus.Options `yaml:"reader"`
	// Tune is a test's own tuning set, of text like its own.
	Tune *TuningSet `yaml:"tune"`
	// LineByLine scores a test's lines apart even where they have the same source. Otherwise such lines are one
	// sentence with several references.
	LineByLine bool `yaml:"line_by_line"`
}

// A TuningSet names the files that systems are tuned on for one test.
type TuningSet struct {
	Source     string         `yaml:"source"`
	References []string       `yaml:"references"`
	Reader     corpus.Options `yaml:"reader"`
}

// tuningSetOf returns the set that systems are tuned on for a test.
func (c *Config) tuningSetOf(test Set) TuningSet {
	if test.Tune != nil {
		return *test.Tune
	}
	return TuningSet{c.Tune.Source, c.Tune.References, c.Tune.Reader}
}

// defaultSeeds is the least that Clark et al. (2011) advise.
const defaultSeeds = 3

// A Comparison is one table: systems beside the first of them.
type Comparison struct {
	Title string `yaml:"title"`
	// Spelling is the form in which Arabic is compared: raw, enr or red. Empty means that which the systems write.
	Spelling string   `yaml:"spelling"`
	Systems  []System `yaml:"systems"`
}

// Load reads a config. Its paths may hold environment variables, as in $WASL_DATA/parallel.
func Load(ctx context.Context, path string) (Config, error) {
	c := Config{
		Decoder: decoder.DefaultLimits(), Tuning: tuning.DefaultOptions(), Bootstrap: metrics.DefaultBootstrap(),
	}
	if err := configfile.Read(ctx, path, &c); err != nil {
		return c, err
	}
	var unset error
	for _, p := range c.paths() {
		*p = os.Expand(*p, func(name string) string {
			value := os.Getenv(name)
			if value == "" {
				unset = fault.Invalid.Errorf("%s uses $%s, which is not set", path, name)
			}
			return value
		})
	}
	return c, unset
}

func (c *Config) paths() []*string {
	paths := []*string{&c.Output, &c.Work}
	addAll := func(list []string) {
		for i := range list {
			paths = append(paths, &list[i])
		}
	}
	addSet := func(s *Set) {
		paths = append(paths, &s.Source)
		addAll(s.References)
		if s.Tune != nil {
			paths = append(paths, &s.Tune.Source)
			addAll(s.Tune.References)
		}
	}
	addSystem := func(s *System) {
		paths = append(paths, &s.Analyser, &s.Lexicon)
		addAll(s.Alignments)
		addAll(s.Monolingual)
	}
	for i := range c.Train.Parallel {
		p := &c.Train.Parallel[i]
		paths = append(paths, &p.File, &p.Arabic, &p.English)
	}
	addAll(c.Monolingual)
	addSet(&c.Tune)
	for i := range c.Tests {
		addSet(&c.Tests[i])
	}
	addSystem(&c.Defaults)
	for _, comparison := range c.Comparisons {
		for i := range comparison.Systems {
			addSystem(&comparison.Systems[i])
		}
	}
	return paths
}

// validate refuses now what would otherwise fail hours into the run.
func (c *Config) validate() error {
	switch {
	case c.Output == "":
		return errors.New("there is no output: name a folder with --output")
	case len(c.Tests) == 0 || len(c.Comparisons) == 0:
		return errors.New("an experiment needs tests and comparisons")
	case c.Bootstrap.Samples < 1:
		return fmt.Errorf("bootstrap.samples is %d; give at least 1", c.Bootstrap.Samples)
	case c.Seeds < 0 || c.TuningWords < 0:
		return fmt.Errorf("seeds is %d and tuning_words %d; neither can be negative", c.Seeds, c.TuningWords)
	case c.Tune.Tune != nil || c.Tune.LineByLine:
		return errors.New("tune and line_by_line are keys of a test, not of the tuning set")
	}
	for _, test := range c.Tests {
		tune := c.tuningSetOf(test)
		if test.Source == "" || len(test.References) == 0 || tune.Source == "" || len(tune.References) == 0 {
			return errors.New("tune, and each of the tests, needs a source and references")
		}
	}
	nameOf := func(s Set) string { return s.Name }
	err := cmp.Or(c.Direction.Validate(), c.Tuning.Validate(), validateNames("test", c.Tests, nameOf))
	for i := 0; i < len(c.Comparisons) && err == nil; i++ {
		if err = c.validateComparison(c.Comparisons[i]); err != nil {
			err = fmt.Errorf("comparison %d: %w", i+1, err)
		}
	}
	return err
}

func (c *Config) validateComparison(comparison Comparison) error {
	if len(comparison.Systems) == 0 {
		return errors.New("it has no systems")
	}
	for _, s := range comparison.Systems {
		if err := c.validateSystem(s.or(c.Defaults)); err != nil {
			return fmt.Errorf("system %s: %w", s.name(), err)
		}
	}
	_, err := arabic.ParseNorm(comparison.Spelling)
	return cmp.Or(err, validateNames("system", comparison.Systems, System.name))
}

// validateNames makes sure that the names give different files.
func validateNames[T any](kind string, items []T, name func(T) string) error {
	var seen []string
	for _, item := range items {
		slug := fileName(name(item))
		if slug == "" || slices.Contains(seen, slug) {
			return fmt.Errorf("a %s is named %q: give each a name of its own", kind, name(item))
		}
		seen = append(seen, slug)
	}
	return nil
}

func fileName(name string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return r != '+' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), "-")
}
