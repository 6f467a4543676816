package decoder

import (
	"math"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// A stateID names a language model state, so that hypotheses are small and compare quickly.
type stateID int32

// The states that every search needs.
const (
	noHistory stateID = iota
	sentenceStart
)

const (
	cachedSteps = 1 << 15
	maxStates   = 1 << 14 // kept between sentences; more would fall out of the processor's cache
)

// cachedModel remembers a language model's recent answers. The search asks most questions many times,
// as hypotheses that cover different words often end alike.
type cachedModel struct {
	model  *ngram.Model
	states []ngram.State
	ids    map[ngram.State]stateID
	steps  [cachedSteps]step
}

type step struct {
	key     uint64 // 0 if unused
	logProb float32
	next    stateID
}

func newCachedModel(model *ngram.Model) *cachedModel {
	m := &cachedModel{model: model, ids: map[ngram.State]stateID{}}
	m.reset()
	return m
}

// trim bounds the memory. It invalidates ids, so it is called between sentences.
func (m *cachedModel) trim() {
	if len(m.states) > maxStates {
		m.reset()
	}
}

func (m *cachedModel) reset() {
	clear(m.ids)
	clear(m.steps[:])
	m.states = append(m.states[:0], ngram.State{}, m.model.BeginSentence())
	m.ids[m.states[sentenceStart]] = sentenceStart
	m.ids[m.states[noHistory]] = noHistory
}

// index returns a word's id. A <s> or </s> in the text is a word like any other unknown one.
func (m *cachedModel) index(word string) uint32 {
	if id := m.model.Index(word); id != ngram.Begin && id != ngram.End {
		return id
	}
	return ngram.Unknown
}

// stepKey is never 0.
func stepKey(state stateID, word uint32) uint64 { return uint64(state+1)<<32 | uint64(word) }

// score returns the natural logarithm of the words' probability after a state, and the next state.
func (m *cachedModel) score(state stateID, words ...uint32) (float64, stateID) {
	var log10 float64
	for _, word := range words {
		key := stepKey(state, word)
		cached := &m.steps[hashtable.Table[step](m.steps[:]).Home(key)] // a new step evicts the old one
		if cached.key != key {
			var next ngram.State
			logProb, _ := m.model.Advance(&m.states[state], word, &next)
			*cached = step{key, max(logProb, lowestLog), m.intern(&next)}
		}
		log10 += float64(cached.logProb)
		state = cached.next
	}
	return log10 * math.Ln10, state
}

func (m *cachedModel) intern(state *ngram.State) stateID {
	id, known := m.ids[*state]
	if !known {
		id = stateID(len(m.states))
		m.ids[*state] = id
		m.states = append(m.states, *state)
	}
	return id
}
