// Package lexicon analyses words with a lexicon in the design of Buckwalter's
// Arabic Morphological Analyzer: a word is a prefix, a stem and a suffix whose
// categories are compatible two by two.
package lexicon

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Entry is a line of a dictionary. Arabic in it is in Buckwalter's transliteration.
type Entry struct {
	Form      string // as written, without vowels
	Vocalised string
	Category  string
	Gloss     string
	Tag       string // morphemes and their tags, such as wa/CONJ+Al/DET
	LemmaID   string // of a stem, such as kitAb_1
}

// Pair is two categories that may occur in one word.
type Pair [2]string

// Source is the three dictionaries and the three compatibility tables.
type Source struct {
	Prefixes, Stems, Suffixes            []Entry
	PrefixStem, PrefixSuffix, StemSuffix []Pair
}

// Lexicon is an indexed Source. It is safe for concurrent use.
type Lexicon struct {
	Source
	prefixes, stems, suffixes            map[string][]*Entry
	prefixStem, prefixSuffix, stemSuffix map[Pair]bool
}

// New indexes a source.
func New(s Source) *Lexicon {
	return &Lexicon{
		Source:   s,
		prefixes: index(s.Prefixes), stems: index(s.Stems), suffixes: index(s.Suffixes),
		prefixStem: set(s.PrefixStem), prefixSuffix: set(s.PrefixSuffix), stemSuffix: set(s.StemSuffix),
	}
}

func index(entries []Entry) map[string][]*Entry {
	byForm := make(map[string][]*Entry, len(entries))
	for i := range entries {
		form := reduce(entries[i].Form)
		byForm[form] = append(byForm[form], &entries[i])
	}
	return byForm
}

func set(pairs []Pair) map[Pair]bool {
	members := make(map[Pair]bool, len(pairs))
	for _, pair := range pairs {
		members[pair] = true
	}
	return members
}

// reduce is arabic.Reduce for transliterated text.
func reduce(form string) string {
	return strings.Map(func(r rune) rune {
		switch r {
		case '>', '<', '|', '{':
			return 'A'
		case 'Y':
			return 'y'
		}
		return r
	}, form)
}

// Analyses returns every distinct analysis of a word in Arabic script, whatever
// its diacritics and its spelling of alif and final ya.
func (l *Lexicon) Analyses(word string) []Analysis {
	form := reduce(arabic.ToBuckwalter(arabic.StripMarks(word)))
	const longestAffix, longestStem = 8, 24
	var analyses []Analysis
	for start := range min(len(form), longestAffix+1) {
		prefixes := l.prefixes[form[:start]]
		if prefixes == nil {
			continue
		}
		for end := min(len(form), start+longestStem); end > start && len(form)-end <= longestAffix; end-- {
			if suffixes := l.suffixes[form[end:]]; suffixes != nil {
				analyses = l.appendCompatible(analyses, prefixes, l.stems[form[start:end]], suffixes)
			}
		}
	}
	return analyses
}

func (l *Lexicon) appendCompatible(dst []Analysis, prefixes, stems, suffixes []*Entry) []Analysis {
	for _, stem := range stems {
		for _, prefix := range prefixes {
			if !l.prefixStem[Pair{prefix.Category, stem.Category}] {
				continue
			}
			for _, suffix := range suffixes {
				if l.stemSuffix[Pair{stem.Category, suffix.Category}] &&
					l.prefixSuffix[Pair{prefix.Category, suffix.Category}] {
					dst = appendDistinct(dst, newAnalysis(prefix, stem, suffix))
				}
			}
		}
	}
	return dst
}

// appendDistinct drops the repeats that a stem's variant spellings give.
func appendDistinct(dst []Analysis, a Analysis) []Analysis {
	for _, earlier := range dst {
		if earlier.Tag == a.Tag && earlier.LemmaID == a.LemmaID {
			return dst
		}
	}
	return append(dst, a)
}
