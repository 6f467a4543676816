package parsetree

import (
	"fmt"
	"strings"
)

const sentenceLabel = "!S!"

// Append appends the tree in bracket notation, on one line.
func (t Tree) Append(dst []byte) []byte {
	dst = append(dst, "["+sentenceLabel...)
	for i := range t {
		dst = t[i].append(dst)
	}
	return appendClosing(dst, sentenceLabel)
}

func (w *Word) append(dst []byte) []byte {
	tagged := w.Attributes != ""
	bracketed := !tagged || len(w.Morphemes) > 1 || w.Morphemes[0].Text != w.Surface
	if tagged {
		dst = append(append(dst, " ["...), w.Attributes...)
	}
	if bracketed {
		dst = append(append(dst, " ["...), w.Surface...)
	}
	for _, m := range w.Morphemes {
		dst = append(append(append(append(dst, ' '), m.Text...), '='), m.Role...)
	}
	if bracketed {
		dst = appendClosing(dst, w.Surface)
	}
	if tagged {
		dst = appendClosing(dst, w.Attributes)
	}
	return dst
}

func appendClosing(dst []byte, label string) []byte {
	return append(append(append(dst, ' '), label...), ']')
}

// Parse reads one line of bracket notation.
func Parse(line string) (Tree, error) {
	p := parser{tokens: strings.Fields(line)}
	if err := p.expect("[" + sentenceLabel); err != nil {
		return nil, err
	}
	var tree Tree
	for label, ok := p.opening(); ok; label, ok = p.opening() {
		word, err := p.word(label)
		if err != nil {
			return nil, err
		}
		tree = append(tree, word)
	}
	if err := p.expect(sentenceLabel + "]"); err != nil {
		return nil, err
	}
	if p.peek() != "" {
		return nil, p.unexpected("the end of the line")
	}
	return tree, nil
}

type parser struct {
	tokens []string
	at     int
}

func (p *parser) peek() string {
	if p.at == len(p.tokens) {
		return ""
	}
	return p.tokens[p.at]
}

func (p *parser) expect(token string) error {
	if p.peek() != token {
		return p.unexpected(token)
	}
	p.at++
	return nil
}

func (p *parser) unexpected(want string) error {
	if p.peek() == "" {
		return fmt.Errorf("the tree ends where %s should come", want)
	}
	return fmt.Errorf("token %d of the tree is %.40q where %s should come", p.at+1, p.peek(), want)
}

// opening takes an opening bracket. A morpheme may begin with [ too.
func (p *parser) opening() (label string, ok bool) {
	label, ok = strings.CutPrefix(p.peek(), "[")
	if _, isMorpheme := parseMorpheme(p.peek()); !ok || isMorpheme || label == "" {
		return "", false
	}
	p.at++
	return label, true
}

// word reads what follows the bracket that opens a word or its attributes.
func (p *parser) word(label string) (Word, error) {
	if !attributesPattern().MatchString(label) {
		return p.bracketedWord(label)
	}
	word, err := p.taggedWord()
	if err != nil {
		return word, err
	}
	word.Attributes = label
	return word, p.expect(label + "]")
}

func (p *parser) taggedWord() (Word, error) {
	if surface, ok := p.opening(); ok {
		return p.bracketedWord(surface)
	}
	m, ok := parseMorpheme(p.peek())
	if !ok {
		return Word{}, p.unexpected("a word or a morpheme")
	}
	p.at++
	return Word{Surface: m.Text, Morphemes: []Morpheme{m}}, nil
}

func (p *parser) bracketedWord(surface string) (Word, error) {
	word := Word{Surface: surface}
	for m, ok := parseMorpheme(p.peek()); ok; m, ok = parseMorpheme(p.peek()) {
		word.Morphemes = append(word.Morphemes, m)
		p.at++
	}
	if len(word.Morphemes) == 0 {
		return word, p.unexpected("a morpheme that ends in =prefix, =stem or =suffix")
	}
	return word, p.expect(surface + "]")
}

func parseMorpheme(token string) (Morpheme, bool) {
	cut := strings.LastIndexByte(token, '=')
	role := Role(token[cut+1:])
	if cut < 1 || role != Prefix && role != Stem && role != Suffix {
		return Morpheme{}, false
	}
	return Morpheme{Text: token[:cut], Role: role}, true
}
