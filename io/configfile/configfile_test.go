package configfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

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
		"inputs: a":                  "takes a list",
	} {
		path := filepath.Join(t.TempDir(), "config.yaml")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		err := Read(t.Context(), path, new(config))
		if want == "" && err != nil || want != "" && (!errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
