package rescorefile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestWeightsComeBackExactly(t *testing.T) {
	path, want := filepath.Join(t.TempDir(), "weights"), Weights{"LM0": {1.0 / 3}, "TM0": {-1e-300, 0}}
	if err := Write(t.Context(), path, want); err != nil {
		t.Fatal(err)
	}
	if got, err := Read(t.Context(), path); err != nil || !cmp.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestOtherFilesAreRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "weights")
	for text, want := range map[string]string{
		`{"format": "wasl-rescoring-weights", "version": 2, "weights": []}`: "upgrade Wasl",
		`{"format": "wasl-rescoring-weights", "version": 1, "weig`:          "is damaged",
		`{"version": 1, "features": {}}`:                                    "was not written by wasl rescore",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(t.Context(), path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
