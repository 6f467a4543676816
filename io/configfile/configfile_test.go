package configfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

type config struct {
	Order  int      `yaml:"order"`
	Inputs []string `yaml:"inputs"`
}

func TestNoSettingIsIgnored(t *testing.T) {
	for text, want := range map[string]string{
		"":                           "",
		"---\norder: 3\n---\n":       "",
		"order: 3\n---\ninputs: [a]": "one YAML document",
		"ordre: 3":                   `unknown key "ordre": the keys here are order, inputs`,
		"\norder: 'three'":           "line 2",
		"inputs: a":                  "takes a list",
	} {
		path := filepath.Join(t.TempDir(), "config.yaml")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		err := Read(t.Context(), path, new(config))
		if want == "" && err != nil ||
			want != "" && (!errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestConfigsAsPeopleSaveThem(t *testing.T) {
	const text = "# إعدادات البناء الأول\r\n{inputs: [نصوص, '07'], order: \"3\"}\r\n"
	encoded := func(e encoding.Encoding, text string) string {
		saved, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return saved
	}
	for name, saved := range map[string]string{
		"quoted":        text,
		"marked":        "\uFEFF" + strings.SplitAfter(text, "\n")[1],
		"arabic digits": strings.Replace(text, `"3"`, "٣", 1),
		"windows":       encoded(charmap.Windows1256, text),
		"little arabic": encoded(charmap.Windows1256, "# é\n"+strings.SplitAfter(text, "\n")[1]),
		"iso":           encoded(charmap.ISO8859_6, text),
		"utf-16":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text),
	} {
		path := filepath.Join(t.TempDir(), "config.yaml")
		if err := os.WriteFile(path, []byte(saved), 0o600); err != nil {
			t.Fatal(err)
		}
		var got config
		err := Read(t.Context(), path, &got)
		if err != nil || got.Order != 3 || strings.Join(got.Inputs, " ") != "نصوص 07" {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func FuzzPlainNumbers(f *testing.F) {
	f.Add("\uFEFF{a: \"3\", ب: ['٠٫٥', \"true\"]}\r\nc: &x '1'\n")
	f.Fuzz(func(t *testing.T, text string) {
		if got := string(withPlainNumbers([]byte(text))); strings.Count(got, "\n") != strings.Count(text, "\n") {
			t.Errorf("%q became %q, with other lines", text, got)
		}
	})
}
