package rescoring

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/jointfile"
	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/segmentation"
)

// A Model is an n-gram model, ARPA or binary, or a joint model.
type Model struct {
	Path string
	// Name is that of its feature: by default "joint", or "lm-" and the scheme.
	Name string
	// Scheme is that of an n-gram model's tokens, for a file that does not say.
	Scheme string
}

// ParseModel reads [NAME=]FILE[@SCHEME].
func ParseModel(text string) Model {
	m := Model{Path: text}
	if name, path, ok := strings.Cut(text, "="); ok && !strings.Contains(name, "/") {
		m.Name, m.Path = name, path
	}
	if at := strings.LastIndexByte(m.Path, '@'); at > 0 && !strings.ContainsAny(m.Path[at:], "/.") {
		m.Path, m.Scheme = m.Path[:at], m.Path[at+1:]
	}
	return m
}

// A feature is an open model.
type feature struct {
	name   string
	log10  func(view) float64
	ngrams *ngram.Model // nil for a joint model
	// The tokens that an n-gram model has scored, and those of them that it does not know.
	tokens, unknown atomic.Int64
}

// value is a natural logarithm, as the decoder's features are. ARPA files may
// give a token no probability at all, which no weight could multiply.
func (f *feature) value(v view) float64 {
	const floor = -1e6
	return max(f.log10(v), floor) * math.Ln10
}

func (f *feature) close() error {
	if f.ngrams == nil {
		return nil
	}
	if tokens, unknown := f.tokens.Load(), f.unknown.Load(); 2*unknown > tokens {
		slog.Warn(fmt.Sprintf("the model %s does not know %d%% of the lists' tokens, so its scores mean little: "+
			"check its language, and name its scheme as in FILE@D3", f.name, 100*unknown/tokens))
	}
	return f.ngrams.Close()
}

func (r *Rescorer) add(ctx context.Context, model Model) error {
	f := &feature{}
	r.features = append(r.features, f)
	open := r.openNgrams
	if jointfile.Is(ctx, model.Path) {
		open = openJoint
	}
	if err := open(ctx, model, f); err != nil {
		return err
	}
	f.name = cmp.Or(model.Name, f.name)
	if strings.ContainsAny(f.name, " \t|") {
		return fmt.Errorf("%q cannot name a feature: leave out spaces and bars", f.name)
	}
	if slices.Index(r.names(), f.name) < len(r.features)-1 {
		return fmt.Errorf("two models are called %s: name one, as in other=%s", f.name, model.Path)
	}
	return nil
}

func (r *Rescorer) names() []string {
	names := make([]string, len(r.features))
	for i, f := range r.features {
		names[i] = f.name
	}
	return names
}

func openJoint(ctx context.Context, model Model, f *feature) error {
	scorer, err := jointfile.Open(ctx, model.Path)
	f.name, f.log10 = "joint", func(v view) float64 { return scorer.LogProb([]byte(v.text)) }
	return err
}

func (r *Rescorer) openNgrams(ctx context.Context, model Model, f *feature) (err error) {
	if f.ngrams, err = lmfile.Open(ctx, model.Path); err != nil {
		return err
	}
	tokens := r.config.Tokens
	request := segmentation.Request{Scheme: tokens.Scheme, Norm: tokens.Norm, Model: tokens.Model, Build: tokens.Build}
	lists, err := segmentation.Open(ctx, request)
	if err != nil {
		return err
	}
	request.Scheme = cmp.Or(model.Scheme, f.ngrams.Meta().Scheme, guessScheme(f.ngrams, tokens.Scheme))
	request.Norm = cmp.Or(f.ngrams.Meta().Norm, tokens.Norm)
	own, err := segmentation.Open(ctx, request)
	if err != nil {
		return fmt.Errorf("%s: %w", model.Path, err)
	}
	segment := segmenterFor(own, lists)
	f.name = "lm-" + own.Format.Scheme.Name
	f.log10 = func(v view) float64 {
		tally := ngram.ScoreSentence(f.ngrams, ngram.Tokens(segment(v)))
		f.tokens.Add(tally.Tokens - 1) // without </s>
		f.unknown.Add(tally.OOVs)
		return tally.LogProb
	}
	return nil
}

// guessScheme goes by the commonest clitic. A model of segmented text is taken to be in the lists' scheme.
func guessScheme(model *ngram.Model, lists string) string {
	switch {
	case model.Index("و+") != ngram.Unknown:
		return lists
	case model.Index("و_proclitic") != ngram.Unknown:
		return "SFLM"
	}
	return "UT"
}

// segmenterFor returns the tokens that a model reads: the decoder's own where
// the two agree, and otherwise the detokenized text, segmented the model's way.
func segmenterFor(model, lists *segmentation.Setup) func(view) string {
	if model.Format.Scheme.Same(lists.Format.Scheme) && model.Norm == lists.Norm {
		return func(v view) string { return v.tokens }
	}
	a := model.NewAnalyser()
	return func(v view) string {
		if !v.inArabic {
			return v.tokens
		}
		return string(model.Format.AppendLine(nil, a.Analyse(nil, []byte(v.text))))
	}
}
