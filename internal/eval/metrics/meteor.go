package metrics

import (
	"fmt"
	"math"
)

// The parameters of Banerjee and Lavie (2005), which NLTK also uses.
const (
	meteorAlpha = 0.9 // the share of recall in the harmonic mean
	meteorBeta  = 3.0 // the shape of the fragmentation penalty
	meteorGamma = 0.5 // its greatest value
)

// The places of METEOR's statistics.
const (
	meteorMatches = iota
	meteorChunks
	meteorHypothesisLength
	meteorReferenceLength
)

// meteor is METEOR with its exact and stem stages. Each segment counts against
// the reference that suits it best.
type meteor struct {
	tokenizer Tokenizer
	stem      func(word string) string
	stemmer   string
}

func newMETEOR(tokenizer Tokenizer) (m meteor, err error) {
	m.tokenizer = tokenizer
	m.stem, m.stemmer, err = newStemmer()
	return m, err
}

func (m meteor) parameters() string {
	return fmt.Sprintf("case:lc|tok:%s|match:exact+stem|stems:%s|alpha:%g|beta:%g|gamma:%g",
		m.tokenizer, m.stemmer, meteorAlpha, meteorBeta, meteorGamma)
}

func (m meteor) against(texts []string) Judge {
	words, stems := vocabulary{}, vocabulary{}
	references := make([]stemmed, len(texts))
	for i, text := range texts {
		references[i] = m.prepare(text, words.add, stems.add)
	}
	return func(text string) Stats {
		hypothesis := m.prepare(text, words.find, stems.find)
		return bestOf(m, len(references), func(i int) Stats {
			matches := countShared(hypothesis.stems, references[i].stems, len(stems))
			return Stats{
				meteorMatches:          float64(matches),
				meteorChunks:           float64(matches - mostLinks(hypothesis, references[i], len(words))),
				meteorHypothesisLength: float64(len(hypothesis.words)),
				meteorReferenceLength:  float64(len(references[i].words)),
			}
		})
	}
}

func (m meteor) prepare(text string, wordIDs, stemIDs func([]string) []int32) stemmed {
	words := m.tokenizer.Words(lower(text))
	stems := make([]string, len(words))
	for i, word := range words {
		stems[i] = m.stem(word)
	}
	return stemmed{wordIDs(words), stemIDs(stems)}
}

// countShared returns how many symbols can be paired off. Equal words have
// equal stems, so for stems that is the matches of both stages together.
func countShared(hypothesis, reference []int32, symbols int) int {
	left := make([]int, symbols)
	for _, symbol := range reference {
		left[symbol]++
	}
	shared := 0
	for _, symbol := range hypothesis {
		if symbol != unseen && left[symbol] > 0 {
			left[symbol]--
			shared++
		}
	}
	return shared
}

func (meteor) score(total Stats) float64 {
	matches := total[meteorMatches]
	if matches == 0 {
		return 0
	}
	mean := matches / (meteorAlpha*total[meteorReferenceLength] + (1-meteorAlpha)*total[meteorHypothesisLength])
	penalty := meteorGamma * math.Pow(total[meteorChunks]/matches, meteorBeta)
	return 100 * mean * (1 - penalty)
}
