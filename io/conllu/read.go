package conllu

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/corpus"
)

// The columns that Wasl uses.
const (
	idColumn    = 0
	formColumn  = 1
	lemmaColumn = 2
	posColumn   = 3
	featsColumn = 5
	miscColumn  = 9
	columns     = 10
)

// Read reads a treebank. The clitics of a word may lie under a multiword line,
// as in PADT, or be joined by SpaceAfter=No, as in PUD.
func Read(ctx context.Context, path string) (treebank.Treebank, error) {
	lines, err := corpus.ReadLines(ctx, path, corpus.Options{Verbatim: true, Format: corpus.Text, Encoding: "utf-8"})
	if err != nil {
		return nil, err
	}
	return parse(path, lines)
}

func parse(path string, lines []string) (treebank.Treebank, error) {
	var p parser
	for i, line := range append(lines, "") {
		if err := p.take(line); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, min(i+1, len(lines)), err)
		}
	}
	if len(p.bank) == 0 {
		return nil, fmt.Errorf("%s has no sentence: a treebank must be in CoNLL-U format", path)
	}
	return p.bank, nil
}

type parser struct {
	bank     treebank.Treebank
	sentence treebank.Sentence
	id       int  // of the last word
	rangeEnd int  // the last id under the current multiword line
	glued    bool // the last token had no space after it
}

func (p *parser) take(line string) error {
	switch {
	case strings.HasPrefix(line, "#"):
		return nil
	case strings.TrimSpace(line) == "":
		return p.endSentence()
	}
	row := strings.Split(line, "\t")
	if len(row) != columns {
		return fmt.Errorf("%d tab-separated columns, but CoNLL-U has %d", len(row), columns)
	}
	if strings.Contains(row[idColumn], ".") {
		return nil // an empty node is not in the text
	}
	first, last, isRange := strings.Cut(row[idColumn], "-")
	if first != strconv.Itoa(p.id+1) {
		return fmt.Errorf("id %q where word %d should be: a line is missing, or the blank line between two sentences",
			row[idColumn], p.id+1)
	}
	if isRange {
		return p.takeRange(row, last)
	}
	return p.takeWord(row)
}

func (p *parser) takeRange(row []string, last string) error {
	end, err := strconv.Atoi(last)
	if err != nil || end <= p.id || p.id < p.rangeEnd {
		return fmt.Errorf("%q is not a range of the words that follow", row[idColumn])
	}
	p.rangeEnd = end
	p.startToken(row)
	return nil
}

func (p *parser) takeWord(row []string) error {
	pos, ok := scheme.ParsePOS(row[posColumn])
	if !ok {
		return fmt.Errorf("%q in the fourth column is not a universal part of speech, such as NOUN or VERB",
			row[posColumn])
	}
	p.id++
	if p.id > p.rangeEnd {
		p.startToken(row)
	}
	segment := treebank.Segment{Form: plain(row[formColumn]), POS: pos}
	if lemma := row[lemmaColumn]; lemma != "_" {
		segment.Lemma = strings.ReplaceAll(plain(lemma), "ٱ", "ا")
	}
	segment.Gender, segment.Number = parseFeatures(row[featsColumn])
	token := &p.sentence[len(p.sentence)-1]
	token.Segments = append(token.Segments, segment)
	return nil
}

// startToken starts a token, or goes on with the last one if no space parts two runs of letters.
func (p *parser) startToken(row []string) {
	form, last := plain(row[formColumn]), len(p.sentence)-1
	if p.glued && arabic.IsWord(form) && arabic.IsWord(p.sentence[last].Surface) {
		p.sentence[last].Surface += form
	} else {
		p.sentence = append(p.sentence, treebank.Token{Surface: form})
	}
	p.glued = slices.Contains(strings.Split(row[miscColumn], "|"), noSpaceAfter)
}

func (p *parser) endSentence() error {
	if p.id < p.rangeEnd {
		return fmt.Errorf("the sentence ends at word %d, inside a multiword token that runs to %d", p.id, p.rangeEnd)
	}
	// Converters leave a form empty where the source had only an invisible character.
	p.sentence = slices.DeleteFunc(p.sentence, func(t treebank.Token) bool { return t.Surface == "" })
	if len(p.sentence) > 0 {
		p.bank = append(p.bank, p.sentence)
	}
	*p = parser{bank: p.bank}
	return nil
}

// plain normalises a form as text is normalised before it is analysed.
func plain(form string) string { return cmp.Or(arabic.StripMarks(clean.String(form)), form) }

func parseFeatures(feats string) (gender scheme.Gender, number scheme.Number) {
	for feature := range strings.SplitSeq(feats, "|") {
		switch feature {
		case "Gender=Masc":
			gender = scheme.Masculine
		case "Gender=Fem":
			gender = scheme.Feminine
		case "Number=Sing":
			number = scheme.Singular
		case "Number=Dual":
			number = scheme.Dual
		case "Number=Plur":
			number = scheme.Plural
		}
	}
	return gender, number
}
