// Package iraqi is the dictionary-checked affix segmenter for Iraqi Arabic of
// Sarikaya and Deng (2007, section 2).
//
// It cuts at most one prefix and one suffix off a word and respells nothing,
// so joining the tokens gives the word back. A cut stands if the stem that it
// leaves has more than two letters, is Arabic to a morphological lexicon, and
// occurs in the corpus as a word of its own.
package iraqi

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

// SchemeName is the name under which users ask for this segmentation.
const SchemeName = "IRAQI"

const shortestStem = 3

// A Segmenter splits words by what it learned from one corpus. It is safe for
// concurrent use, and travels as JSON or gob.
type Segmenter struct {
	prefixes, suffixes []string // longest first, and so ending with ""
	stems, whole       set
}

type set map[string]struct{}

func setOf(words []string) set {
	s := make(set, len(words))
	for _, word := range words {
		s[word] = struct{}{}
	}
	return s
}

func (s set) has(word string) bool {
	_, ok := s[word]
	return ok
}

// New returns the segmenter for a corpus with the given word counts. accepts
// says whether the morphological lexicon knows a stem.
func New(config Config, wordCounts map[string]int64, accepts func(stem string) bool) (*Segmenter, error) {
	if err := config.Validate(); err != nil {
		return nil, err
	}
	var words int64
	for _, count := range wordCounts {
		words += count
	}
	config = config.withDefaults(words)
	s := &Segmenter{prefixes: longestFirst(config.Prefixes), suffixes: longestFirst(config.Suffixes), stems: set{}}
	for word := range wordCounts {
		if utf8.RuneCountInString(word) >= shortestStem && accepts(word) {
			s.stems[word] = struct{}{}
		}
	}
	s.whole = setOf(s.mostFrequentDecomposable(wordCounts, *config.KeepWhole))
	return s, nil
}

func longestFirst(affixes []string) []string {
	sorted := append([]string{""}, affixes...)
	slices.SortFunc(sorted, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	return slices.Compact(sorted)
}

func (s *Segmenter) mostFrequentDecomposable(wordCounts map[string]int64, n int) []string {
	var words []string
	for word := range wordCounts {
		if _, stem, _ := s.Split(word); stem != word {
			words = append(words, word)
		}
	}
	slices.SortFunc(words, func(a, b string) int {
		return cmp.Or(cmp.Compare(wordCounts[b], wordCounts[a]), strings.Compare(a, b))
	})
	return words[:min(n, len(words))]
}

// Split cuts off the longest prefix, and with it the longest suffix, that leave
// an acceptable stem. Either may be empty.
func (s *Segmenter) Split(word string) (prefix, stem, suffix string) {
	if s.whole.has(word) {
		return "", word, ""
	}
	for _, prefix := range s.prefixes {
		rest, ok := strings.CutPrefix(word, prefix)
		if !ok {
			continue
		}
		for _, suffix := range s.suffixes {
			if stem, ok := strings.CutSuffix(rest, suffix); ok && s.stems.has(stem) {
				return prefix, stem, suffix
			}
		}
	}
	return "", word, ""
}

// AppendTokens appends a word as the tokens "prefix+", "stem" and "+suffix".
func (s *Segmenter) AppendTokens(dst []string, word string) []string {
	prefix, stem, suffix := s.Split(word)
	if prefix != "" {
		dst = append(dst, prefix+"+")
	}
	dst = append(dst, stem)
	if suffix != "" {
		dst = append(dst, "+"+suffix)
	}
	return dst
}

type stored struct {
	Prefixes []string `json:"prefixes"`
	Suffixes []string `json:"suffixes"`
	Stems    []string `json:"stems"`
	Whole    []string `json:"whole"`
}

// MarshalJSON gives equal bytes for equal segmenters.
func (s *Segmenter) MarshalJSON() ([]byte, error) {
	return json.Marshal(stored{
		s.prefixes, s.suffixes, slices.Sorted(maps.Keys(s.stems)), slices.Sorted(maps.Keys(s.whole)),
	})
}

// UnmarshalJSON undoes MarshalJSON.
func (s *Segmenter) UnmarshalJSON(data []byte) error {
	var from stored
	if err := json.Unmarshal(data, &from); err != nil {
		return err
	}
	if from.Prefixes == nil && from.Suffixes == nil {
		return errors.New("it lists no affixes")
	}
	*s = Segmenter{longestFirst(from.Prefixes), longestFirst(from.Suffixes), setOf(from.Stems), setOf(from.Whole)}
	delete(s.stems, "") // it would make an empty token
	return nil
}

// GobEncode is MarshalJSON.
func (s *Segmenter) GobEncode() ([]byte, error) { return s.MarshalJSON() }

// GobDecode is UnmarshalJSON.
func (s *Segmenter) GobDecode(data []byte) error { return s.UnmarshalJSON(data) }
