package kneserney

import (
	"math"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
)

// A Survey is what must be known of some counts to cut them into parts of equal weight: their words, and a
// sample of their n-grams. An n-gram is sampled for its spelling alone, so the survey of a corpus does not
// depend on how that was sharded.
type Survey struct {
	Words *vocab.Vocabulary
	// Sample may hold an n-gram several times.
	Sample []Sampled
}

// Sampled is an n-gram, newest word first.
type Sampled struct {
	Words counts.Key
	Hash  uint32
}

const (
	// samplesPerPart is how many samples the smallest part should have.
	samplesPerPart = 32
	// mostSamples thins the sample of a very large corpus.
	mostSamples = 1 << 17
)

// NewSurvey samples the n-grams of a run, for a model of the given order in parts of at least so many tokens.
func NewSurvey(run *counts.Merger, words *vocab.Vocabulary, order int, leastTokens uint64) (*Survey, error) {
	hashes := make([]uint32, words.Len())
	for id := range hashes {
		hashes[id] = uint32(xxhash.Sum64(words.Word(uint32(id))))
	}
	survey, last := &Survey{Words: words}, run.Order()-1
	limit := min(hashLimit(leastTokens/samplesPerPart), survey.hashLimit())
	for key := range run.All() {
		hash := mix(0, hashes[key[last]])
		for _, id := range key[:order-1] {
			hash = mix(hash, hashes[id])
		}
		if hash <= limit {
			sampled := Sampled{Words: counts.Key{key[last]}, Hash: hash}
			copy(sampled.Words[1:order], key[:])
			survey.Sample = append(survey.Sample, sampled)
		}
	}
	return survey, run.Err()
}

// mix is a step of a multiplicative hash, whose high bits depend on all the words so far.
func mix(hash, word uint32) uint32 {
	const goldenRatio = 0x9e3779b1
	return (hash + word) * goldenRatio
}

// hashLimit returns the largest hash that is sampled if one n-gram in so many is.
func hashLimit(oneIn uint64) uint32 { return uint32(math.MaxUint32 / max(oneIn, 1)) }

func (s *Survey) hashLimit() uint32 { return hashLimit(s.Words.Tokens() / mostSamples) }

// Add returns the survey of two sets of counts together. Both surveys are used up.
func (s *Survey) Add(other *Survey) (*Survey, error) {
	words, fromOwn, fromOther, err := vocab.Merge(s.Words, other.Words)
	if err != nil {
		return nil, err
	}
	sum := &Survey{Words: words, Sample: append(translate(s.Sample, fromOwn), translate(other.Sample, fromOther)...)}
	limit := sum.hashLimit()
	sum.Sample = slices.DeleteFunc(sum.Sample, func(sampled Sampled) bool { return sampled.Hash > limit })
	return sum, nil
}

func translate(sample []Sampled, ids []uint32) []Sampled {
	for i := range sample {
		for column, id := range sample[i].Words {
			sample[i].Words[column] = ids[id]
		}
	}
	return sample
}
