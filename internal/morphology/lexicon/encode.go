package lexicon

import (
	"errors"
	"strings"
)

// Encode writes the source as six blocks of tab-separated lines, each block
// ended by a form feed. No field may hold one of those separators.
func (s *Source) Encode() []byte {
	var out []byte
	for _, entries := range [...][]Entry{s.Prefixes, s.Stems, s.Suffixes} {
		for _, e := range entries {
			out = append(out,
				strings.Join([]string{e.Form, e.Vocalised, e.Category, e.Gloss, e.Tag, e.LemmaID}, "\t")+"\n"...)
		}
		out = append(out, '\f')
	}
	for _, pairs := range [...][]Pair{s.PrefixStem, s.PrefixSuffix, s.StemSuffix} {
		for _, pair := range pairs {
			out = append(out, pair[0]+"\t"+pair[1]+"\n"...)
		}
		out = append(out, '\f')
	}
	return out
}

// Decode is the inverse of Source.Encode.
func Decode(data []byte) (*Lexicon, error) {
	var s Source
	blocks := strings.Split(string(data), "\f")
	if len(blocks) != 7 {
		return nil, errors.New("the lexicon does not have six parts")
	}
	for i, entries := range [...]*[]Entry{&s.Prefixes, &s.Stems, &s.Suffixes} {
		*entries = make([]Entry, 0, strings.Count(blocks[i], "\n"))
		for line := range strings.Lines(blocks[i]) {
			var e Entry
			cutFields(line, &e.Form, &e.Vocalised, &e.Category, &e.Gloss, &e.Tag, &e.LemmaID)
			*entries = append(*entries, e)
		}
	}
	for i, pairs := range [...]*[]Pair{&s.PrefixStem, &s.PrefixSuffix, &s.StemSuffix} {
		for line := range strings.Lines(blocks[3+i]) {
			var pair Pair
			cutFields(line, &pair[0], &pair[1])
			*pairs = append(*pairs, pair)
		}
	}
	return New(s), nil
}

func cutFields(line string, fields ...*string) {
	line = strings.TrimSuffix(line, "\n")
	for _, field := range fields {
		*field, line, _ = strings.Cut(line, "\t")
	}
}
