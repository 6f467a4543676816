package ngram

import (
	"math"
	"slices"
)

// A State is as much of a history as can change a later score. Two hypotheses
// with equal states score every continuation alike, so a decoder may recombine
// them. The zero State is the empty history.
type State struct {
	length   uint32
	words    [MaxOrder - 1]uint32 // newest first
	backoffs [MaxOrder - 1]uint32 // the bits of the weight of words[:i+1]; integers compare and hash faster
}

// Len returns the number of words that the state remembers.
func (s *State) Len() int { return int(s.length) }

// Hash returns a well-mixed hash that is equal for equal states.
func (s *State) Hash() uint64 {
	hash := uint64(s.length)
	for _, word := range s.words[:s.length] {
		hash = (hash<<32 | hash>>32 + uint64(word) + 1) * 0x9E3779B97F4A7C15
		hash ^= hash >> 29
	}
	return hash
}

// BeginSentence returns the state after <s>.
func (m *Model) BeginSentence() State {
	_, state := m.Score(State{}, Begin)
	return state
}

// Score returns the log10 probability of a word after a state, and the state
// that follows. The word is an id of this model.
func (m *Model) Score(state State, word uint32) (float32, State) {
	var next State
	logProb, _ := m.Advance(&state, word, &next)
	return logProb, next
}

// Advance is Score without the copying of states: it overwrites next, which
// must not be state. It also returns the length of the n-gram that matched.
func (m *Model) Advance(state *State, word uint32, next *State) (logProb float32, matched int) {
	*next = State{}
	index := int64(word)
	for index >= 0 {
		var backoff float32
		logProb, backoff = m.levels[matched].weights(index)
		if !validWeights(logProb, backoff) {
			m.noteDamage(matched+1, index, badWeights)
			logProb, backoff = 0, 0
		}
		matched++
		if bits := math.Float32bits(backoff); bits != 0 {
			next.length = uint32(matched)
			next.backoffs[matched-1] = bits
		}
		if matched > int(state.length) {
			break
		}
		index = m.extend(matched, index, state.words[matched-1])
	}
	for i := matched - 1; i < int(state.length); i++ {
		logProb += math.Float32frombits(state.backoffs[i])
	}
	if next.length > 0 {
		next.words[0] = word
		for i := range next.length - 1 {
			next.words[i+1] = state.words[i]
		}
	}
	return logProb, matched
}

// StateAfter returns the state that scoring some words would end in, for less work than that.
func (m *Model) StateAfter(words []uint32) (state State) {
	words = words[max(0, len(words)-(m.Order()-1)):]
	if len(words) == 0 {
		return state
	}
	var history State
	for _, word := range slices.Backward(words[:len(words)-1]) {
		history.words[history.length] = word
		history.length++
	}
	m.Advance(&history, words[len(words)-1], &state)
	return state
}

// extend returns the record of an n-gram with one more word on its left, or -1.
func (m *Model) extend(order int, index int64, word uint32) int64 {
	next := &m.levels[order]
	from, to, ok := m.levels[order-1].children(index, next)
	if !ok {
		m.noteDamage(order, index, badChildren)
		return -1
	}
	return next.find(from, to, word)
}

// LogProb returns the log10 probability of the last of words after the others.
func (m *Model) LogProb(words []uint32) float32 {
	last := len(words) - 1
	if last < 0 {
		return 0
	}
	logProb, _ := m.Score(m.StateAfter(words[:last]), words[last])
	return logProb
}
