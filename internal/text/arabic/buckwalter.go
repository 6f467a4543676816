package arabic

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// LatinMark starts a token of Buckwalter text that is not a transliteration.
// It is MADAMIRA's convention.
const LatinMark = "@@LAT@@"

const (
	scriptLetters     = "ءآأؤإئابةتثجحخدذرزسشصضطظعغـفقكلمنهوىي\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652\u0670ٱپچڤگ"
	buckwalterLetters = "'|>&<}AbptvjHxd*rzs$SDTZEg_fqklmnhwYyFNKaui~o`{PJVG"
	otherLatinLetters = "BCILMOQRUWXce"
	arabicBlock       = 0x0600
)

type transliteration struct {
	toASCII  [256]byte // by offset in the Arabic block
	toScript [utf8.RuneSelf]rune
}

var buckwalter = sync.OnceValue(func() *transliteration {
	var t transliteration
	for i, r := range []rune(scriptLetters) {
		t.toASCII[r-arabicBlock] = buckwalterLetters[i]
		t.toScript[buckwalterLetters[i]] = r
	}
	return &t
})

// ToBuckwalter transliterates the Arabic letters and marks of s and keeps the rest.
func ToBuckwalter(s string) string {
	table := &buckwalter().toASCII
	return strings.Map(func(r rune) rune {
		if r>>8 == arabicBlock>>8 && table[r-arabicBlock] != 0 {
			return rune(table[r-arabicBlock])
		}
		return r
	}, s)
}

// FromBuckwalter turns a transliteration into Arabic script. Links, tags, the features
// and classes of segmented text, and tokens that start with LatinMark stay as
// they are, less that mark.
func FromBuckwalter(s string) string { return string(AppendFromBuckwalter(nil, []byte(s))) }

// AppendFromBuckwalter appends FromBuckwalter of text to dst.
func AppendFromBuckwalter(dst, text []byte) []byte {
	table := &buckwalter().toScript
	for field := range bytes.SplitAfterSeq(text, []byte(" ")) {
		if latin, marked := bytes.CutPrefix(field, []byte(LatinMark)); marked || isLink(field) || isLatinTag(field) {
			dst = append(dst, latin...)
			continue
		}
		field, annotation := cutAnnotation(field)
		for i, b := range field {
			// Beside a marker, an underscore is CAMeL's joiner and not a tatweel.
			joiner := b == '_' && (i > 0 && field[i-1] == '+' || startsWithPlus(field[i+1:], annotation))
			if b < utf8.RuneSelf && table[b] != 0 && !joiner {
				dst = utf8.AppendRune(dst, table[b])
			} else {
				dst = append(dst, b)
			}
		}
		dst = append(dst, annotation...)
	}
	return dst
}

// isLatinTag tells a tag such as <UNK> from a word such as <bTA>, since brackets are letters in Buckwalter.
func isLatinTag(field []byte) bool {
	field = bytes.TrimRight(field, " ")
	if len(field) == 0 || tagEnd(field) < len(field) {
		return false
	}
	return bytes.ContainsAny(field, otherLatinLetters) ||
		slices.Contains([]string{"<unk>", "<s>", "</s>"}, string(field))
}

func startsWithPlus(text, then []byte) bool {
	if len(text) == 0 {
		text = then
	}
	return bytes.HasPrefix(text, []byte("+"))
}

// annotations matches what segmentation schemes write after a token's letters:
// a pronoun's features, or a part's class.
var annotations = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\+[OP]:[123][MF]?[SDP]|_(proclitic|prefix|stem|suffix|enclitic)|` +
		`(_(NOUN|PROPN|ADJ|VERB|AUX|ADV|ADP|PRON|DET|[CS]CONJ|PART|NUM|INTJ|PUNCT|SYM|X|Masc|Fem|Sing|Dual|Plur|-))+) ?$`)
})

func cutAnnotation(field []byte) (letters, annotation []byte) {
	if bytes.ContainsAny(field, ":_") {
		if at := annotations().FindIndex(field); at != nil {
			return field[:at[0]], field[at[0]:]
		}
	}
	return field, nil
}

// LooksLikeBuckwalter reports whether s has a Latin letter or a sign that
// Buckwalter uses as one, and so needs LatinMark in transliterated text.
func LooksLikeBuckwalter(s string) bool {
	return strings.ContainsAny(s, buckwalterLetters+otherLatinLetters)
}
