package paradigm

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Induce adds the nouns and adjectives that the lists lack and that a corpus has with the article.
func (l *List) Induce(counts map[string]float64) {
	const leastCount = 3
	listed, nominal, possessable := map[uint64]bool{}, map[uint64]bool{}, map[uint64]bool{}
	noted := 0
	noteNewLexemes := func() {
		for _, x := range l.lexemes[noted:] {
			for _, f := range x.forms {
				key, kind := arabic.Key(f.spelling), f.class.Kind()
				listed[key] = true
				if kind.IsNominal() && kind < Bound {
					nominal[key] = true
					possessable[key] = possessable[key] || kind != Unbound && kind != Nisba
				}
			}
		}
		noted = len(l.lexemes)
	}
	for _, word := range definiteWords(counts, leastCount) {
		noteNewLexemes()
		base := strings.TrimPrefix(word, clitic.Article)
		key, possessed := arabic.Key(base), counts[base+"ها"]+counts[base+"هم"]
		switch {
		case listed[arabic.Key(word)] || possessable[key]:
		case possessed > max(1, counts[word]/30): // ديون is no sound plural, and أراضي no adjective
			l.AddNominal(Nominal{Form: base, Kind: Noun})
		case !nominal[key]:
			l.addUnlisted(base)
		}
	}
}

// definiteWords returns the words that start like a definite noun: the shorter first, since they explain the longer,
// and then the commoner, which are the better spelt.
func definiteWords(counts map[string]float64, leastCount float64) []string {
	words := slices.DeleteFunc(slices.Collect(maps.Keys(counts)), func(word string) bool {
		return counts[word] < leastCount || !strings.HasPrefix(word, clitic.Article) || arabic.Len(word) < 5 ||
			!arabic.IsWord(word) || isMisspelt(word, counts)
	})
	slices.SortFunc(words, func(a, b string) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(counts[b], counts[a]), strings.Compare(a, b))
	})
	return words
}

// isMisspelt reports whether a word is a commoner one with ه for ة.
func isMisspelt(word string, counts map[string]float64) bool {
	stem, ok := strings.CutSuffix(word, "ه")
	return ok && counts[stem+"ة"] > counts[word]/20
}

func (l *List) addUnlisted(base string) {
	switch ending := arabic.Last(base, 2); {
	case ending == "ون", ending == "ين" && arabic.Len(base) > 5:
		l.AddWord(base, Unbound)
	case ending == "ات":
		l.AddWord(base, Noun)
	case strings.HasSuffix(base, "ي"):
		l.AddNominal(Nominal{Form: base, Kind: Nisba})
	default:
		l.AddNominal(Nominal{Form: base, Kind: Noun})
	}
}
