// Package perplexity compares language models that cut the same words into
// different tokens, by charging each token to its word.
package perplexity

import (
	"github.com/wasl-nlp/wasl/internal/lm/mixture"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Scores are one model's scores of a text. The zero value is an empty text.
type Scores struct {
	tokens []ngram.TokenScore
	sizes  []int // the number of tokens of each word, and 1 for each </s>
}

// Add adds a sentence: the scores of its tokens and of </s>, and how many tokens each word has.
func (s *Scores) Add(tokens []ngram.TokenScore, sizes []int) {
	s.tokens = append(s.tokens, tokens...)
	s.sizes = append(append(s.sizes, sizes...), 1)
}

// words returns a score for each word and </s>. A word is unknown if any of its tokens is.
func (s *Scores) words() []ngram.TokenScore {
	words, rest := make([]ngram.TokenScore, len(s.sizes)), s.tokens
	for i, size := range s.sizes {
		tally := ngram.Sum(rest[:size])
		words[i], rest = ngram.TokenScore{LogProb: tally.LogProb, OOV: tally.OOVs > 0}, rest[size:]
	}
	return words
}

// Interpolate mixes two models' scores of the same tokens, and returns the first
// model's mean weight. Each half of the text is mixed with the weights tuned on
// the other, so no token is scored by weights that have seen it.
func Interpolate(a, b *Scores) (mixed *Scores, weight float64) {
	half := len(a.tokens) / 2
	first, second := mixture.Scores{a.tokens[:half], b.tokens[:half]}, mixture.Scores{a.tokens[half:], b.tokens[half:]}
	fromFirst, fromSecond := first.Tune(), second.Tune()
	tokens := append(first.Mix(fromSecond), second.Mix(fromFirst)...)
	return &Scores{tokens: tokens, sizes: a.sizes}, (fromFirst[0] + fromSecond[0]) / 2
}

// A Row is how one model did. In all three tallies </s> counts as a token.
type Row struct {
	Tokens ngram.Tally
	Words  ngram.Tally
	// Shared has only the words that every model knows. A model pays one <unk>
	// for a whole unknown word however long, so nothing else compares fairly.
	Shared ngram.Tally
}

// Compare returns a row for each model's scores of the same words.
func Compare(models []*Scores) []Row {
	rows, words := make([]Row, len(models)), make([][]ngram.TokenScore, len(models))
	unknown := map[int]bool{}
	for m, scores := range models {
		words[m] = scores.words()
		rows[m].Tokens, rows[m].Words = ngram.Sum(scores.tokens), ngram.Sum(words[m])
		for i, word := range words[m] {
			if word.OOV {
				unknown[i] = true
			}
		}
	}
	for m := range models {
		for i := range words[m] {
			if !unknown[i] {
				rows[m].Shared.Add(ngram.Sum(words[m][i : i+1]))
			}
		}
	}
	return rows
}
