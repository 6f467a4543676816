package arpa

import (
	"fmt"
	"math"
	"strconv"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// IRSTLM's rounding can leave a log probability a little above zero.
const largestRoundingError = 0.1

// An entryParser parses the lines of one order.
type entryParser struct {
	gram    ngram.Gram
	fields  []string
	clamped int64
}

func newEntryParser(order int) entryParser {
	return entryParser{gram: ngram.Gram{Words: make([]uint32, order)}}
}

// parse sets the weights of the n-gram and returns its words.
func (e *entryParser) parse(line string) (words []string, err error) {
	g, order := &e.gram, len(e.gram.Words)
	e.fields = appendFields(e.fields[:0], line)
	if len(e.fields) != order+1 && len(e.fields) != order+2 {
		return nil, fmt.Errorf("%d fields where a %d-gram has a log probability, its words and perhaps a back-off",
			len(e.fields), order)
	}
	if g.LogProb, err = parseWeight(e.fields[0]); err != nil {
		return nil, err
	}
	if g.LogProb > 0 && g.LogProb < largestRoundingError {
		g.LogProb = 0
		e.clamped++
	}
	g.Backoff = 0
	if len(e.fields) == order+2 {
		if g.Backoff, err = parseWeight(e.fields[order+1]); err != nil {
			return nil, err
		}
	}
	return e.fields[1 : order+1], g.Validate()
}

// isSeparator is true of spaces and tabs only, since words may hold any other byte.
func isSeparator(c byte) bool { return c <= ' ' && (c == ' ' || c == '\t') }

// appendFields splits a line that does not end in a separator.
func appendFields(fields []string, line string) []string {
	start := 0
	for i := range len(line) {
		if isSeparator(line[i]) {
			if i > start {
				fields = append(fields, line[start:i])
			}
			start = i + 1
		}
	}
	return append(fields, line[start:])
}

func parseWeight(field string) (float32, error) {
	if weight, ok := parseShortDecimal(field); ok {
		return weight, nil
	}
	weight, err := strconv.ParseFloat(field, 32)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a log10 weight", field)
	}
	if math.IsInf(weight, -1) {
		return ngram.Impossible, nil
	}
	return float32(weight), nil
}

// With up to twelve decimals, rounding to float64 and then to float32 equals rounding once.
var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12}

// parseShortDecimal reads the usual form of a weight, such as -1.234567, several times as fast as strconv.
func parseShortDecimal(field string) (float32, bool) {
	if len(field) < len("-0.0") || len(field)-len("-0.") >= len(powersOfTen) || field[0] != '-' || field[2] != '.' {
		return 0, false
	}
	digits := int64(field[1] - '0')
	if digits > 9 {
		return 0, false
	}
	for _, c := range []byte(field[3:]) {
		if c-'0' > 9 {
			return 0, false
		}
		digits = 10*digits + int64(c-'0')
	}
	return -float32(float64(digits) / powersOfTen[len(field)-len("-0.")]), true
}
