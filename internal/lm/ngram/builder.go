package ngram

import (
	"errors"
	"fmt"
	"math"
)

// Impossible is how ARPA files spell the logarithm of zero.
const Impossible = -99

// MissingUnknown is the log10 probability of <unk> in a model that gives none.
// KenLM uses the same.
const MissingUnknown = -100

// ErrDuplicate is returned for an n-gram that a Builder has already been given.
var ErrDuplicate = errors.New("the n-gram is listed twice")

// A Builder makes a Model in memory from n-grams that come in any order, for
// callers that work out weights as they go. An Assembler takes finished ones.
//
// Pruning tools may drop an n-gram yet keep longer ones that begin or end with
// it. The trie needs it, so the Builder puts it back with the probability that
// backing off would give, which changes no score.
type Builder struct {
	ids    map[string]uint32
	words  []string
	levels []draftLevel
}

type draftLevel struct {
	nodes []node
	index map[uint64]uint32 // by suffix and word; nil for unigrams
}

// A node is an n-gram, linked to the two n-grams one word shorter inside it.
type node struct {
	word             uint32 // the oldest
	suffix, context  uint32 // the nodes without the oldest and without the newest word
	logProb, backoff float32
	given, isContext bool
}

// NewBuilder returns a Builder of a model of the given order.
func NewBuilder(order int) (*Builder, error) {
	if err := checkOrder(order); err != nil {
		return nil, err
	}
	return newBuilder(order), nil
}

func newBuilder(order int) *Builder {
	b := &Builder{ids: map[string]uint32{}, levels: make([]draftLevel, order)}
	for i := 1; i < order; i++ {
		b.levels[i].index = map[uint64]uint32{}
	}
	for _, word := range []string{UnknownWord, BeginWord, EndWord} {
		b.Intern(word)
	}
	return b
}

// Intern returns the id by which Add knows a word. It holds for this Builder
// only: the Model numbers its words anew.
func (b *Builder) Intern(word string) uint32 {
	id, ok := b.ids[word]
	if !ok {
		id = uint32(len(b.words))
		b.ids[word] = id
		b.words = append(b.words, word)
		b.levels[0].nodes = append(b.levels[0].nodes, node{word: id})
	}
	return id
}

// Add adds an n-gram of interned words.
func (b *Builder) Add(g *Gram) error {
	_, err := b.add(g)
	return err
}

func (b *Builder) add(g *Gram) (index uint32, err error) {
	order := len(g.Words)
	if err := g.Validate(); err != nil {
		return 0, err
	}
	switch {
	case order < 1 || order > len(b.levels):
		return 0, fmt.Errorf("a %d-gram in a model of order %d", order, len(b.levels))
	case len(b.levels[order-1].nodes) >= math.MaxInt32:
		return 0, fmt.Errorf("more than %d %d-grams do not fit in memory; prune the model", math.MaxInt32, order)
	}
	index = g.Words[order-1]
	for length := 2; length <= order; length++ {
		index = b.extend(length, index, g.Words[order-length])
	}
	n := &b.levels[order-1].nodes[index]
	if n.given {
		return 0, ErrDuplicate
	}
	n.logProb, n.backoff, n.given = g.LogProb, g.Backoff, true
	return index, nil
}

// extend returns the node of the given order that is word followed by the node
// suffix, making it and its context if need be.
func (b *Builder) extend(order int, suffix, word uint32) uint32 {
	l, shorter := &b.levels[order-1], &b.levels[order-2]
	key := uint64(suffix)<<32 | uint64(word)
	if index, ok := l.index[key]; ok {
		return index
	}
	context := word
	if order > 2 {
		context = b.extend(order-1, shorter.nodes[suffix].context, word)
	}
	shorter.nodes[context].isContext = true
	index := uint32(len(l.nodes))
	l.index[key] = index
	l.nodes = append(l.nodes, node{word: word, suffix: suffix, context: context})
	return index
}

// Normalise sets every back-off so that the probabilities after its context sum
// to 1. The n-grams added must include all the shorter ones inside them.
func (b *Builder) Normalise() {
	type mass struct{ listed, shorter float64 }
	for i := 1; i < len(b.levels); i++ {
		contexts := b.levels[i-1].nodes
		masses := make([]mass, len(contexts))
		for _, n := range b.levels[i].nodes {
			masses[n.context].listed += math.Pow(10, float64(n.logProb))
			masses[n.context].shorter += math.Pow(10, float64(contexts[n.suffix].logProb))
		}
		for j, m := range masses {
			contexts[j].backoff = Impossible // the listed words take it all
			if m.listed < 1 && m.shorter < 1 {
				contexts[j].backoff = float32(math.Log10((1 - m.listed) / (1 - m.shorter)))
			}
		}
	}
}

// Build returns the model and uses the Builder up. Every word but <unk> must
// have been given a unigram.
func (b *Builder) Build(name string, meta Meta) (*Model, error) {
	if err := b.fillGaps(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return Load(name, b.pack(meta), nil)
}

func (b *Builder) fillGaps() error {
	unigrams := b.levels[0].nodes
	if unknown := &unigrams[Unknown]; !unknown.given {
		unknown.logProb, unknown.given = MissingUnknown, true
	}
	for _, n := range unigrams {
		if !n.given {
			return fmt.Errorf("the model has no unigram for %q", b.words[n.word])
		}
	}
	for i := 1; i < len(b.levels); i++ {
		shorter, nodes := b.levels[i-1].nodes, b.levels[i].nodes
		b.levels[i].index = nil
		for j := range nodes {
			if n := &nodes[j]; !n.given {
				n.logProb = backedOff(shorter[n.context].backoff, shorter[n.suffix].logProb)
			}
		}
	}
	return nil
}
