package detokfiles

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/io/lmfile"
)

// Settings are the flags of wasl detok. The zero value joins TB by rules.
type Settings struct {
	Scheme, Norm, Method, Enrich string
	// Build supplies whichever of Table, LanguageModel and Model (the analyser's) are empty.
	Build, Table, LanguageModel, Model string
	Punctuation                        bool
}

// A Detokenizer holds its language model open.
type Detokenizer struct {
	*detok.Detokenizer
	lm *ngram.Model
}

// Open reads the files that the method needs. The default method is the best that the files allow.
func Open(ctx context.Context, s Settings) (*Detokenizer, error) {
	options, err := s.options(ctx)
	if err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	err = fault.Invalid.Mark(s.load(ctx, &options))
	d := &Detokenizer{lm: options.LM}
	if err == nil {
		d.Detokenizer, err = detok.New(options)
	}
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

// Err reports damage that has come to light in the language model. Lines joined since then may be wrong.
func (d *Detokenizer) Err() error {
	if d.lm == nil {
		return nil
	}
	return d.lm.Err()
}

// Close releases the language model, and returns Err.
func (d *Detokenizer) Close() error {
	if d.lm == nil {
		return nil
	}
	return errors.Join(d.lm.Err(), d.lm.Close())
}

// options settles all that can be settled before a table or model is read.
func (s *Settings) options(ctx context.Context) (o detok.Options, err error) {
	s.Scheme, o.Punctuation = cmp.Or(s.Scheme, "TB"), s.Punctuation
	if s.Method != "" {
		if o.Method, err = detok.ParseMethod(s.Method); err != nil {
			return o, err
		}
	}
	if o.Scheme, err = s.resolve(ctx, o.Method); err != nil {
		return o, err
	}
	if o.Norm, err = arabic.ParseNorm(s.Norm); err != nil {
		return o, err
	}
	if o.Enrichment, err = detok.ParseEnrichment(s.Enrich); err != nil {
		return o, err
	}
	o.Method = cmp.Or(o.Method, s.bestMethod())
	return o, cmp.Or(s.validateFiles(o.Method), o.Validate())
}

func (s *Settings) bestMethod() detok.Method {
	switch {
	case s.Table == "":
		return detok.Rules
	case s.LanguageModel == "":
		return detok.TableRules
	}
	return detok.TableRulesLM
}

func (s *Settings) validateFiles(method detok.Method) error {
	switch {
	case method.NeedsTable() && s.Table == "":
		return fault.Invalid.Errorf("method %s needs a table: name a build or a table, or use method R", method)
	case method.NeedsLM() && s.LanguageModel == "":
		return fault.Invalid.Errorf("method %s needs a language model of unsegmented text: name one, "+
			"add scheme UT to the build, or use method T+R", method)
	case s.Method == "" && s.Table == "" && s.LanguageModel != "":
		return fault.Invalid.Errorf("a language model only chooses among the forms of a table: " +
			"name a build or a table too")
	}
	return nil
}

// load reads the files side by side, as a user may be waiting for the first line.
func (s *Settings) load(ctx context.Context, o *detok.Options) error {
	var loading errgroup.Group
	if o.Method.NeedsTable() {
		loading.Go(func() error { return s.loadTable(ctx, o) })
	}
	if o.Method.NeedsLM() {
		loading.Go(func() (err error) {
			if o.LM, err = lmfile.Open(ctx, s.LanguageModel); err != nil {
				return err
			}
			return validateLanguageModel(o.LM, o.Norm)
		})
	}
	if o.Enrichment != detok.NoEnrichment {
		loading.Go(func() error {
			model, err := analyserfile.Open(ctx, s.Model)
			if err == nil {
				o.Speller = analyser.New(model, analyser.Options{})
			}
			return err
		})
	}
	return loading.Wait()
}

func (s *Settings) loadTable(ctx context.Context, o *detok.Options) error {
	meta, entries, err := detoktable.Read(ctx, s.Table)
	if err != nil {
		return err
	}
	if o.Scheme.Name == "" && strings.EqualFold(meta.Scheme.Name, s.Scheme) {
		o.Scheme = meta.Scheme
	}
	if o.Scheme.Name == "" || !meta.Scheme.Same(o.Scheme) {
		return fault.Invalid.Errorf("%s is a table for scheme %s, but the tokens are said to be %s: "+
			"set the scheme to %[2]s, or use a table for %[3]s",
			s.Table, meta.Scheme.Name, cmp.Or(o.Scheme.Name, s.Scheme))
	}
	if meta.Norm != o.Norm {
		return fault.Invalid.Errorf("%s is a table for norm %s, but the tokens are said to be %s: "+
			"set the norm to %[2]s, or use a table for %[3]s",
			s.Table, meta.Norm, o.Norm)
	}
	o.Entries = entries
	return nil
}

// validateLanguageModel refuses a model of anything but the words that a table of this norm gives.
func validateLanguageModel(lm *ngram.Model, norm arabic.Norm) error {
	meta := lm.Meta()
	if meta.Scheme != "" && !isUnsegmented(meta.Scheme) {
		return fault.Invalid.Errorf("%s is a model of scheme %s, but detokenizing needs one of scheme UT, "+
			"of whole words", lm.Name(), meta.Scheme)
	}
	// A model from another toolkit names no scheme, but its vocabulary tells.
	knows := func(token string) bool { return lm.Index(token) != ngram.Unknown }
	if knows("و+") || knows("ال+") || knows("+ه") {
		return fault.Invalid.Errorf("%s is a model of segmented text, but detokenizing needs one of scheme UT, "+
			"of whole words", lm.Name())
	}
	want := norm
	if norm == arabic.Reduced {
		want = arabic.Enriched
	}
	if meta.Norm != "" && meta.Norm != string(want) {
		return fault.Invalid.Errorf("%s is a model of norm %s, but tokens of norm %s need one of norm %s: "+
			"use the model of the table's build",
			lm.Name(), meta.Norm, norm, want)
	}
	return nil
}

func isUnsegmented(name string) bool {
	row, err := scheme.Lookup(name)
	return err == nil && row.Same(scheme.Scheme{})
}
