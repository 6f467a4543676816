// Package clean holds the one normalisation that text goes through, in
// training and in use alike. It undoes what keyboards, PDFs and the web do to
// Arabic, and leaves spelling, vowel marks, tatweel and punctuation alone.
package clean

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Cleaner normalises lines, reusing one buffer. The zero value is ready for
// use by one goroutine.
type Cleaner struct {
	out         []byte
	repairs     Repairs
	composable  bool // out holds a character that NFC may change
	afterPhrase bool // out ends with the words of a ligature
}

// String returns the normal form of s. Line breaks become spaces.
func String(s string) string {
	var c Cleaner
	out, _ := c.Line([]byte(s))
	return string(out)
}

// Line returns the normal form of line and the repairs that it took. The
// result is line itself if it was clean, and otherwise is valid until the next call.
func (c *Cleaner) Line(line []byte) ([]byte, Repairs) {
	plain := plainText()
	n := plain.span(inGap, line)
	if n == len(line) && !endsInSpace(line) {
		return line, 0
	}
	*c = Cleaner{out: append(c.out[:0], line[:n]...)}
	for rest := line[n:]; len(rest) > 0; rest = rest[n:] {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			c.repairs |= Undecodable
		}
		c.add(r)
		rest = rest[max(size, colourCodeLength(rest)):]
		if c.afterPhrase {
			c.endPhrase(rest)
		}
		n = plain.span(c.state(), rest)
		c.out = append(c.out, rest[:n]...)
	}
	c.finish()
	if c.repairs == 0 {
		return line, 0
	}
	return c.out, c.repairs
}

func (c *Cleaner) add(r rune) {
	switch {
	case isSpace(r):
		c.addSpace(r)
	case unicode.IsControl(r):
		c.repairs |= Control
	case isInvisible(r) && !continuesEmoji(c.out, r):
		c.repairs |= Invisible
	case isPresentationForm(r):
		c.addPresentationForm(r)
	default:
		c.addVisible(r)
	}
}

func (c *Cleaner) addSpace(r rune) {
	if r != ' ' || c.state() == inGap {
		c.repairs |= Spacing
	}
	c.endWord()
}

func (c *Cleaner) addVisible(r rune) {
	if arabic := arabicFor(r); arabic != "" {
		c.repairs |= LookAlike
		c.out = append(c.out, arabic...)
		// A mark may be out of order with those around it.
		c.composable = c.composable || strings.ContainsFunc(arabic, unicode.IsMark)
		return
	}
	// Unicode composes ئ from the dotted letter only, but it is drawn without dots.
	if stem, ok := bytes.CutSuffix(c.out, []byte("ى")); ok && r == hamzaAbove {
		c.out = utf8.AppendRune(stem, 'ي')
	}
	// The Quran seats a hamza on a tatweel where other text has that letter.
	if r == hamzaAbove && bytes.HasSuffix(c.lastLetters(), []byte("ـ")) {
		copy(c.out[len(c.lastLetters())-len("ـ"):], "ئ")
		c.repairs |= Decomposed
		return
	}
	start := len(c.out)
	c.out = utf8.AppendRune(c.out, r)
	if added := c.out[start:]; norm.NFC.QuickSpan(added) < len(added) {
		c.composable = true
	}
}

// lastLetters returns the output without the vowel marks, at most a few, that end it.
func (c *Cleaner) lastLetters() []byte {
	const mostMarkBytes = 8
	start := max(0, len(c.out)-mostMarkBytes)
	return c.out[:start+len(bytes.TrimRightFunc(c.out[start:], isVowelMark))]
}

func (c *Cleaner) endWord() {
	if c.state() == inWord {
		c.out = append(c.out, ' ')
	}
}

func (c *Cleaner) finish() {
	if endsInSpace(c.out) {
		c.out = c.out[:len(c.out)-1]
		c.repairs |= Spacing
	}
	if c.composable && !norm.NFC.IsNormal(c.out) {
		c.out = norm.NFC.Bytes(c.out)
		c.repairs |= Decomposed
	}
}

func (c *Cleaner) state() state {
	if len(c.out) == 0 || endsInSpace(c.out) {
		return inGap
	}
	return inWord
}

func endsInSpace(text []byte) bool {
	return len(text) > 0 && text[len(text)-1] == ' '
}
