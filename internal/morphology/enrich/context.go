package enrich

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// cue is what a token tells its neighbours. It is the same in every spelling.
type cue struct {
	key    uint64
	stem   uint64 // less a leading conjunction and an ending
	shape  uint64 // its first and last letter
	kind   uint64 // coarser still
	role   role
	inna   bool // it is a form of أن or إن
	letter bool // it may be the name of a Latin letter
}

func cueOf(token string) cue {
	key := arabic.Key(token)
	if !arabic.IsWord(token) {
		if first, _ := utf8.DecodeRuneInString(token); unicode.IsDigit(first) {
			key = 1
		} else if unicode.IsLetter(first) {
			key = 2
		}
		return cue{key: key, stem: key, shape: key, kind: key, role: roles[token]}
	}
	reduced := arabic.Reduce(token)
	word := reduced
	if clitic.IsConj(arabic.First(word, 1)) && arabic.Len(word) > 3 {
		word = word[arabic.LetterSize:]
	}
	kind := arabic.Key(arabic.First(word, 1))
	if strings.HasPrefix(word, clitic.Article) {
		kind = 3
	}
	shape := linear.Pair(kind, arabic.Key(arabic.Last(word, 1)))
	return cue{
		key: key, stem: arabic.Key(inflect.LightStem(word)), shape: shape, kind: kind,
		role: roleOf(reduced, word), inna: IsInna(reduced), letter: mayBeLetterName(reduced),
	}
}

// AppendHeeded appends the places of the other words that the spelling of words[i] can depend on.
func AppendHeeded(dst []int, words []string, i int) []int {
	const window = 2
	from := max(0, i-window)
	if IsInna(words[i]) {
		for from > max(0, i-sayingReach) && !IsInna(words[from]) {
			from--
		}
	}
	if from > 0 {
		dst = append(dst, 0)
	}
	for j := from; j < min(len(words), i+window+1); j++ {
		if j != i {
			dst = append(dst, j)
		}
	}
	return dst
}

func contextFeatures(set *linear.Set, line []*Word, i int, o *option) {
	at := func(j int) *cue {
		if j < 0 || j >= len(line) {
			return &cue{}
		}
		return &line[j].cue
	}
	w, previous, next := line[i], at(i-1), at(i+1)

	set.Reset(linear.Pair(w.key, uint64(o.variant)))
	set.Add(0, 0)
	set.Add(0, previous.key)
	set.Add(0, next.key)
	set.Add(0, previous.shape)
	set.Add(0, next.shape)
	set.Add(previous.kind, next.kind)
	set.Add(at(i-2).key, previous.key)
	set.Add(next.key, at(i+2).kind)

	set.Group(linear.Pair(w.base, uint64(o.inBase)+1<<16))
	set.Add(0, previous.stem)
	set.Add(0, next.stem)
	set.Add(0, previous.kind)
	set.Add(0, next.kind)
	set.Add(0, at(i-2).stem)
	set.Add(0, at(i+2).stem)
	set.Add(0, at(0).stem)

	set.Add(linear.Bit(followsSaying(line, i)), linear.Bit(w.bare))
}
