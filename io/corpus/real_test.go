package corpus

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

func TestFilesAsTheirAuthorsSavedThem(t *testing.T) {
	for _, c := range []struct {
		name       string
		options    Options
		lines      int
		text, note string
	}{
		{"mac-arabic-cr.txt", Options{}, 60, "ما نراك تعيب أحداً", "mac-arabic"},
		{"mac-arabic-cr.txt", Options{Field: "Tex"}, 59, "\"- قيل لـ #رجل عاقل", "mac-arabic"},
		{"utf16be-news.txt", Options{}, 2, "قمة التعاون الخليجي", "utf-16be"},
		{"presentation-forms.txt", Options{}, 64, "قال مصدر مسؤول", "[]"},
		{"buckwalter-hindawi.txt", Options{}, 20, "hbT Elyh", "Buckwalter"},
		{"buckwalter-hindawi.txt", Options{Encoding: Buckwalter}, 20, "هبط عليه", "[]"},
		{"camel-tokenized.txt", Options{}, 1, "ف+ اتصل", "segmented"},
		{"farasa-seg.txt", Options{}, 9, "ال+رحمن", "segmented"},
		{"madamira-output.xml", Options{Field: "MyD3", Foreign: true}, 1, "ال+ مدرسة", "left out"},
		{"wmt09-ref.en.sgm", Options{Verbatim: true}, 85, "Illhaeusern... finally\n", "[]"},
		{"tico19.tmx.gz", Options{Pairs: true}, 3071, "الحمى\tand along with a fever\n", "[]"},
	} {
		c.options.Quiet = true
		got := drain(must(Open(t.Context(), testenv.Data(t, "formats/"+c.name), c.options)))
		if got.err != nil || len(got.lines) != c.lines || !strings.Contains(got.text, c.text) ||
			!strings.Contains(got.notes, c.note) {
			t.Errorf("%s: %d lines, notes %s, error %v, text %.80q",
				c.name, len(got.lines), got.notes, got.err, got.text)
		}
	}
}

// BenchmarkScan shows what reading UTF-8 news costs beside finding its line ends.
func BenchmarkScan(b *testing.B) {
	file := must(os.Open(testenv.Data(b, "mono/news.txt.zst")))
	defer file.Close()
	text := must(io.ReadAll(must(Decompress(file))))
	measure := func(name string, open func() interface{ Scan() bool }) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				lines := 0
				for s := open(); s.Scan(); {
					lines++
				}
				if lines == 0 {
					b.Fatal("nothing was read")
				}
			}
		})
	}
	measure("bufio.Scanner", func() interface{ Scan() bool } {
		s := bufio.NewScanner(bytes.NewReader(text))
		s.Buffer(make([]byte, lineBufferBytes), maxLineBytes)
		return s
	})
	for name, options := range map[string]Options{"verbatim": {Verbatim: true}, "cleaned": {}} {
		measure(name, func() interface{ Scan() bool } {
			return must(NewScanner(b.Context(), "news", bytes.NewReader(text), options))
		})
	}
}
