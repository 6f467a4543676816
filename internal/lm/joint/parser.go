package joint

import (
	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/internal/text/clean"
)

// A Segmentation says how words become morphemes.
type Segmentation struct {
	Norm   arabic.Norm   `json:"norm"`
	Scheme scheme.Scheme `json:"scheme"`
	// Affixes is the segmenter of a scheme that needs one.
	Affixes *iraqi.Segmenter `json:"affixes,omitempty"`
}

// A Parser makes parse trees of plain Arabic. It is safe for concurrent use.
type Parser struct {
	segmentation Segmentation
	analyser     *analyser.Analyser
	form         Form
}

// NewParser returns a parser of trees for a model of the given form. For the
// Backward form each word is tagged alone, since a tag found in context would
// tell something of the words that follow.
func NewParser(model *analyser.Model, segmentation Segmentation, form Form) *Parser {
	return &Parser{segmentation, analyser.New(model, analyser.Options{Norm: segmentation.Norm, Tags: true}), form}
}

// Norm returns the normalisation of the trees' text.
func (p *Parser) Norm() arabic.Norm { return p.segmentation.Norm }

// Parse returns the tree of a line of clean text.
func (p *Parser) Parse(line []byte) parsetree.Tree {
	words := p.analyser.Analyse(nil, line)
	tree := make(parsetree.Tree, len(words))
	var alone []*scheme.Word
	for i, word := range words {
		tagged := word
		if p.form != Parent {
			alone = p.analyser.Analyse(alone[:0], []byte(word.Surface))
			tagged = append(alone, word)[0]
		}
		tree[i] = parsetree.Word{Surface: word.Surface, Attributes: attributes(tagged), Morphemes: p.morphemes(word)}
	}
	return tree
}

var roles = [...]parsetree.Role{
	scheme.Plain: parsetree.Stem, scheme.Proclitic: parsetree.Prefix, scheme.Enclitic: parsetree.Suffix,
}

func (p *Parser) morphemes(word *scheme.Word) []parsetree.Morpheme {
	var tokens []string
	if affixes := p.segmentation.Affixes; affixes != nil {
		tokens = affixes.AppendTokens(nil, word.Surface)
	} else {
		tokens = p.segmentation.Scheme.AppendTokens(nil, word)
	}
	morphemes := make([]parsetree.Morpheme, len(tokens))
	for i, token := range tokens {
		kind, text := p.segmentation.Scheme.Classify(token)
		morphemes[i] = parsetree.Morpheme{Text: text, Role: roles[kind]}
	}
	return morphemes
}

// attributes spells type, gender and number as the paper does. Adjectives count
// as nouns, as in Arabic grammar.
func attributes(word *scheme.Word) string {
	kind := "O"
	switch word.POS {
	case scheme.Noun, scheme.ProperNoun, scheme.Adjective:
		kind = "N"
	case scheme.Verb, scheme.Auxiliary:
		kind = "V"
	}
	genders := [...]string{scheme.Masculine: "M", scheme.Feminine: "F"}
	numbers := [...]string{scheme.Singular: "S", scheme.Dual: "D", scheme.Plural: "P"}
	return kind + genders[word.Gender] + numbers[word.Number]
}

// A Scorer scores plain Arabic with a model and the parser that its trees came
// from. It is safe for concurrent use.
type Scorer struct {
	*Model
	*Parser
}

// LogProb returns the log10 score of a sentence and its end.
func (s *Scorer) LogProb(line []byte) float64 {
	var cleaner clean.Cleaner
	line, _ = cleaner.Line(line)
	return ngram.Sum(s.AppendScores(nil, s.Parse(line))).LogProb
}
