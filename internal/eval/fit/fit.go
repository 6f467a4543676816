// Package fit finds the ordinary mistakes that make a text's perplexity
// meaningless: text that was not prepared as the model's was.
package fit

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A Check watches the sentences that a model scores. It is for one goroutine.
type Check struct {
	model *ngram.Model

	lines, tokens, oovs             int64
	blankLines, markedLines         int64
	unknownFirst, innerMarks, blank int64
	fullMatches                     int64 // tokens whose n-gram was as long as it could be
	blankExample                    string

	// sample counts the tokens of the first lines, and of a line now and then.
	sample map[string]int64
}

const (
	firstTokens  = 20_000
	sampledLines = 256 // one in so many
	mostTypes    = 100_000
)

// NewCheck starts a check of text against a model.
func NewCheck(model *ngram.Model) *Check { return &Check{model: model, sample: map[string]int64{}} }

// Add takes a sentence as the model scored it.
func (c *Check) Add(s ngram.Sentence) {
	if (c.tokens < firstTokens || c.lines%sampledLines == 0) && len(c.sample) < mostTypes {
		for _, token := range s.Tokens[:min(len(s.Tokens), firstTokens)] {
			c.sample[strings.Clone(token)]++
		}
	}
	c.lines++
	c.tokens += int64(len(s.Tokens))
	if s.Marked {
		c.markedLines++
	}
	if len(s.Tokens) == 0 {
		c.blankLines++
	} else if s.Scores[0].OOV {
		c.unknownFirst++
	}
	order := c.model.Order()
	for i, token := range s.Tokens {
		if s.Scores[i].Matched >= min(i+2, order) {
			c.fullMatches++
		}
		if s.Scores[i].OOV {
			c.addUnknown(token)
		} else if token == ngram.BeginWord || token == ngram.EndWord {
			c.innerMarks++
		}
	}
}

func (c *Check) addUnknown(token string) {
	c.oovs++
	if strings.EqualFold(token, ngram.BeginWord) || strings.EqualFold(token, ngram.EndWord) ||
		strings.HasPrefix(token, ngram.BeginWord) || strings.HasSuffix(token, ngram.EndWord) {
		c.innerMarks++
	}
	if strings.ContainsFunc(token, looksBlank) && c.knownButForBlanks(token) {
		c.blank++
		c.blankExample = cmp.Or(c.blankExample, strings.Clone(token))
	}
}

// looksBlank is true of what a reader takes for a space or does not see.
func looksBlank(r rune) bool {
	if r > ' ' && r < unicode.MaxASCII || arabic.IsLetter(r) {
		return false
	}
	const brailleBlank, hangulFiller = '\u2800', '\u3164'
	return unicode.In(r, unicode.White_Space, unicode.Cf, unicode.Cc) || r == brailleBlank || r == hangulFiller
}

func (c *Check) knownButForBlanks(token string) bool {
	pieces := strings.FieldsFunc(token, looksBlank)
	return c.knows(pieces...) || c.knows(strings.Join(pieces, ""))
}

func (c *Check) knows(words ...string) bool {
	for _, word := range words {
		if c.model.Index(word) == ngram.Unknown {
			return false
		}
	}
	return true
}

// Merge adds what another check of the same model has seen.
func (c *Check) Merge(other *Check) {
	c.lines += other.lines
	c.tokens += other.tokens
	c.oovs += other.oovs
	c.blankLines += other.blankLines
	c.markedLines += other.markedLines
	c.unknownFirst += other.unknownFirst
	c.innerMarks += other.innerMarks
	c.blank += other.blank
	c.fullMatches += other.fullMatches
	c.blankExample = cmp.Or(c.blankExample, other.blankExample)
	for token, count := range other.sample {
		c.sample[token] += count
	}
}

// Warnings returns a message for each mistake, with its remedy.
func (c *Check) Warnings() (warnings []string) {
	warnIf := func(condition bool, format string, args ...any) {
		if condition {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	sentences := c.lines - c.blankLines
	warnIf(c.tokens == 0, "there is no text to score")
	warnIf(c.markedLines > 0,
		"%d of %d lines have their own <s> or </s>; those were taken as the sentence's marks, and not as words",
		c.markedLines, c.lines)
	warnIf(c.innerMarks > 0,
		"%d tokens look like <s> or </s> but were scored as words, which makes the perplexity meaningless: "+
			"put one sentence on each line, without marks", c.innerMarks)
	warnIf(c.blank > 0,
		"%d tokens are unknown only because they hold a character that looks blank, as in %s: "+
			"only ASCII white space separates tokens, and wasl segment cleans the rest",
		c.blank, quoted(c.blankExample))
	warnIf(c.tokens > 0 && c.blankLines >= 2 && 10*c.blankLines >= c.lines,
		"%d of %d lines are empty, and each counts as a sentence in the perplexity: remove them", c.blankLines, c.lines)
	warnIf(sentences >= 20 && c.tokens == sentences,
		"every line has one token and is scored as a whole sentence: put one sentence on each line")
	warnIf(sentences >= 3 && c.unknownFirst == sentences && 4*(c.oovs-sentences) < c.tokens-sentences,
		"every line begins with an unknown token: if that is an id, cut it off")
	warnIf(c.oovs > 0 && c.unigram(ngram.UnknownWord) <= ngram.Impossible,
		"the model gives <unk> no probability, so each of the %d unknown tokens costs %v: "+
			"only the perplexity excluding OOVs means anything", c.oovs, c.unigram(ngram.UnknownWord))
	for _, mismatch := range c.mismatches() {
		warnings = append(warnings, mismatch+": "+c.remedy())
	}
	return warnings
}

// HeldOutWarnings returns the further mistakes of a text that should be new to the model.
func (c *Check) HeldOutWarnings() (warnings []string) {
	if 2*c.oovs > c.tokens {
		warnings = append(warnings, "the model knows fewer than half of the tokens: "+c.remedy())
	}
	if c.model.Order() > 1 && c.tokens >= 10 && c.oovs == 0 && c.fullMatches == c.tokens {
		warnings = append(warnings, "the model lists every n-gram of the text, so it was probably estimated from it "+
			"and gets too much weight: tune on text that no model has seen")
	}
	return warnings
}

// quoted spells out every character that looks blank.
func quoted(token string) string {
	var text strings.Builder
	for _, r := range token {
		if looksBlank(r) {
			fmt.Fprintf(&text, "<%U>", r)
		} else {
			text.WriteRune(r)
		}
	}
	return `"` + text.String() + `"`
}

func (c *Check) unigram(word string) float32 { return c.model.LogProb([]uint32{c.model.Index(word)}) }

func (c *Check) remedy() string {
	if meta := c.model.Meta(); meta.Scheme != "" {
		return fmt.Sprintf("prepare the text with wasl segment --scheme %s --norm %s", meta.Scheme, meta.Norm)
	}
	return "segment and normalise the text as the model's was, as wasl segment does"
}
