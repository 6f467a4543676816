package corpus

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

func encoded(e encoding.Encoding, text string) string { return must(e.NewEncoder().String(text)) }

// inPage encodes text, less what the page lacks. Of two bytes for a character it takes the higher.
func inPage(name, text string) (encoded, kept string) {
	page := must(lookupEncoding(name)).page
	for _, r := range text {
		for b, candidate := range slices.Backward(page[:]) {
			if candidate == r {
				encoded, kept = encoded+string([]byte{byte(b)}), kept+string(r)
				break
			}
		}
	}
	return encoded, kept
}

func encodingExamples() []example {
	windows, ascii := encoded(charmap.Windows1256, twin), strings.Repeat("1 2 3 4\n", 20_000)
	mac, _ := inPage(macArabicName, twin)
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		return encoded(unicode.UTF16(order, mark), strings.ReplaceAll(twin, "\n", "\r\n"))
	}
	const tooLittle = "name it with --encoding"
	return []example{
		{name: "le", content: utf16(unicode.LittleEndian, unicode.UseBOM), want: twin, note: "utf-16le"},
		{name: "be", content: utf16(unicode.BigEndian, unicode.UseBOM), want: twin, note: "utf-16be"},
		{name: "bare le", content: utf16(unicode.LittleEndian, unicode.IgnoreBOM), want: twin, note: "utf-16le"},
		{name: "bare be", content: utf16(unicode.BigEndian, unicode.IgnoreBOM), want: twin, note: "utf-16be"},
		{
			name: "named be", content: utf16(unicode.BigEndian, unicode.IgnoreBOM),
			options: Options{Encoding: "UTF-16"}, want: twin,
		},
		{
			name: "marked", content: utf16(unicode.BigEndian, unicode.UseBOM), options: Options{Encoding: "cp1256"},
			want: twin,
		},
		{
			name: "pair", content: encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "نعم 😀\n"),
			want: "نعم 😀\n", note: "utf-16be",
		},
		{name: "half a pair", content: "\xFF\xFEF\x06\n\x00F\x06=\xD8 \x00\n\x00", err: ":2:"},
		{name: "cut le", content: utf16(unicode.LittleEndian, unicode.UseBOM)[:21], err: "UTF-16 data is truncated"},
		{
			name: "32", content: encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), twin), want: twin,
			note: "utf-32le",
		},
		{name: "windows", content: windows, want: twin, note: "windows-1256"},
		{name: "iso", content: encoded(charmap.ISO8859_6, twin), want: twin, note: "iso-8859-6"},
		{name: "mac", content: mac, want: twin, note: "mac-arabic"},
		{name: "late", content: ascii + windows, want: ascii + twin, note: "windows-1256"},
		{name: "named", content: "\xE1\xC7\n", options: Options{Encoding: "CP1256"}, want: "لا\n"},
		{
			name: "named wrongly", content: "لا\n", options: Options{Encoding: "cp1256"}, want: "ظ„ط§\n",
			note: "looks like utf-8",
		},
		{
			name: "declared", content: "<?xml version='1.0' encoding='ISO-8859-6'?><doc>\xE4\xC7</doc>", want: "لا\n",
			note: "iso-8859-6",
		},
		{name: "declared wrongly", content: "<?xml version='1.0' encoding='ISO-8859-6'?><doc>لا</doc>", want: "لا\n"},
		{name: "two words", content: "\xC8\xC7\xC8 \xC7\xE4\xCA\n", err: "may be in"},
		{
			name: "then utf-8", content: strings.Repeat(windows, 9) + "سطر آخر\n",
			err: ":28: the line is not in windows-1256",
		},
		{name: "then windows", content: strings.Repeat(twin, 9) + windows, err: ":28: the line is not in utf-8"},
		{
			name: "french", content: encoded(charmap.Windows1252, "L’été à Orléans était très agréable, déjà."),
			err: tooLittle,
		},
		{
			name: "russian", content: encoded(charmap.Windows1251, "Мальчик пошёл в школу и прочитал свою книгу."),
			err: tooLittle,
		},
		{
			name: "koi8", content: encoded(charmap.KOI8R, "мальчик пошел в школу и прочитал свою книгу до конца"),
			err: tooLittle,
		},
		{name: "hebrew", content: encoded(charmap.Windows1255, "הילד הלך לבית הספר וקרא את הספר שלו"), err: tooLittle},
		{
			name: "greek", content: encoded(charmap.ISO8859_7, "Το παιδί πήγε στο σχολείο και διάβασε το βιβλίο του"),
			err: tooLittle,
		},
		{name: "japanese", content: encoded(japanese.ShiftJIS, "少年は学校へ行って本を読みました"), err: tooLittle},
	}
}

func TestEncodings(t *testing.T) { check(t, encodingExamples()) }

// One sentence is the least that a file can be expected to have.
func TestASentenceIsNeverMisread(t *testing.T) {
	sample := must(os.ReadFile(filepath.Join(testenv.Root(t), "samples", "corpus.txt")))
	for _, name := range []string{"windows-1256", "iso-8859-6", macArabicName} {
		lines, refused := 0, 0
		for line := range strings.Lines(string(sample)) {
			content, want := inPage(name, line)
			lines++
			if got := scan(t, name, strings.NewReader(content), Options{Verbatim: true}); got.err != nil {
				refused++
			} else if got.text != want {
				t.Errorf("%s in %s was read as %s: %s", want, name, got.form.Encoding, got.text)
			}
		}
		t.Logf("%s: %d of %d refused", name, refused, lines)
		if refused > lines/10 {
			t.Errorf("%s: too many refusals", name)
		}
	}
}

func TestMacArabicAgreesWithPython(t *testing.T) {
	script := "import sys; sys.stdout.buffer.write(bytes(range(256)).decode('mac_arabic').encode())"
	want := must(exec.CommandContext(t.Context(), testenv.Python(t, "codecs"), "-c", script).Output())
	if got := string(macArabic()[:]); got != string(want) || utf8.RuneCountInString(got) != 256 {
		t.Errorf("got %+q\nwant %+q", got, want)
	}
}
