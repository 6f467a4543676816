package wordstats

import (
	"iter"
	"slices"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Corpus is raw text held as word ids, four bytes a token. The zero value is empty.
type Corpus struct {
	Types  []string // by id, without diacritics, in order of first occurrence
	Counts []int64  // by id

	ids    map[string]uint32
	tokens []uint32
	ends   []int
	dated  int // how many of the last lines are dated
}

// Add adds a line of text.
func (c *Corpus) Add(line []byte) {
	for token, rest := arabic.NextToken(line); len(token) > 0; token, rest = arabic.NextToken(rest) {
		id, seen := c.ids[string(token)]
		if !seen {
			id = c.intern(string(token))
		}
		c.Counts[id]++
		c.tokens = append(c.tokens, id)
	}
	c.ends = append(c.ends, len(c.tokens))
}

// AddDated adds a line of older prose. Such lines come after all the others.
func (c *Corpus) AddDated(line []byte) {
	c.Add(line)
	c.dated++
}

// DatedLines yields the ids of each line, and whether it is dated.
func (c *Corpus) DatedLines() iter.Seq2[[]uint32, bool] {
	return func(yield func([]uint32, bool) bool) {
		number := 0
		for line := range c.Lines() {
			number++
			if !yield(line, number > len(c.ends)-c.dated) {
				return
			}
		}
	}
}

func (c *Corpus) intern(token string) uint32 {
	if c.ids == nil {
		c.ids = map[string]uint32{}
	}
	plain := arabic.StripMarks(token)
	id, seen := c.ids[plain]
	if !seen {
		id = uint32(len(c.Types))
		c.Types, c.Counts = append(c.Types, plain), append(c.Counts, 0)
	}
	c.ids[token], c.ids[plain] = id, id
	return id
}

// Lines yields the ids of each line.
func (c *Corpus) Lines() iter.Seq[[]uint32] { return c.Sample(0, 1) }

// Sample yields the kth of n parts of the lines. Parts take turns at runs of
// lines, so that two of them seldom share a document.
func (c *Corpus) Sample(k, n int) iter.Seq[[]uint32] {
	const run = 64
	return func(yield func([]uint32) bool) {
		start := 0
		for i, end := range c.ends {
			if i/run%n == k && !yield(c.tokens[start:end]) {
				return
			}
			start = end
		}
	}
}

// Part returns Sample(k, n) as a corpus. It must not be added to.
func (c *Corpus) Part(k, n int) *Corpus {
	part := &Corpus{Types: c.Types, Counts: make([]int64, len(c.Types))}
	for line := range c.Sample(k, n) {
		for _, id := range line {
			part.Counts[id]++
		}
		part.tokens = append(part.tokens, line...)
		part.ends = append(part.ends, len(part.tokens))
	}
	return part
}

// HasArabic reports whether the corpus holds an Arabic word.
func (c *Corpus) HasArabic() bool { return slices.ContainsFunc(c.Types, arabic.IsWord) }
