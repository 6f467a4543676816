package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

const macArabicName = "mac-arabic"

// A codePage gives the character of each byte, or utf8.RuneError where it has none.
type codePage [256]rune

func newCodePage(table *charmap.Charmap) *codePage {
	page := new(codePage)
	for b := range page {
		page[b] = table.DecodeByte(byte(b))
	}
	return page
}

// macArabic has the letters of ISO 8859-6 in the same places, and fills the rest
// with accented letters and right-to-left copies of ASCII.
func macArabic() *codePage {
	page := newCodePage(charmap.ISO8859_6)
	copy(page[0x80:], []rune("Ä\u00A0ÇÉÑÖÜáàâäں«çéèêëí…îïñó»ôö÷úùûü"))
	copy(page[0xA0:], []rune(` !"#$٪&'()*+،-./٠١٢٣٤٥٦٧٨٩:؛<=>؟❊`))
	copy(page[0xDB:], []rune(`[\]^_`))
	copy(page[0xF3:], []rune("پٹچەڤگڈڑ{|}ژے"))
	return page
}

// pageDecoder turns a code page into UTF-8.
type pageDecoder struct {
	transform.NopResetter
	page *codePage
	// rejectUTF8 spoils lines that hold UTF-8 Arabic, which would decode into nonsense.
	rejectUTF8 bool
	utf8Bytes  int // how many bytes in a row have looked like it
}

func (d *pageDecoder) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	const threeRunes = 6
	for ; read < len(src); read++ {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		b := src[read]
		if lead := d.utf8Bytes%2 == 0; lead && (b == 0xD8 || b == 0xD9) || !lead && !utf8.RuneStart(b) {
			d.utf8Bytes++
		} else {
			d.utf8Bytes = 0
		}
		if r := d.page[b]; r == utf8.RuneError || d.rejectUTF8 && d.utf8Bytes >= threeRunes {
			dst[written] = invalidByte
			written++
		} else {
			written += utf8.EncodeRune(dst[written:], r)
		}
	}
	return written, read, nil
}

// All three Arabic code pages decode almost any bytes, so the choice is by how
// much each reading looks like Arabic, in nats over random bytes.
const (
	minMeanEvidence = 0.65 // for each byte outside ASCII
	minEvidence     = 4.0
	minLead         = 5.0 // over any other reading
)

type reading struct {
	name     string
	text     []rune
	evidence float64
}

func guessCodePage(sample []byte) (string, error) {
	var readings []reading
	for _, name := range []string{"windows-1256", "iso-8859-6", macArabicName} {
		set, err := lookupEncoding(name)
		if err != nil {
			return "", err
		}
		text := make([]rune, len(sample))
		for i, b := range sample {
			text[i] = set.page[b]
		}
		if !slices.ContainsFunc(readings, func(r reading) bool { return slices.Equal(r.text, text) }) {
			readings = append(readings, reading{name, text, evidence(sample, text)})
		}
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Compare(b.evidence, a.evidence) })
	high := 0
	for _, b := range sample {
		high += int(b >> 7)
	}
	switch best := readings[0]; {
	case best.evidence < max(minEvidence, minMeanEvidence*float64(high)):
		return "", errors.New("the text is not UTF-8, and too little of it looks like Arabic to tell its code page; " +
			"name it with --encoding (windows-1256, iso-8859-6, mac-arabic, windows-1252, " +
			"or utf-8 if it is only damaged)")
	case len(readings) > 1 && best.evidence-readings[1].evidence < minLead:
		return "", fmt.Errorf("the text may be in %s or in %s; say which with --encoding", best.name, readings[1].name)
	}
	return readings[0].name, nil
}

// evidence sums the log-odds of the characters that stand for bytes outside ASCII.
func evidence(sample []byte, text []rune) float64 {
	const misplaced = -5
	sum := 0.0
	for i, r := range text {
		if sample[i] < utf8.RuneSelf {
			continue
		}
		before, after := ' ', ' '
		if i > 0 {
			before = text[i-1]
		}
		if i+1 < len(text) {
			after = text[i+1]
		}
		sum += math.Log(perMille(r) / 1000 * 128)
		if isMisplaced(before, r, after) {
			sum += misplaced
		}
	}
	return sum
}

func isMisplaced(before, r, after rune) bool {
	switch {
	case arabic.IsLetter(r) && (isASCIILetter(before) || isASCIILetter(after)):
		return true
	case r == 'ة' || r == 'ى':
		return arabic.IsLetter(after) || !arabic.IsLetter(before) && !arabic.IsMark(before)
	case arabic.IsMark(r):
		const shadda, tatweel = '\u0651', 'ـ' // these stand next to other marks
		return !arabic.IsLetter(before) && before != shadda && before != tatweel && r != shadda
	}
	return false
}

func isASCIILetter(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' }

// perMille is roughly how often a character occurs in Arabic text.
func perMille(r rune) float64 {
	for _, class := range []struct {
		characters string
		frequency  float64
	}{
		{"ال ", 125}, {"يم", 68}, {"ونرت", 50}, {"بةعد", 33}, {"سفهكقأح", 22}, {"ج،", 13},
		{"شطصىخإ\u064E\u0650", 9}, {"ثضزذغئ\u064B\u064F\u0651\u0652.", 5}, {"ءظؤآـ\u064C\u064D", 2},
		{"؟؛«»“”’–…\u00A0\u200E\u200F٠١٢٣٤٥٦٧٨٩!\"():-", 1},
	} {
		if strings.ContainsRune(class.characters, r) {
			return class.frequency
		}
	}
	if r == utf8.RuneError || r < 0xA0 && r >= utf8.RuneSelf {
		return 0.0001
	}
	return 0.1
}
