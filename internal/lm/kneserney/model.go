package kneserney

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
)

// Settings says which model to estimate.
type Settings struct {
	Order int
	// Prune leaves out the n-grams of order n that occur at most Prune[n-1]
	// times. The last threshold also holds for all higher orders.
	Prune []uint64
	// Words, unless empty, are the only ones that the model may have.
	Words []string
	// MostFrequent, unless 0, limits the model to that many words.
	MostFrequent int
}

// Validate refuses settings that give no proper model.
func (s Settings) Validate() error {
	switch {
	case s.Order < 1 || s.Order > counts.MaxOrder:
		return fmt.Errorf("order %d is not possible: choose one from 1 to %d", s.Order, counts.MaxOrder)
	case len(s.Prune) > s.Order:
		return fmt.Errorf("%d pruning thresholds for a model of order %d: give at most one for each order", len(s.Prune), s.Order)
	case !slices.IsSorted(s.Prune):
		return fmt.Errorf("the pruning thresholds %v fall, which would keep n-grams without their shorter forms: let them rise, as in 0,0,1", s.Prune)
	case s.MostFrequent < 0:
		return fmt.Errorf("a vocabulary of %d words is not possible: give a positive size", s.MostFrequent)
	}
	return nil
}

func (s Settings) threshold(order int) uint64 {
	if len(s.Prune) == 0 {
		return 0
	}
	return s.Prune[min(order, len(s.Prune))-1]
}

// Model is the global part of a model: all that a partition needs besides its own counts.
type Model struct {
	// Vocabulary has the words that survived pruning. The model's ids are its ids.
	Vocabulary *vocab.Vocabulary
	// IDs translates the ids of the counts; a pruned word has ngram.Unknown.
	IDs []uint32
	// Bounds are those of the partitions, in the model's ids.
	Bounds        Bounds
	Probabilities []float64 // of the unigrams
	Orders        []Order

	table struct {
		once  sync.Once
		words []word
	}
}

// Order holds the constants of one order.
type Order struct {
	Threshold uint64
	Discounts Discounts
	// WhyFallback is empty unless Discounts is Fallback.
	WhyFallback string
}

// NewModel finds the discounts and the unigrams from the censuses of all partitions.
func NewModel(settings Settings, words *vocab.Vocabulary, bounds Bounds, censuses []Census) *Model {
	adjusted := adjustedUnigrams(settings.Order, words, censuses)
	m := &Model{}
	for i, frequencies := range sumFrequencies(settings.Order, adjusted, censuses) {
		discounts, err := NewDiscounts(frequencies)
		order := Order{Threshold: settings.threshold(i + 1), Discounts: discounts}
		if err != nil {
			order.WhyFallback = err.Error()
		}
		m.Orders = append(m.Orders, order)
	}
	m.Vocabulary, m.IDs = words.Select(settings.keptWords(words))
	m.translate(bounds)
	m.estimateUnigrams(adjusted)
	return m
}

func adjustedUnigrams(order int, words *vocab.Vocabulary, censuses []Census) []uint64 {
	adjusted := make([]uint64, words.Len())
	if order == 1 {
		copy(adjusted, words.Counts)
		adjusted[ngram.Begin] = 0 // it is never predicted
	}
	for _, census := range censuses {
		var id uint64
		for pairs := recordio.FromBytes(census.Continuations); pairs.More(); {
			id += pairs.Uvarint()
			adjusted[id] += pairs.Uvarint()
		}
	}
	return adjusted
}

func sumFrequencies(order int, unigrams []uint64, censuses []Census) []Frequencies {
	sums := make([]Frequencies, order)
	for _, adjusted := range unigrams {
		sums[0].observe(adjusted)
	}
	for _, census := range censuses {
		for i, frequencies := range census.Frequencies {
			for count, n := range frequencies {
				sums[i+1][count] += n
			}
		}
	}
	return sums
}

// keptWords returns the test that a word must pass to be in the model.
func (s Settings) keptWords(words *vocab.Vocabulary) func(id uint32) bool {
	listed := make(map[string]bool, len(s.Words))
	for _, word := range s.Words {
		listed[word] = true
	}
	var kept []uint32
	for id := vocab.Reserved; int(id) < words.Len(); id++ {
		if words.Counts[id] > s.threshold(1) && (len(listed) == 0 || listed[string(words.Word(id))]) {
			kept = append(kept, id)
		}
	}
	if s.MostFrequent > 0 && s.MostFrequent < len(kept) {
		slices.SortStableFunc(kept, func(a, b uint32) int { return cmp.Compare(words.Counts[b], words.Counts[a]) })
		kept = kept[:s.MostFrequent]
	}
	isKept := make([]bool, words.Len())
	for _, id := range kept {
		isKept[id] = true
	}
	return func(id uint32) bool { return isKept[id] }
}

func (m *Model) translate(bounds Bounds) {
	m.Bounds = make(Bounds, len(bounds))
	for p := range bounds.Len() {
		// <unk>, the first id, is its own translation and counts as kept.
		m.Bounds[p+1] = max(m.Bounds[p], slices.Max(m.IDs[bounds[p]:bounds[p+1]])+1)
	}
}

func (m *Model) estimateUnigrams(adjusted []uint64) {
	var sum mass
	for id, count := range adjusted {
		sum.add(count, m.IDs[id] != ngram.Unknown)
	}
	discounts := &m.Orders[0].Discounts
	backoff := sum.backoff(discounts)
	uniform := 1 / float64(m.Vocabulary.Len()-1) // over all words but <s>

	m.Probabilities = make([]float64, m.Vocabulary.Len())
	for id, count := range adjusted {
		m.Probabilities[m.IDs[id]] = sum.interpolate(discounts.apply(count), backoff, uniform)
	}
	m.Probabilities[ngram.Unknown] = sum.interpolate(0, backoff, uniform)
	m.Probabilities[ngram.Begin] = 0
}
