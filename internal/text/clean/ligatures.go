package clean

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	allahLigature = '\uFDF2'
	rialSign      = '\uFDFC'
)

// phrases spells the ligatures that Unicode does not decompose.
var phrases = map[rune]string{
	'\uFD40': "رحمه الله",
	'\uFD41': "رضي الله عنه",
	'\uFD42': "رضي الله عنها",
	'\uFD43': "رضي الله عنهم",
	'\uFD44': "رضي الله عنهما",
	'\uFD45': "رضي الله عنهن",
	'\uFD46': "صلى الله عليه وآله",
	'\uFD47': "عليه السلام",
	'\uFD48': "عليهم السلام",
	'\uFD49': "عليهما السلام",
	'\uFD4A': "عليه الصلاة والسلام",
	'\uFD4B': "قدس سره",
	'\uFD4C': "صلى الله عليه وآله وسلم",
	'\uFD4D': "عليها السلام",
	'\uFD4E': "تبارك وتعالى",
	'\uFD4F': "رحمهم الله",
	'\uFDCF': "سلامه علينا",
	'\uFDFD': "بسم الله الرحمن الرحيم",
	'\uFDFE': "سبحانه وتعالى",
	'\uFDFF': "عز وجل",
}

func (c *Cleaner) addPresentationForm(r rune) {
	letters := phrases[r]
	if letters == "" {
		letters = string(norm.NFKC.PropertiesString(string(r)).Decomposition())
	}
	if letters == "" {
		c.out = utf8.AppendRune(c.out, r)
		return
	}
	c.repairs |= PresentationForm
	// A lone vowel mark decomposes onto a space, which would split its word.
	letters = strings.TrimPrefix(letters, " ")
	// A phrase such as ﷺ is often set against a name, and the rial against its number.
	c.afterPhrase = strings.Contains(letters, " ") || r == rialSign
	if c.afterPhrase {
		c.endWord()
	}
	if r == allahLigature {
		letters = restOfAllah(c.lastLetters())
	}
	for _, letter := range norm.NFC.String(letters) {
		c.add(letter)
	}
}

// restOfAllah returns the letters that the ligature adds to text. Many fonts
// draw it without its alif, so people type that, or a lam, before it.
func restOfAllah(text []byte) string {
	const longestStart = len(" وبال")
	start := text[max(0, len(text)-longestStart):]
	word := strings.Map(withoutVowelMark, string(start[bytes.LastIndexByte(start, ' ')+1:]))
	switch {
	case slices.Contains([]string{"ل", "ول", "فل", "ال", "وال", "بال"}, word):
		return "له"
	case strings.HasSuffix(word, "ا"), bytes.HasSuffix(text, []byte("الحمد ")):
		return "لله"
	}
	return "الله"
}

func withoutVowelMark(r rune) rune {
	if isVowelMark(r) {
		return -1
	}
	return r
}

// endPhrase keeps the last word of a ligature apart from a word that starts rest.
func (c *Cleaner) endPhrase(rest []byte) {
	next, _ := utf8.DecodeRune(bytes.TrimLeftFunc(rest, isInvisible))
	if unicode.IsLetter(next) || unicode.IsDigit(next) {
		c.endWord()
	}
	c.afterPhrase = false
}
