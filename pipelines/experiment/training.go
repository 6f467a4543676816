package experiment

import (
	"context"
	"fmt"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/mt"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// modelOf describes what a system's model learns from. Systems that agree in this share one.
func (c *Config) modelOf(s System) mt.Config {
	return mt.Config{
		Corpus: c.Train, Direction: c.Direction, Monolingual: c.monolingualOf(s), IndexOnly: true,
		Scheme: firstName(s.Scheme), Affixes: s.affixesFor(s.Scheme), Norm: s.Norm, Analyser: s.Analyser,
		Order: s.Order, PhraseLength: s.PhraseLength, Alignments: s.Alignments,
	}
}

func (c *Config) monolingualOf(s System) []string {
	if s.Monolingual != nil {
		return s.Monolingual
	}
	return c.Monolingual
}

// firstName returns one name for all those of a scheme, such as TB and S4SF.
func firstName(name string) string {
	wanted, _ := segmentation.ParseScheme(name)
	for _, other := range scheme.Names() {
		if row, _ := scheme.Lookup(other); row.Same(wanted) {
			return other
		}
	}
	return name
}

// systems lists those of all comparisons, with the defaults filled in.
func (c *Config) systems() (systems []System) {
	for _, comparison := range c.Comparisons {
		for _, s := range comparison.Systems {
			systems = append(systems, s.or(c.Defaults))
		}
	}
	return systems
}

// training describes how a system's model is made, with no more in it than the systems that share it need.
func (e *experiment) training(s System) mt.Config {
	t := e.modelOf(s)
	shared := stage.Key(t)
	t.Filter = e.sourceLines()
	for _, other := range e.systems() {
		if stage.Key(e.modelOf(other)) != shared {
			continue
		}
		if other.Lexicon != "" {
			t.Filter = nil // generalization looks up phrases that the text does not have
		}
		if e.Direction == mtmodel.IntoArabic {
			t.Methods = append(t.Methods, other.method(), tuningMethod)
		}
	}
	slices.Sort(t.Methods)
	t.Methods = slices.Compact(t.Methods)
	name := fmt.Sprintf("%s-%s-%s-%.8s", t.Direction, fileName(t.Scheme), t.Norm, stage.Key(t))
	t.Output = store.Join(e.Work, "models", name)
	t.Tables, t.Memory, t.Slots, t.Runner = store.Join(e.Work, "tables"), e.Memory, e.Slots, e.Runner
	return t
}

// tuningMethod is the detokenizer that [mt.Tune] uses.
const tuningMethod = "T+R"

// sourceLines returns all that the systems will translate.
func (e *experiment) sourceLines() (lines []string) {
	for _, test := range e.tests {
		lines = slices.Concat(lines, test.Source, test.tune.Source)
	}
	return lines
}

func (e *experiment) train(ctx context.Context, s System) (model *mtmodel.Model, err error) {
	config := e.training(s)
	model = e.models[config.Output]
	if model == nil {
		model, err = mt.Train(ctx, config)
		e.models[config.Output] = model
	}
	return model, err
}
