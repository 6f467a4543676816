package mixture

import (
	"errors"
	"fmt"
	"math"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Merge returns one back-off model with the n-grams of all the models. Each has
// exactly the mixture's probability; what is reached by backing off is close to
// the mixture, and normalised. This is the construction of SRILM's -mix-lm.
func Merge(name string, models []*ngram.Model, weights []float64) (*ngram.Model, error) {
	meta, err := CommonMeta(models)
	if err != nil {
		return nil, err
	}
	order := 1
	for _, model := range models {
		if err := model.Verify(); err != nil {
			return nil, err
		}
		order = max(order, model.Order())
	}
	builder, err := ngram.NewBuilder(order)
	if err != nil {
		return nil, err
	}
	parts := newComponents(builder, models, weights)
	for _, part := range parts {
		if err := parts.addGramsOf(part, builder); err != nil {
			return nil, err
		}
	}
	builder.Normalise()
	return builder.Build(name, meta)
}

// CommonMeta returns the scheme and normalisation of models, and refuses models
// that differ in them. A model that records none goes with any.
func CommonMeta(models []*ngram.Model) (ngram.Meta, error) {
	var meta ngram.Meta
	var source string
	for _, model := range models {
		switch other := model.Meta(); {
		case meta == ngram.Meta{}:
			meta, source = other, model.Name()
		case other != meta && other != ngram.Meta{}:
			return meta, fmt.Errorf("%s has scheme %s and norm %s, but %s has scheme %s and norm %s: their tokens do not mix",
				source, meta.Scheme, meta.Norm, model.Name(), other.Scheme, other.Norm)
		}
	}
	return meta, nil
}

// A component is one model of the mixture, with its ids mapped to the merged ones and back.
type component struct {
	*ngram.Model
	weight      float64
	merged, own []uint32
}

type components []*component

func newComponents(builder *ngram.Builder, models []*ngram.Model, weights []float64) components {
	var parts components
	var size uint32
	for i, model := range models {
		part := &component{Model: model, weight: weights[i]}
		for _, word := range model.Words() {
			id := builder.Intern(word)
			part.merged, size = append(part.merged, id), max(size, id+1)
		}
		parts = append(parts, part)
	}
	for _, part := range parts {
		part.own = make([]uint32, size) // ngram.Unknown, but for:
		for own, merged := range part.merged {
			part.own[merged] = uint32(own)
		}
	}
	return parts
}

func (parts components) addGramsOf(part *component, builder *ngram.Builder) error {
	var mixed ngram.Gram
	for order := 1; order <= part.Order(); order++ {
		for g := range part.Grams(order) {
			mixed.Words = appendMapped(mixed.Words[:0], g.Words, part.merged)
			mixed.LogProb = float32(log10(parts.probability(mixed.Words)))
			if err := builder.Add(&mixed); err != nil && !errors.Is(err, ngram.ErrDuplicate) {
				return err
			}
		}
	}
	return nil
}

func (parts components) probability(words []uint32) (sum float64) {
	last := words[len(words)-1]
	if last == ngram.Begin {
		return 0 // never predicted, though KenLM lists it with probability 1
	}
	own := make([]uint32, 0, ngram.MaxOrder)
	for _, part := range parts {
		if last == ngram.Unknown || part.own[last] != ngram.Unknown {
			sum += part.weight * math.Pow(10, float64(part.LogProb(appendMapped(own, words, part.own))))
		}
	}
	return sum
}

func appendMapped(dst, words, mapping []uint32) []uint32 {
	for _, word := range words {
		dst = append(dst, mapping[word])
	}
	return dst
}
