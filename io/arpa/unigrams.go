package arpa

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// cmuUnknown is how CMU's tools spell <unk>.
const cmuUnknown = "<UNK>"

var reserved = []string{ngram.UnknownWord, ngram.BeginWord, ngram.EndWord}

// plausible tells a word's own line from a copy of that of <s>, which is never predicted.
func (u entry) plausible() bool { return u.logProb < 0 && u.logProb > ngram.Impossible }

// Split at blanks, such a line would make a word of its back-off.
var blankWord = regexp.MustCompile(`^\S+\t *\t-?[0-9.]+(e-?[0-9]+)?$`)

func (p *parser) readUnigrams() (words map[string]entry, found int64, err error) {
	words = map[string]entry{}
	lines := newEntryParser(1)
	add := func(line string, number int64) error {
		fields, err := lines.parse(line)
		if err != nil {
			return err
		}
		if len(lines.fields) == 2 && blankWord.MatchString(line) {
			return errors.New("the word is empty or a space, which ARPA cannot hold: spell it otherwise, " +
				"such as <space>")
		}
		found++
		return p.addUnigram(words, strings.Clone(fields[0]), entry{lines.gram.LogProb, lines.gram.Backoff, number})
	}
	for b := range p.blocks() {
		if err := b.each(add); err != nil {
			return nil, 0, err
		}
	}
	p.clamped += lines.clamped
	return words, found, nil
}

func (p *parser) addUnigram(words map[string]entry, word string, u entry) error {
	if word == cmuUnknown {
		word = ngram.UnknownWord
	}
	earlier, repeated := words[word]
	switch {
	case !repeated:
	case slices.Contains(reserved, word):
		// A common recipe for speech recognition adds a </s> by copying the line of <s>.
		lines := fmt.Sprintf("lines %d and %d", earlier.line, u.line)
		if earlier.plausible() || !u.plausible() {
			u = earlier
		}
		p.warnf("%s is listed twice, on %s; line %d is used", word, lines, u.line)
	case earlier.logProb == u.logProb && earlier.backoff == u.backoff:
		p.repeats++
	default:
		return &ngram.ConflictError{Line: u.line, Earlier: earlier.line}
	}
	words[word] = u
	return nil
}

// startModel numbers the words and gives their unigrams to a new assembler.
func (p *parser) startModel(order int, unigrams map[string]entry) (err error) {
	if _, ok := unigrams[ngram.UnknownWord]; !ok {
		unigrams[ngram.UnknownWord] = entry{logProb: ngram.MissingUnknown}
	}
	for _, word := range reserved {
		if _, ok := unigrams[word]; !ok {
			return fmt.Errorf("the model has no unigram for %q", word)
		}
	}
	words := slices.Sorted(maps.Keys(unigrams))
	words = slices.Concat(reserved, slices.DeleteFunc(words, func(w string) bool {
		return slices.Contains(reserved, w)
	}))
	if p.assembler, err = ngram.NewAssembler(order, words, p.space, p.memory); err != nil {
		return err
	}
	out := p.assembler.NewWriter(1)
	defer out.Close()
	undecodable := 0
	for id, word := range words {
		u := unigrams[word]
		out.Add(&ngram.Gram{Words: []uint32{uint32(id)}, LogProb: u.logProb, Backoff: u.backoff}, u.line)
		if !utf8.ValidString(word) {
			undecodable++
		}
	}
	if undecodable > len(words)/10 {
		p.warnf("%d of its %d words are not in UTF-8, so no text will match them: convert the file with iconv",
			undecodable, len(words))
	}
	return nil
}
