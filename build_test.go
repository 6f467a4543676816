package wasl_test

import (
	"testing"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
)

// affixBuild returns the folder of a build that has no table, and calls the affix scheme MINE.
func affixBuild(t *testing.T) string {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	const id, segmenter = "0123456789abcdef", `{"prefixes": ["د"], "suffixes": ["وها"], "stems": ["يشوف"]}`
	folder := t.TempDir()
	ctx, output, err := builds.Lock(t.Context(), folder, 1)
	must(err)
	defer output.Unlock()
	dir, err := output.Begin(ctx, id)
	must(err)
	file := builds.File{Path: "IRAQI/segmenter.json", Kind: builds.Analyser, Scheme: iraqi.SchemeName}
	digest, err := store.WriteFile(ctx, store.Join(dir, file.Path), []byte(segmenter))
	must(err)
	_, err = output.Publish(ctx, id, builds.Manifest{
		Schemes: []builds.Scheme{{Row: scheme.Scheme{Name: "MINE", Affixes: true}}},
		Files:   []builds.File{file.With(digest)},
	})
	must(err)
	return folder
}

func TestSegmenterFindsAffixesUnderABuildsOwnName(t *testing.T) {
	s, err := wasl.NewSegmenter(t.Context(), wasl.SegmenterOptions{Scheme: "MINE", Build: affixBuild(t)})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := s.Segment("ديشوفوها"), "د+ يشوف +وها"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRulesNeedNoTableForABuildsOwnScheme(t *testing.T) {
	d, err := wasl.NewDetokenizer(t.Context(),
		wasl.DetokenizerOptions{Scheme: "MINE", Method: "R", Build: affixBuild(t)})
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	if got, err := d.Detokenize("د+ يشوف +وها"); got != "ديشوفوها" || err != nil {
		t.Errorf("got %q, %v, want the word whole", got, err)
	}
}
