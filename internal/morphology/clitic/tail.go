package clitic

import (
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// IsSecondObject reports whether a tail is a pronoun, like the last of أعطيتكه.
func IsSecondObject(tail string) bool { return strings.HasPrefix(tail, "+ه") }

// bridge returns the waw that كم takes before a second object: أعطيتكموه.
func bridge(pronoun, tail string) string {
	if pronoun == "كم" && IsSecondObject(tail) {
		return "و"
	}
	return ""
}

// tailLen returns the bytes of a word that spell a tail.
func tailLen(pronoun, tail string) int {
	if tail == "" {
		return 0
	}
	return len(bridge(pronoun, tail)) + len(tail) - strings.Count(tail, "+")
}

// cutTail returns a host without the letters of a tail.
func cutTail(host, tail string) (string, bool) {
	for i := len(tail) - 1; i >= 0; i-- {
		if tail[i] == '+' {
			continue
		}
		if host == "" || host[len(host)-1] != tail[i] {
			return "", false
		}
		host = host[:len(host)-1]
	}
	return host, len(host) >= minBase
}

// appendTailed appends the readings of r.Host that end in a tail.
func (g *Grammar) appendTailed(dst []Reading, r Reading) []Reading {
	for _, tail := range g.Tails {
		rest, ok := cutTail(r.Host, tail)
		if !ok {
			continue
		}
		r.Tail = tail
		if IsSecondObject(tail) {
			dst = appendFirstObjects(dst, r, rest)
			continue
		}
		first := len(dst)
		dst = g.appendPossessed(appendRestored(dst, r, rest), r, rest)
		dst = dst[:first+len(slices.DeleteFunc(dst[first:], joinsOtherwise))]
	}
	return dst
}

// appendFirstObjects appends the readings whose pronoun can come before a second object.
func appendFirstObjects(dst []Reading, r Reading, rest string) []Reading {
	for _, pronoun := range [...]string{"ني", "نا", "ك", "كم"} {
		spelt, bridged := strings.CutSuffix(rest, bridge(pronoun, r.Tail))
		if bound, ok := strings.CutSuffix(spelt, pronoun); ok && bridged && len(bound) >= minBase {
			r.Pronoun = pronoun
			dst = appendRestored(dst, r, bound)
		}
	}
	return dst
}

// joinsOtherwise reports whether the spelling rules would change a base that the word has unchanged.
func joinsOtherwise(r Reading) bool {
	return r.Rule == NoRule && (strings.HasSuffix(r.Base, "وا") || arabic.Last(r.Base, 1) == "ء")
}
