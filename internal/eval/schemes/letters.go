package schemes

import (
	"hash/crc32"
	"math"
	"unicode"
)

const (
	letterOrder = 4
	// typesSampled is plenty to learn the letters from, and bounds the cost of a large vocabulary.
	typesSampled = 20_000
	// boundary stands before and after a token, which never holds a space.
	boundary = ' '
)

// A letterModel gives every string a probability, by Witten-Bell interpolation of n-grams of letters.
type letterModel map[letterHistory]*followers

// A letterHistory is the letters before some place, the nearest first. A shorter one ends in zeros.
type letterHistory [letterOrder - 1]rune

type followers struct {
	counts map[rune]int
	total  int
}

// newLetterModel counts each type once, since unknown tokens resemble rare ones. It samples the types by a
// hash, so the order of the map does not matter.
func newLetterModel(types map[string]bool) letterModel {
	m, oneIn := letterModel{}, uint32(len(types)/typesSampled+1)
	for token := range types {
		if crc32.ChecksumIEEE([]byte(token))%oneIn == 0 {
			eachLetter(token, m.count)
		}
	}
	return m
}

func (m letterModel) count(history letterHistory, letter rune) {
	for length := range letterOrder {
		shortened := history.shortened(length)
		after := m[shortened]
		if after == nil {
			after = &followers{counts: map[rune]int{}}
			m[shortened] = after
		}
		after.counts[letter]++
		after.total++
	}
}

// logProb returns the log10 probability of a token's letters and of its end.
func (m letterModel) logProb(token string) (sum float64) {
	eachLetter(token, func(history letterHistory, letter rune) {
		p := 1.0 / (unicode.MaxRune + 1)
		for length := range letterOrder {
			if after := m[history.shortened(length)]; after != nil {
				distinct := len(after.counts)
				p = (float64(after.counts[letter]) + float64(distinct)*p) / float64(after.total+distinct)
			}
		}
		sum += math.Log10(p)
	})
	return sum
}

// eachLetter visits a token's letters, and then the boundary.
func eachLetter(token string, visit func(letterHistory, rune)) {
	var history letterHistory
	for i := range history {
		history[i] = boundary
	}
	for _, letter := range token + string(boundary) {
		visit(history, letter)
		copy(history[1:], history[:])
		history[0] = letter
	}
}

func (h letterHistory) shortened(length int) letterHistory {
	clear(h[length:])
	return h
}
