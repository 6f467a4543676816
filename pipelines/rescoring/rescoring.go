package rescoring

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/nbest"
	"github.com/wasl-nlp/wasl/internal/mt/rescore"
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/internal/text/english"
	"github.com/wasl-nlp/wasl/io/detokfiles"
)

// Config says what the lists hold and what is added to them.
type Config struct {
	// Tokens describes the hypotheses, and how they are joined into text.
	Tokens detokfiles.Settings
	Models []Model
	// Replace names features of the decoder, usually its language model, in
	// whose place the models are also tried.
	Replace []string
	// BLEU has the options of the metric that is tuned for and reported.
	BLEU metrics.Options
	// Tuner is batch MIRA if empty, or "mert" for a downhill simplex.
	Tuner tuning.Tuner
	// Bootstrap's seed is also that of tuning.
	Bootstrap metrics.Bootstrap
}

// A Rescorer holds the detokenizer and the models open.
type Rescorer struct {
	config      Config
	bleu        *metrics.Metric
	detokenizer *detokfiles.Detokenizer
	features    []*feature
	closed      bool
}

// Open reads the files that a config names.
func Open(ctx context.Context, config Config) (*Rescorer, error) {
	if err := config.Tuner.Validate(); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	r := &Rescorer{config: config}
	var err error
	if r.bleu, err = metrics.New("bleu", config.BLEU); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	if r.detokenizer, err = detokfiles.Open(ctx, config.Tokens); err != nil {
		return nil, err
	}
	for _, model := range config.Models {
		if err := r.add(ctx, model); err != nil {
			return nil, errors.Join(fault.Invalid.Mark(err), r.Close())
		}
	}
	return r, nil
}

// Close releases the models.
func (r *Rescorer) Close() error {
	r.closed = true
	err := r.detokenizer.Close()
	for _, f := range r.features {
		err = errors.Join(err, f.close())
	}
	return err
}

// A Set is n-best lists that have the models' features.
type Set struct {
	Lists []nbest.List
	texts [][]string // each hypothesis, detokenized

	judged     *rescore.Judged // nil without references
	references int
}

// Prepare detokenizes the lists and adds each model's score to a copy of them.
// The references, which may be nil, are needed to tune on the set or to compare on it.
func (r *Rescorer) Prepare(ctx context.Context, lists []nbest.List, references metrics.References) (*Set, error) {
	if r.closed {
		return nil, fmt.Errorf("rescorer: %w", fs.ErrClosed)
	}
	if err := validateLists(lists, references); err != nil {
		return nil, fault.Invalid.Mark(err)
	}
	s := &Set{Lists: make([]nbest.List, len(lists)), texts: make([][]string, len(lists))}
	s.references = metrics.CountReferences(references)
	inArabic := isArabic(lists)
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for sentence, list := range lists {
		group.Go(func() error {
			s.Lists[sentence], s.texts[sentence] = slices.Clone(list), make([]string, len(list))
			for i := range list {
				v := r.view(list[i].Text, inArabic)
				s.texts[sentence][i] = v.text
				if err := r.addFeatures(&s.Lists[sentence][i], v); err != nil {
					return err
				}
			}
			return groupCtx.Err()
		})
	}
	err := errors.Join(group.Wait(), r.damage())
	if err == nil && references != nil {
		s.judged, err = rescore.Judge(s.Lists, s.texts, references, r.bleu)
	}
	return s, err
}

func validateLists(lists []nbest.List, references metrics.References) error {
	for sentence, list := range lists {
		for i, h := range list {
			if err := validateFeatures(h); err != nil {
				return fmt.Errorf("list %d, hypothesis %d: %w", sentence+1, i+1, err)
			}
		}
	}
	if references == nil {
		return nil
	}
	if len(lists) == 0 {
		return errors.New("there are no lists to compare with the references")
	}
	return references.Check(len(lists))
}

func validateFeatures(h nbest.Hypothesis) error {
	for i, feature := range h.Features {
		if slices.ContainsFunc(h.Features[:i], func(f nbest.Feature) bool { return f.Name == feature.Name }) {
			return fmt.Errorf("the feature %q is there twice: put its values together", feature.Name)
		}
	}
	return nil
}

// A view is a hypothesis in the forms that models read.
type view struct {
	tokens, text string
	inArabic     bool
}

func (r *Rescorer) view(tokens string, inArabic bool) view {
	v := view{tokens: tokens, text: tokens, inArabic: inArabic}
	if inArabic {
		v.text = string(r.detokenizer.Append(nil, tokens))
	} else if r.config.Tokens.Punctuation {
		v.text = string(english.AppendJoined(nil, tokens))
	}
	return v
}

// isArabic goes by the majority of tokens, since unknown words pass through a decoder.
func isArabic(lists []nbest.List) bool {
	balance := 0
	for _, list := range lists {
		for _, h := range list[:min(len(list), 1)] {
			for token := range strings.FieldsSeq(h.Text) {
				if strings.ContainsFunc(token, arabic.IsLetter) {
					balance += 2 // when in doubt: detokenizing leaves other text alone
				} else if !arabic.IsPunctuation(token) {
					balance--
				}
			}
		}
	}
	return balance >= 0
}

func (r *Rescorer) addFeatures(h *nbest.Hypothesis, v view) error {
	h.Features = slices.Clip(h.Features)
	for _, f := range r.features {
		if h.Values(f.name) != nil {
			return fault.Invalid.Errorf("the lists already have a feature %q: give the model another name, "+
				"as in NAME=FILE", f.name)
		}
		h.Features = append(h.Features, nbest.Feature{Name: f.name, Values: []float64{f.value(v)}})
	}
	return nil
}

// damage reports what scoring has found wrong in memory-mapped models.
func (r *Rescorer) damage() error {
	err := r.detokenizer.Err()
	for _, f := range r.features {
		if f.ngrams != nil {
			err = errors.Join(err, f.ngrams.Err())
		}
	}
	return err
}

// Translations returns the best hypothesis of each list, detokenized, and an
// empty line for an empty list.
func (s *Set) Translations(weights rescore.Weights) ([]string, error) {
	choices, err := s.choose(weights)
	return s.textsOf(choices), err
}

func (s *Set) textsOf(choices []int) []string {
	translations := make([]string, len(choices))
	for sentence, choice := range choices {
		if texts := s.texts[sentence]; len(texts) > 0 {
			translations[sentence] = texts[choice]
		}
	}
	return translations
}

func (s *Set) choose(weights rescore.Weights) ([]int, error) {
	if err := weights.Check(s.Lists); err != nil {
		return nil, fault.Invalid.Mark(fmt.Errorf("the weights do not fit the lists: %w", err))
	}
	return weights.Choose(s.Lists), nil
}
