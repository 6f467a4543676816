package detokfiles

import (
	"errors"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

func TestFilesForOtherTokensAreRefused(t *testing.T) {
	build, table := testenv.Stored(t, "build"), testenv.Stored(t, "table.parquet")
	for want, settings := range map[string]Settings{
		"needs a table":          {Method: "T"},
		"needs a language model": {Method: "T+LM", Table: table},
		"only chooses among":     {LanguageModel: testenv.Stored(t, "pruned.bin")},
		"D3":                     {Scheme: "D3", Table: table},
		"red":                    {Norm: "red", Table: table},
		"S4":                     {Scheme: "S4", Method: "T", Build: build},
		"of whole words":         {Table: table, LanguageModel: build + "/current/TB/3gram.bin"},
	} {
		_, err := Open(t.Context(), settings)
		if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}

func TestFindTableNeedsABuild(t *testing.T) {
	if _, _, err := FindTable(nil, "TB"); !errors.Is(err, fault.Invalid) {
		t.Errorf("got %v", err)
	}
}
