package evaluate

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/detokfiles"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/io/lmfile"
)

// A measurement is one of the parts that [schemes.Results.Add] takes, for one of the manifest's schemes.
type measurement struct{ Scheme, Part int }

func measurementsOf(build *builds.Build) (all []measurement) {
	parts := 1
	if _, heldOut := build.Find(builds.HeldOut, ""); heldOut {
		parts = schemes.Parts(build.Norm)
	}
	for scheme := range build.Schemes {
		for part := range parts {
			all = append(all, measurement{scheme, part})
		}
	}
	return all
}

// outcome is what came of some measurements.
type outcome struct {
	Results   schemes.Results
	Sentences int // of held-out text
}

// GobEncode goes by way of JSON, since gob cannot tell a figure of 0 from one that is missing.
func (o outcome) GobEncode() ([]byte, error) { return json.Marshal(o) }

func (o *outcome) GobDecode(data []byte) error { return json.Unmarshal(data, o) }

// measure takes what is already known of each scheme's table, if anything.
func measure(
	ctx context.Context, p Params, wanted []measurement, facts map[string]*schemes.TableFacts,
) (outcome, error) {
	text, err := readHeldOut(ctx, p.Build)
	if err != nil {
		return outcome{}, err
	}
	o, wordModel := outcome{Sentences: len(text.lines)}, ""
	if o.Sentences > 0 {
		wordModel = detokfiles.WordModel(p.Build)
	}
	err = withModel(ctx, wordModel, func(wordLM *ngram.Model) error {
		speller := &rememberingSpeller{Analyser: text.analyser}
		for parts := range adjacent.Runs(wanted, func(m *measurement) int { return m.Scheme }) {
			built := p.Build.Schemes[parts[0].Scheme]
			subject := &schemes.Subject{
				Scheme: built.Row, Norm: p.Build.Norm, Tokens: built.Tokens, Types: built.Types,
				Facts:  facts[built.Row.Name],
				WordLM: wordLM, Speller: speller, Methods: p.Methods, Sentences: text.sentences(built.Row),
			}
			if err := o.add(ctx, p.Build, subject, parts); err != nil {
				return err
			}
		}
		return nil
	})
	return o, err
}

// add loads one scheme's files at a time, to bound memory, and none that it can do without.
func (o *outcome) add(
	ctx context.Context, build *builds.Build, subject *schemes.Subject, parts []measurement,
) (err error) {
	var table, model string
	if subject.Facts == nil || len(subject.Sentences) > 0 {
		table, _ = build.Find(builds.Table, subject.Scheme.Name)
		if parts[0].Part == schemes.SizePart {
			model = cmp.Or(build.MappedModels(subject.Scheme.Name)...)
		}
	}
	if table != "" {
		if _, subject.Table, err = detoktable.Read(ctx, table); err != nil {
			return err
		}
	}
	return withModel(ctx, model, func(lm *ngram.Model) error {
		subject.LM = lm
		return o.addParts(subject, parts)
	})
}

// addParts measures the size, which takes one core, beside the trials. Those take turns, since each indexes the table.
func (o *outcome) addParts(subject *schemes.Subject, parts []measurement) error {
	var size schemes.Results
	var measuring errgroup.Group
	if parts[0].Part == schemes.SizePart {
		measuring.Go(func() error { return size.Add(subject, schemes.SizePart) })
		parts = parts[1:]
	}
	measuring.Go(func() error {
		for _, m := range parts {
			if err := o.Results.Add(subject, m.Part); err != nil {
				return err
			}
		}
		return nil
	})
	err := measuring.Wait()
	o.Results.Append(size)
	return err
}

// withModel calls use with the model at path, or with nil if path is empty.
func withModel(ctx context.Context, path string, use func(*ngram.Model) error) error {
	if path == "" {
		return use(nil)
	}
	lm, err := lmfile.Open(ctx, path)
	if err != nil {
		return err
	}
	return errors.Join(use(lm), lm.Err(), lm.Close())
}
