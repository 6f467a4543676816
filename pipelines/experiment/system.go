package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/pipelines/mt"
)

// A System is one row of a comparison. Its fields are those of wasl mt's flags.
type System struct {
	// Name is the scheme's unless given.
	Name string `yaml:"name"`

	Scheme       string   `yaml:"scheme"`
	Norm         string   `yaml:"norm"`
	Analyser     string   `yaml:"analyser"`
	Order        int      `yaml:"order"`
	PhraseLength int      `yaml:"phrase_length"`
	Alignments   []string `yaml:"alignments"`
	// Affixes configure the scheme IRAQI, for the system and for its rescoring models.
	Affixes iraqi.Config `yaml:"iraqi"`
	// Monolingual, unless nil, replaces the experiment's.
	Monolingual []string `yaml:"monolingual"`

	// Weights says where the decoder's weights come from; empty means [Tuned].
	Weights Weights `yaml:"weights"`
	// Tuner and Seed replace those of tuning. The seeds count up from this one.
	Tuner   tuning.Tuner `yaml:"tuner"`
	Seed    uint64       `yaml:"seed"`
	Lexicon string       `yaml:"lexicon"`

	Method  string     `yaml:"method"`
	Enrich  string     `yaml:"enrich"`
	Rescore *Rescoring `yaml:"rescore"`
}

// Weights is a way to get a decoder's weights.
type Weights string

// The ways.
const (
	Tuned    Weights = "tuned"
	Untuned  Weights = "untuned"
	Baseline Weights = "baseline" // those tuned without the system's lexicon
)

func (s System) name() string { return cmp.Or(s.Name, s.Scheme) }

func (s System) method() string { return cmp.Or(s.Method, string(detok.TableRulesLM)) }

// affixesFor returns the system's affixes if a scheme has a use for them.
func (s System) affixesFor(name string) iraqi.Config {
	if row, _ := segmentation.ParseScheme(name); row.Affixes {
		return s.Affixes
	}
	return iraqi.Config{}
}

// or fills in what s leaves out.
func (s System) or(defaults System) System {
	s.Scheme, s.Norm = cmp.Or(s.Scheme, defaults.Scheme, "TB"), cmp.Or(s.Norm, defaults.Norm, string(arabic.Raw))
	s.Analyser, s.Order = cmp.Or(s.Analyser, defaults.Analyser), cmp.Or(s.Order, defaults.Order)
	s.PhraseLength = cmp.Or(s.PhraseLength, defaults.PhraseLength, mt.DefaultPhraseLength)
	s.Weights, s.Seed = cmp.Or(s.Weights, defaults.Weights, Tuned), cmp.Or(s.Seed, defaults.Seed)
	s.Lexicon, s.Rescore = cmp.Or(s.Lexicon, defaults.Lexicon), cmp.Or(s.Rescore, defaults.Rescore)
	s.Method, s.Enrich = cmp.Or(s.Method, defaults.Method), cmp.Or(s.Enrich, defaults.Enrich)
	if s.Alignments == nil {
		s.Alignments = defaults.Alignments
	}
	if s.Monolingual == nil {
		s.Monolingual = defaults.Monolingual
	}
	if s.Affixes.Prefixes == nil {
		s.Affixes.Prefixes = defaults.Affixes.Prefixes
	}
	if s.Affixes.Suffixes == nil {
		s.Affixes.Suffixes = defaults.Affixes.Suffixes
	}
	s.Affixes.KeepWhole = cmp.Or(s.Affixes.KeepWhole, defaults.Affixes.KeepWhole)
	s.Tuner = cmp.Or(s.Tuner, defaults.Tuner)
	return s
}

func (c *Config) validateSystem(s System) error {
	row, err := segmentation.ParseScheme(s.Scheme)
	if err != nil {
		return err
	}
	if !slices.Contains([]Weights{Tuned, Untuned, Baseline}, s.Weights) {
		return fmt.Errorf("weights is %q; give %s, %s or %s", s.Weights, Tuned, Untuned, Baseline)
	}
	if s.Rescore != nil && c.Direction != mtmodel.IntoArabic {
		return errors.New("the models for rescoring are of Arabic, and this system writes English")
	}
	options := mt.Options{Limits: c.Decoder, Lexicon: s.Lexicon, Method: s.Method, Enrich: s.Enrich}
	training := c.modelOf(s)
	training.Output = c.Output
	return cmp.Or(training.Check(), options.Check(c.Direction, row), s.validateDetokenizer(row), s.Tuner.Validate(),
		s.Affixes.Validate(), s.Rescore.validate())
}

func (s System) validateDetokenizer(row scheme.Scheme) (err error) {
	o := detok.Options{Scheme: row, Norm: arabic.Norm(s.Norm)}
	if o.Method, err = detok.ParseMethod(s.method()); err != nil {
		return err
	}
	if o.Enrichment, err = detok.ParseEnrichment(s.Enrich); err != nil {
		return err
	}
	return o.Validate()
}

// written returns the spelling of the system's translations.
func (s System) written() arabic.Norm {
	if s.Enrich != "" {
		return arabic.Enriched
	}
	norm, _ := arabic.ParseNorm(s.Norm)
	return norm
}

// spellingOf returns the form in which a comparison is scored. Unless given, it is that which its systems write and
// were tuned in. Where they differ, it is reduced if any writes that, since only that form is then common to all.
func (c *Config) spellingOf(comparison Comparison) arabic.Norm {
	spelling, _ := arabic.ParseNorm(comparison.Spelling)
	if comparison.Spelling != "" || c.Direction == mtmodel.IntoEnglish {
		return spelling
	}
	for _, norm := range []arabic.Norm{arabic.Reduced, arabic.Enriched} {
		if slices.ContainsFunc(comparison.Systems, func(s System) bool { return s.or(c.Defaults).written() == norm }) {
			return norm
		}
	}
	return arabic.Raw
}
