package decoder

import "math/bits"

// A coverage is the set of translated words. The distortion limit keeps all that lie beyond the
// first gap close to it, so one machine word serves a sentence of any length.
type coverage struct {
	beyond uint64 // bit i says that word gap+i is translated
	gap    int32  // the first untranslated word
}

func (c coverage) bitsOf(s span) uint64 { return (1<<uint(s.end-s.start) - 1) << uint(s.start-c.gap) }

func (c coverage) overlaps(s span) bool { return c.beyond&c.bitsOf(s) != 0 }

func (c coverage) with(s span) coverage {
	if s.start > c.gap {
		return coverage{c.beyond | c.bitsOf(s), c.gap}
	}
	beyond := c.beyond >> uint(s.end-s.start)
	closed := trailingOnes(beyond)
	return coverage{beyond >> closed, s.end + int32(closed)}
}

func trailingOnes(x uint64) int { return bits.TrailingZeros64(^x) }

// future returns the score to expect of the untranslated words.
func (c *chart) future(covered coverage) (estimate float64) {
	at := covered.gap
	for rest := covered.beyond; rest != 0; {
		open := bits.TrailingZeros64(rest)
		closed := trailingOnes(rest >> open)
		estimate += c.inside[c.at(at, int32(open))]
		at += int32(open + closed)
		rest >>= open + closed
	}
	return estimate + c.suffix[at]
}
