package clean

import (
	"bytes"
	"fmt"
	"unicode"
)

const (
	surveyWords   = 10_000 // enough to judge a file by
	fewestToJudge = 5
	longestWord   = 100 // bytes looked at in each word
)

// A Survey looks at the first words of a text for signs that it is not the
// running Arabic that the analyser expects. The zero value is ready for use.
type Survey struct {
	// Verbatim is for tokens as they stand, which were not cleaned and need not be Arabic.
	Verbatim bool

	seen                         int
	arabic, marked, reversed     int
	foreign, buckwalter, garbled int
	lost, sentenceMarks          int
	pdf                          pdfDamage
	hidden                       rune // the first character in a verbatim token that cannot be seen
}

// Full reports whether the survey has seen all that it needs.
func (s *Survey) Full() bool { return s.seen >= surveyWords }

// Add takes in a line, which is cleaned unless the survey is verbatim.
func (s *Survey) Add(line []byte) {
	if s.Verbatim {
		s.addVerbatim(line)
		return
	}
	for word := range bytes.FieldsSeq(line) {
		if s.Full() {
			return
		}
		s.seen++
		word = word[:min(len(word), longestWord)]
		s.pdf.add(word)
		switch {
		case string(word) == "<s>" || string(word) == "</s>":
			s.sentenceMarks++
		case bytes.HasPrefix(word, []byte("???")) || bytes.Contains(word, []byte("\uFFFD")):
			s.lost++
		case isGarbled(word):
			s.foreign++
			s.garbled++
		case HasArabic(word):
			s.addArabic(word)
		case bytes.ContainsFunc(word, unicode.IsLetter):
			s.addForeign(word)
		}
	}
}

func (s *Survey) addVerbatim(line []byte) {
	s.seen += 1 + bytes.Count(line, []byte(" "))
	for i, r := range string(line) {
		if s.hidden == 0 && r > unicode.MaxASCII && (isSpace(r) || isInvisible(r) && !continuesEmoji(line[:i], r)) {
			s.hidden = r
		}
	}
}

func (s *Survey) addArabic(word []byte) {
	s.arabic++
	if bytes.ContainsRune(word, '+') {
		s.marked++
	}
	if bytes.HasPrefix(word, []byte("ة")) {
		s.reversed++
	}
}

func (s *Survey) addForeign(word []byte) {
	s.foreign++
	if looksBuckwalter(word) {
		s.buckwalter++
	}
}

// Warning says what is wrong with the text, or is empty.
func (s *Survey) Warning() string {
	words := s.arabic + s.foreign
	switch {
	case s.hidden != 0:
		return fmt.Sprintf("some tokens hold a character that cannot be seen, such as %U, so they differ from "+
			"the words that they look like; `wasl segment --scheme UT` cleans text", s.hidden)
	case s.marked >= 2 && s.marked*20 >= s.arabic:
		return "the text looks segmented already, and each + will be read as punctuation; " +
			"join it first with `wasl detok`"
	case s.lost >= fewestToJudge && s.lost*20 > words:
		return "many characters were replaced by ? or \uFFFD when the text was saved; go back to the original file"
	case s.sentenceMarks > 0:
		return "the text has the marks <s> or </s>, which models add to each line themselves; " +
			"remove them, or a perplexity of it means nothing"
	case s.pdf.describe(s.arabic) != "":
		return s.pdf.describe(s.arabic) + ", as in text extracted from a PDF; that cannot be undone, " +
			"so extract it again with another tool or by OCR"
	case words < fewestToJudge:
		return ""
	case s.garbled*3 > words:
		return "the text looks like Arabic that was once opened in the wrong encoding and saved again; " +
			"go back to the original file"
	case s.buckwalter*4 > words:
		return "the text looks like Buckwalter transliteration, which is not segmented; " +
			"convert it to Arabic script with --encoding buckwalter"
	case s.arabic*4 < words:
		return "the text is hardly Arabic; check the file, --field and --encoding"
	case s.reversed*25 > s.arabic && s.reversed >= 2:
		return "the words look written backwards, as some PDFs store them; extract the text again in logical order"
	}
	return ""
}

// looksBuckwalter finds what other Latin text lacks: a capital or one of
// Buckwalter's signs next to a small letter inside a word, or the article.
func looksBuckwalter(word []byte) bool {
	if len(word) > 3 && bytes.HasPrefix(word, []byte("Al")) &&
		bytes.IndexByte([]byte("bcdefghjkmnpqrstvwxyz"), word[3]) >= 0 {
		return true
	}
	for i := 1; i < len(word); i++ {
		before, b := word[i-1], word[i]
		if isSmall(before) && ('A' <= b && b <= 'Z' || isBuckwalterSign(b)) || isBuckwalterSign(before) && isSmall(b) {
			return true
		}
	}
	return false
}

func isSmall(b byte) bool { return 'a' <= b && b <= 'z' }

func isBuckwalterSign(b byte) bool { return bytes.IndexByte([]byte("|><&}*$~"), b) >= 0 }

// isGarbled recognises Arabic bytes read as a Western code page (Ø§Ù„ or ÇáÚ),
// and UTF-8 read as Windows-1256 (ط§ظ„).
func isGarbled(word []byte) bool {
	var runes, accented, leads int
	for _, r := range string(word) {
		runes++
		if 'À' <= r && r <= 'ÿ' {
			accented++
		}
		if runes%2 == 1 && (r == 'Ø' || r == 'Ù' || r == 'ط' || r == 'ظ') {
			leads++
		}
	}
	return runes >= 3 && accented == runes || runes >= 4 && leads*2 >= runes
}
