package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/mt"
	"github.com/wasl-nlp/wasl/transforms/stage"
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

	// Weights says where the decoder's weights come from; empty means [Tuned].
	Weights Weights `yaml:"weights"`
	// Seed replaces that of tuning.
	Seed    uint64 `yaml:"seed"`
	Lexicon string `yaml:"lexicon"`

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
	return s
}

func (c *Config) validateSystem(s System) error {
	row, err := scheme.Lookup(s.Scheme)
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
	return cmp.Or(c.training(s).Check(), options.Check(c.Direction, row), s.validateDetokenizer(row),
		s.Rescore.validate())
}

func (s System) validateDetokenizer(row scheme.Scheme) (err error) {
	o := detok.Options{Scheme: row, Norm: arabic.Norm(s.Norm)}
	if o.Method, err = detok.ParseMethod(cmp.Or(s.Method, string(detok.TableRulesLM))); err != nil {
		return err
	}
	if o.Enrichment, err = detok.ParseEnrichment(s.Enrich); err != nil {
		return err
	}
	return o.Validate()
}

// training describes a system's model, in a folder that systems with the same model share.
func (c *Config) training(s System) mt.Config {
	t := mt.Config{
		Corpus: c.Train, Direction: c.Direction, Monolingual: c.Monolingual, IndexOnly: true,
		Scheme: firstName(s.Scheme), Norm: s.Norm, Analyser: s.Analyser,
		Order: s.Order, PhraseLength: s.PhraseLength, Alignments: s.Alignments,
	}
	t.Output = store.Join(c.Work, "models", fmt.Sprintf("%s-%s-%s-%.8s", t.Direction, t.Scheme, t.Norm, stage.Key(t)))
	t.Runner = c.Runner
	return t
}

// firstName returns one name for all those of a scheme, such as TB and S4SF.
func firstName(name string) string {
	wanted, _ := scheme.Lookup(name)
	for _, other := range scheme.Names() {
		if row, _ := scheme.Lookup(other); row.Same(wanted) {
			return other
		}
	}
	return name
}
