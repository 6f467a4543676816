package arabic

import (
	"bytes"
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

// FromBuckwalter turns a transliteration into Arabic script. Links and tokens
// that start with LatinMark stay as they are, less the mark.
func FromBuckwalter(s string) string { return string(AppendFromBuckwalter(nil, []byte(s))) }

// AppendFromBuckwalter appends FromBuckwalter of text to dst.
func AppendFromBuckwalter(dst, text []byte) []byte {
	table := &buckwalter().toScript
	for field := range bytes.SplitAfterSeq(text, []byte(" ")) {
		if latin, marked := bytes.CutPrefix(field, []byte(LatinMark)); marked || isLink(field) {
			dst = append(dst, latin...)
			continue
		}
		for _, b := range field {
			if b < utf8.RuneSelf && table[b] != 0 {
				dst = utf8.AppendRune(dst, table[b])
			} else {
				dst = append(dst, b)
			}
		}
	}
	return dst
}

// LooksLikeBuckwalter reports whether FromBuckwalter would read some of s as
// Arabic, so that s needs LatinMark in transliterated text.
func LooksLikeBuckwalter(s string) bool { return strings.ContainsAny(s, buckwalterLetters) }
