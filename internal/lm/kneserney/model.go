package kneserney

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
)

// Options says which model to estimate.
type Options struct {
	Order int
	// Prune leaves out the n-grams of order n that occur at most Prune[n-1]
	// times. The last threshold also holds for all higher orders.
	Prune []uint64
	// Words, unless empty, are the only ones that the model may have.
	Words []string
	// MostFrequent, unless 0, limits the model to that many words.
	MostFrequent int
}

// Validate refuses options that give no proper model.
func (o Options) Validate() error {
	if err := counts.ValidateOrder(o.Order); err != nil {
		return err
	}
	switch {
	case len(o.Prune) > o.Order:
		return fmt.Errorf("%d pruning thresholds for a model of order %d: give at most one for each order",
			len(o.Prune), o.Order)
	case !slices.IsSorted(o.Prune):
		return fmt.Errorf("the pruning thresholds %v fall, which would keep n-grams without their shorter forms: "+
			"let them rise, as in 0,0,1", o.Prune)
	case o.MostFrequent < 0:
		return fmt.Errorf("a vocabulary of %d words is not possible: give a positive size", o.MostFrequent)
	}
	return nil
}

func (o Options) threshold(order int) uint64 {
	if len(o.Prune) == 0 {
		return 0
	}
	return o.Prune[min(order, len(o.Prune))-1]
}

// Model is the global part of a model: all that a partition needs besides its own counts.
type Model struct {
	Orders []Order
	// Counted is the plan in the ids of the counts, and Plan in the model's.
	Counted, Plan Plan
	// IDs translates the ids of the counts; a pruned word has ngram.Unknown.
	IDs           []uint32
	Probabilities []float64 // of the unigrams
	Shared        []Node    // in the order of their contexts
	// Vocabulary has the words that survived pruning. The model's ids are its ids.
	Vocabulary *vocab.Vocabulary

	lookups lookups
}

// Order holds the constants of one order.
type Order struct {
	Threshold uint64
	Discounts Discounts
	// WhyFallback is empty unless Discounts is Fallback.
	WhyFallback string
}

// NewModel finds the discounts, the unigrams and the shared contexts from the censuses of all partitions.
func NewModel(options Options, words *vocab.Vocabulary, plan Plan, censuses []Census) *Model {
	census := AddCensuses(censuses)
	shared, adjusted := completeShared(census)
	if options.Order == 1 {
		copy(adjusted, words.Counts)
		adjusted[ngram.Begin] = 0 // it is never predicted
	}
	var unigrams Frequencies
	for _, count := range adjusted {
		unigrams.observe(count)
	}
	m := &Model{Counted: plan, Shared: shared}
	for i, frequencies := range append([]Frequencies{unigrams}, census.Frequencies...) {
		discounts, err := NewDiscounts(frequencies)
		order := Order{Threshold: options.threshold(i + 1), Discounts: discounts}
		if err != nil {
			order.WhyFallback = err.Error()
		}
		m.Orders = append(m.Orders, order)
	}
	m.Vocabulary, m.IDs = options.selectWords(words)
	m.Plan = plan.translate(m.IDs, m.Vocabulary.Len())
	m.estimateUnigrams(adjusted)
	return m
}

// selectWords returns the model's vocabulary, and its id for each word of the counts.
func (o Options) selectWords(words *vocab.Vocabulary) (*vocab.Vocabulary, []uint32) {
	if o.threshold(1) > 0 || len(o.Words) > 0 || o.MostFrequent > 0 {
		return words.Select(o.keptWords(words))
	}
	ids := make([]uint32, words.Len())
	for id := range ids {
		ids[id] = uint32(id)
	}
	return words, ids
}

// keptWords returns the test that a word must pass to be in the model.
func (o Options) keptWords(words *vocab.Vocabulary) func(id uint32) bool {
	listed := make(map[string]bool, len(o.Words))
	for _, word := range o.Words {
		listed[word] = true
	}
	var kept []uint32
	for id := vocab.Reserved; int(id) < words.Len(); id++ {
		if words.Counts[id] > o.threshold(1) && (len(listed) == 0 || listed[string(words.Word(id))]) {
			kept = append(kept, id)
		}
	}
	if o.MostFrequent > 0 && o.MostFrequent < len(kept) {
		slices.SortStableFunc(kept, func(a, b uint32) int { return cmp.Compare(words.Counts[b], words.Counts[a]) })
		kept = kept[:o.MostFrequent]
	}
	isKept := make([]bool, words.Len())
	for _, id := range kept {
		isKept[id] = true
	}
	return func(id uint32) bool { return isKept[id] }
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
