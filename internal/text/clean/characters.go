package clean

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

const (
	hamzaAbove        = '\u0654'
	zeroWidthJoiner   = '\u200D'
	emojiSelector     = '\uFE0F'
	objectReplacement = '\uFFFC'
)

// isSpace includes the ASCII separators, at which other tools split words.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || '\x1C' <= r && r <= '\x1F'
}

func isVowelMark(r rune) bool { return '\u064B' <= r && r <= '\u0652' }

func isInvisible(r rune) bool {
	if unicode.Is(unicode.Cf, r) {
		// The end-of-verse sign and its kin are format characters that are drawn.
		return !unicode.Is(unicode.Prepended_Concatenation_Mark, r)
	}
	return r == objectReplacement ||
		unicode.In(r, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// colourCodeLength measures the terminal's colour code that starts text, such as ESC[1;32m, or returns 0.
func colourCodeLength(text []byte) int {
	if parameters, ok := bytes.CutPrefix(text, []byte("\x1B[")); ok {
		if rest := bytes.TrimLeft(parameters, "0123456789;"); len(rest) > 0 && (rest[0] == 'm' || rest[0] == 'K') {
			return len(text) - len(rest) + 1
		}
	}
	return 0
}

// continuesEmoji reports whether r is part of a picture that ends the text.
func continuesEmoji(text []byte, r rune) bool {
	if r != zeroWidthJoiner && r != emojiSelector && !isFlagTag(r) {
		return false
	}
	last, _ := utf8.DecodeLastRune(text)
	return last == emojiSelector || isFlagTag(last) ||
		last > unicode.MaxLatin1 && last != utf8.RuneError && unicode.In(last, unicode.So, unicode.Sk)
}

func isFlagTag(r rune) bool { return 0xE0020 <= r && r <= 0xE007F }

// isPresentationForm covers both Arabic blocks and the Latin ligatures of PDFs.
func isPresentationForm(r rune) bool {
	return 0xFB50 <= r && r <= 0xFDFF || 0xFE70 <= r && r <= 0xFEFC || 0xFB00 <= r && r <= 0xFB06
}

// arabicFor returns the Arabic spelling of a look-alike, or "". Letters with a
// sound of their own (پ چ ڤ گ) are no look-alikes: dialects need them.
func arabicFor(r rune) string {
	switch r {
	case '\u06A9', '\u06AA': // keheh, swash kaf
		return "ك"
	case '\u06CC': // Farsi yeh
		return "ي"
	case '\u06BE', '\u06C1', '\u06D5': // heh doachashmee, heh goal, ae
		return "ه"
	case '\u06C0', '\u06C2': // the last two with hamza
		return "ه" + string(hamzaAbove)
	case '\u06C3': // the Urdu ta marbuta
		return "ة"
	case '\u0671': // alef wasla
		return "ا"
	case '\u0672': // alef with wavy hamza above
		return "أ"
	case '\u0673': // alef with wavy hamza below
		return "إ"
	case '\u08F0', '\u08F1', '\u08F2': // the Quran's open nunation
		return string(r - '\u08F0' + '\u064B')
	}
	if '\u06F0' <= r && r <= '\u06F9' { // Persian digits
		return string(r - '\u06F0' + '\u0660')
	}
	return ""
}
