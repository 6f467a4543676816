package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// twin is what most files of these tests must read as.
const twin = "ذهب الولد إلى المدرسة، وقرأ كتابه.\n\nقال \"نعم\" ثم سكت طويلا\n"

// A result is all that a scan gave. A pair has a tab between its sides, and a bad line is "!" and its reason.
type result struct {
	text, notes string
	lines       []int
	form        Form
	err         error
}

func drain(s *Scanner) (r result) {
	defer s.Close()
	var text strings.Builder
	for s.Scan() {
		text.Write(s.Bytes())
		if record := s.Record(); record.Fault != nil {
			text.WriteString("!" + record.Fault.Reason)
		} else if s.reader.options.Pairs {
			fmt.Fprintf(&text, "\t%s", record.English)
		}
		text.WriteByte('\n')
		r.lines = append(r.lines, s.Line())
	}
	r.text, r.notes, r.form, r.err = text.String(), fmt.Sprint(s.Notes()), s.Form(), s.Err()
	return r
}

func scan(tb testing.TB, name string, source io.Reader, options Options) result {
	options.Quiet = true
	s, err := NewScanner(tb.Context(), name, source, options)
	if err != nil {
		return result{err: err}
	}
	return drain(s)
}

// An example is a file, and either its text with part of a note on it, or part of the error.
type example struct {
	name, content string
	options       Options
	want, note    string
	err           string
}

func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		sources := []io.Reader{strings.NewReader(e.content)}
		if len(e.content) < 4096 {
			sources = append(sources, iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(e.content))))
		}
		for _, source := range sources {
			switch got := scan(t, e.name, source, e.options); {
			case e.err != "":
				if !errors.Is(got.err, fault.Invalid) || !strings.Contains(got.err.Error(), e.err) {
					t.Errorf("%s: got %.80q and %v, want the error %q", e.name, got.text, got.err, e.err)
				}
			case got.err != nil || got.text != e.want:
				t.Errorf("%s: got %.200q and %v, want %.200q", e.name, got.text, got.err, e.want)
			case !strings.Contains(got.notes, e.note) || e.note == "" && got.notes != "[]":
				t.Errorf("%s: the notes are %s, want %q", e.name, got.notes, e.note)
			}
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func save(tb testing.TB, path, content string) string {
	tb.Helper()
	err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600))
	if err != nil {
		tb.Fatal(err)
	}
	return path
}

var plainExamples = []example{
	{name: "lf", content: twin, want: twin},
	{name: "empty"},
	{name: "only a mark", content: "\uFEFF"},
	{name: "no last end", content: strings.TrimSuffix(twin, "\n"), want: twin},
	{name: "crlf", content: strings.ReplaceAll(twin, "\n", "\r\n"), want: twin},
	{name: "crcrlf", content: strings.ReplaceAll(twin, "\n", "\r\r\n"), want: twin},
	{name: "cr", content: strings.ReplaceAll(twin, "\n", "\r"), want: twin},
	{name: "dos end", content: twin + "\x1A", want: twin},
	{
		name: "joined marks", content: "\uFEFF" + twin + "\uFEFF" + twin, options: Options{Verbatim: true},
		want: twin + twin,
	},
	{name: "mixed", content: "أ\r\nب\rت\n", want: "أ\nب\nت\n", note: "--newline lf"},
	{name: "mixed, settled", content: "أ\r\nب\rت\n", options: Options{Newline: NewlineLF}, want: "أ\nب ت\n"},
	{name: "stray cr", content: twin + "أ\rب\n", want: twin + "أ ب\n", note: "--newline any"},
	{name: "cleaned", content: " ﻻ\u200F  شيء\n", want: "لا شيء\n"},
	{
		name: "verbatim", content: " ﻻ\u200F\u2028\t&amp;\n", options: Options{Verbatim: true},
		want: " ﻻ\u200F\u2028\t&amp;\n", note: "U+200F",
	},
	{name: "model", content: "\\data\\\nngram 1=1\n", want: "\\data\\\nngram 1=1\n", note: "ARPA"},
	{name: "sentence tag", content: "<s> نص </s>\n", want: "<s> نص </s>\n", note: "marks <s>"},
	{name: "braces", content: "{نص} \"آخر\": هنا\n", want: "{نص} \"آخر\": هنا\n"},
	{
		name: "sentences", content: "جاء. ذهب؟\n\nنام\n", options: Options{SplitSentences: true},
		want: "جاء.\nذهب؟\n\nنام\n",
	},
	{
		name: "buckwalter", content: "*hb Alwld <lY Almdrsp SbAHA\n", want: "*hb Alwld <lY Almdrsp SbAHA\n",
		note: "--encoding buckwalter",
	},
	{name: "buckwalter, settled", content: "*hb Alwld\n", options: Options{Encoding: Buckwalter}, want: "ذهب الولد\n"},
	{
		name: "foreign", content: "not a word of it is Arabic\n", options: Options{Foreign: true},
		want: "not a word of it is Arabic\n",
	},
	{name: "damaged", content: twin + "ب\xD8\n", err: "damaged:4: the line is not in utf-8"},
	{name: "damaged verbatim", content: twin + "\xED\xA0\x80\n", options: Options{Verbatim: true}, err: ":4: "},
	{name: "skipped", content: twin + "ب\xD8\nت\n", options: Options{SkipBad: true}, want: twin + "!undecodable\nت\n"},
	{name: "pdf", content: "%PDF-1.7\n", err: "pdftotext"},
	{name: "binary", content: "\x7FELF" + strings.Repeat("\x00", 99), err: "binary data"},
	{name: "option", options: Options{Encoding: "klingon"}, err: "unknown encoding"},
}

func TestPlainText(t *testing.T) { check(t, plainExamples) }

func TestLongLines(t *testing.T) {
	long := strings.Repeat("كلمة ", 600_000) + "أخيرة\n"
	check(t, []example{
		{name: "5 MB", content: long + twin, want: long + twin},
		{name: "5 MB with cr", content: strings.ReplaceAll(long+twin, "\n", "\r"), want: long + twin},
		{
			name: "longest word", content: "أ " + strings.Repeat("ب", maxWordBytes/2) + "\n",
			want: "أ " + strings.Repeat("ب", maxWordBytes/2) + "\n",
		},
		{
			name: "word", content: twin + "أ " + strings.Repeat("ب", maxWordBytes/2) + "x ت",
			err: "word:4: a word is longer than the limit of 64 KiB",
		},
	})
}

// endless repeats a text for ever.
func endless(text string) io.Reader {
	block := bytes.Repeat([]byte(text), 1<<16)
	rest := block
	return readerFunc(func(p []byte) (int, error) {
		if len(rest) == 0 {
			rest = block
		}
		n := copy(p, rest)
		rest = rest[n:]
		return n, nil
	})
}

func TestEndlessRecordsAreRefused(t *testing.T) {
	for _, c := range []struct{ name, start, repeated, want string }{
		{"line", "", "a b ", "longer than the limit of 32 MiB"},
		{"array", `[{"text": "`, "a b ", "longer than the limit of 32 MiB"},
		{"segment", "<doc><seg>", "a b ", "longer than the limit of 32 MiB"},
		{"cell.csv", "id,text\n1,نص\n2,\"", strings.Repeat("a b ", 50) + "\n", "cell.csv:3: a quotation mark opens"},
		{"tag", "<doc><a", " b=c", "longer than the limit of 32 MiB"},
		{"comment", "<doc>", "<!--", "longer than the limit of 32 MiB"},
		{"elements", "<doc>", "<a>", "nested deeper than the limit of 1000"},
	} {
		got := scan(t, c.name, io.MultiReader(strings.NewReader(c.start), endless(c.repeated)), Options{})
		if got.err == nil || !strings.Contains(got.err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, got.err, c.want)
		}
	}
}

func TestALineFromAPipeIsGivenAtOnce(t *testing.T) {
	for _, lines := range [][2]string{{"a\n", "ب\n"}, {"ب\r", "\na\r"}, {`{"text":"ب"}` + "\n", `{"text":"a"}` + "\n"}} {
		source, sink := io.Pipe()
		s := must(NewScanner(t.Context(), "pipe", source, Options{}))
		for _, line := range lines {
			go io.WriteString(sink, line) //nolint:errcheck // a failure shows as a missing line
			if !s.Scan() || s.Text() == "" || !strings.Contains(line, s.Text()) {
				t.Errorf("no answer to %q: %v", line, s.Err())
			}
		}
		s.Close()
	}
}

func TestAFailureOfStorageIsNotBlamedOnTheContent(t *testing.T) {
	broken := errors.New("connection lost")
	got := scan(t, "remote", io.MultiReader(strings.NewReader(packed("gzip", twin)[:30]), iotest.ErrReader(broken)), Options{})
	if !errors.Is(got.err, broken) || errors.Is(got.err, fault.Invalid) || got.err.Error() != "remote: connection lost" {
		t.Errorf("got %v", got.err)
	}
}

func TestFoldersAndPatterns(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"d/b.txt": "ب", "d/a [1].txt": "أ", "d/{x}/ج.gz": packed("gzip", "ج"), "d/.hidden.txt": "خ", "d/.git/config": "خ", "d/__MACOSX/a": "خ",
	} {
		save(t, name, content)
	}
	for path, want := range map[string][]string{
		"d": {"أ", "ب", "ج"}, "./d/": {"أ", "ب", "ج"}, "d/**": {"أ", "ب", "ج"}, "d/*.txt": {"أ", "ب"},
		"d/a [1].txt": {"أ"}, "d/{x}": {"ج"}, "d/.hidden.txt": {"خ"}, "d/.h*": {"خ"},
	} {
		if got, err := ReadLines(t.Context(), path, Options{}); err != nil || !cmp.Equal(got, want) {
			t.Errorf("%s: got %q, %v; want %q", path, got, err, want)
		}
	}
	for _, path := range []string{"", "nothing", "d/*.csv", t.TempDir()} {
		if _, err := Open(t.Context(), path, Options{}); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%q: got %v", path, err)
		}
	}
}
