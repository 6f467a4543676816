// Package metrics scores translations against references with BLEU, chrF, chrF++, TER
// and METEOR, and compares systems by paired bootstrap resampling.
//
// A metric is statistics for each segment, their sum, and a score of that sum.
// Tuning and resampling therefore read a text once and add numbers afterwards.
// BLEU, chrF and TER give the values of sacreBLEU 2.6 with its defaults.
package metrics

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Stats are what a metric needs to know of one segment, or of a sum of segments.
type Stats []float64

// Add adds other, which comes from the same metric, to s.
func (s Stats) Add(other Stats) {
	for i, value := range other {
		s[i] += value
	}
}

// Sub takes other, which comes from the same metric, from s.
func (s Stats) Sub(other Stats) {
	for i, value := range other {
		s[i] -= value
	}
}

// Sum returns the statistics of a corpus, given those of its segments.
func Sum(segments []Stats) Stats {
	if len(segments) == 0 {
		return nil
	}
	total := make(Stats, len(segments[0]))
	for _, segment := range segments {
		total.Add(segment)
	}
	return total
}

// A Judge gives the statistics of translations of one segment.
// It is safe for concurrent use.
type Judge func(hypothesis string) Stats

// formula is the part in which the metrics differ.
type formula interface {
	against(references []string) Judge
	score(total Stats) float64
	parameters() string
}

// Options say how text is prepared. The zero value is sacreBLEU's default.
type Options struct {
	// Tokenizer splits the words of BLEU and METEOR. The default is 13a.
	Tokenizer Tokenizer `yaml:"tokenize"`
	// Lowercase makes BLEU and chrF ignore case, as TER and METEOR always do.
	Lowercase bool `yaml:"lowercase"`
	// Norm is the form in which Arabic is compared. The default leaves it as it stands.
	Norm arabic.Norm `yaml:"norm"`
	// SentenceLevel is for scores of single segments: BLEU leaves out the orders that a hypothesis is too short for.
	SentenceLevel bool `json:",omitempty" yaml:"-"`
}

// A Metric is one way to score translations. It is safe for concurrent use.
type Metric struct {
	name    string
	form    form
	formula formula
}

// Names lists the metrics that New knows.
func Names() []string { return []string{"bleu", "chrf", "chrf++", "ter", "meteor"} }

// New returns the metric with the given name, one of Names.
func New(name string, options Options) (*Metric, error) {
	options.Tokenizer = cmp.Or(options.Tokenizer, Tokenizer13a)
	if err := options.Tokenizer.check(); err != nil {
		return nil, err
	}
	form, err := newForm(options.Norm)
	if err != nil {
		return nil, err
	}
	m := &Metric{name: strings.ToLower(name), form: form}
	switch m.name {
	case "bleu":
		m.formula = bleu{options}
	case "chrf":
		m.formula = chrF{Options: options}
	case "chrf++":
		m.formula = chrF{options, chrFWordOrder}
	case "ter":
		m.formula = ter{}
	case "meteor":
		m.formula, err = newMETEOR(options.Tokenizer)
	default:
		return nil, fmt.Errorf("unknown metric %q: choose from %s", name, strings.Join(Names(), ", "))
	}
	return m, err
}

// Name returns the metric's name in lower case.
func (m *Metric) Name() string { return m.name }

// Against prepares the references of one segment, of which there is at least one.
func (m *Metric) Against(references []string) Judge {
	prepared := make([]string, len(references))
	for i, reference := range references {
		prepared[i] = m.form.reference(reference)
	}
	judge := m.formula.against(prepared)
	return func(hypothesis string) Stats { return judge(m.form.hypothesis(hypothesis)) }
}

// Score returns the score of summed statistics, in percent. It is never NaN.
// Lower is better for TER, which can also exceed 100.
func (m *Metric) Score(total Stats) float64 {
	if len(total) == 0 {
		return 0
	}
	return m.formula.score(total)
}

// Signature says how scores against that many references are made, in
// sacreBLEU's notation. Only scores with equal signatures are comparable.
func (m *Metric) Signature(references int) string {
	count := strconv.Itoa(references)
	if references == VariableReferences {
		count = "var"
	}
	return fmt.Sprintf("nrefs:%s|%s%s", count, m.formula.parameters(), m.form.signature)
}
