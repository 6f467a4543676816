package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/arabic"
	"github.com/wasl-nlp/wasl/internal/clitic"
	"github.com/wasl-nlp/wasl/internal/linear"
	"github.com/wasl-nlp/wasl/internal/morph"
)

// cue is what a token tells its neighbours. It is the same in every spelling.
type cue struct {
	key   uint64
	stem  uint64 // less a leading conjunction and an ending
	shape uint64 // its first and last letter
	kind  uint64 // coarser still
	says  bool   // it is a form of قال
	stops bool   // it ends a sentence or starts a quotation
}

func cueOf(token string) cue {
	key := arabic.Key(token)
	if !arabic.IsWord(token) {
		if first, _ := utf8.DecodeRuneInString(token); unicode.IsDigit(first) {
			key = 1
		} else if unicode.IsLetter(first) {
			key = 2
		}
		return cue{key: key, stem: key, shape: key, kind: key, stops: token == "." || token == ":"}
	}
	word := arabic.Reduce(token)
	if clitic.IsConj(arabic.First(word, 1)) && arabic.Len(word) > 3 {
		word = word[arabic.LetterSize:]
	}
	kind := arabic.Key(arabic.First(word, 1))
	if strings.HasPrefix(word, clitic.Article) {
		kind = 3
	}
	shape := linear.Pair(kind, arabic.Key(arabic.Last(word, 1)))
	return cue{key: key, stem: arabic.Key(morph.LightStem(word)), shape: shape, kind: kind, says: isSaying(word)}
}

// followsSaying reports whether line[i] is the first form of أن or إن after a form of قال.
func followsSaying(line []*Word, i int) bool {
	const reach = 40 // a speaker's titles can be long
	for j := i - 1; j >= max(0, i-reach) && line[i].inna && !line[j].inna && !line[j].stops; j-- {
		if line[j].says {
			return true
		}
	}
	return false
}

// grammarPrior favours إن after قال, as the grammar demands and raw text often forgets.
func grammarPrior(line []*Word, i int, o *option) float32 {
	const sayingBonus = 2.5 // in nats
	if alifs[o.inBase&3] == 'إ' && line[i].bare && followsSaying(line, i) {
		return sayingBonus
	}
	return 0
}

func isSaying(word string) bool {
	switch strings.TrimLeft(word, "وف") {
	case "قال", "قالت", "قالوا", "قالا", "قلت", "قلنا", "قيل", "يقول", "تقول", "اقول", "نقول", "يقولون", "يقال", "قائلا", "قائلة", "القول", "بالقول":
		return true
	}
	return false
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
