package jointfile

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

func TestAModelComesBackWithOrWithoutItsOrigin(t *testing.T) {
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "copy")
	model, origin, err := Read(ctx, testenv.Stored(t, "joint.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	noAffixes := *origin
	noAffixes.Affixes = nil
	for origin, refusal := range map[*Origin]string{
		origin: "", nil: "scores only trees", &noAffixes: "affix segmenter",
	} {
		if err := Write(ctx, path, model, origin); err != nil {
			t.Fatal(err)
		}
		again, _, err := Read(ctx, path)
		if err != nil || !slices.Equal(slices.Collect(again.Weights()), slices.Collect(model.Weights())) {
			t.Fatalf("the weights differ: %v", err)
		}
		_, err = Open(ctx, path)
		if (err == nil) != (refusal == "") || err != nil && !strings.Contains(err.Error(), refusal) {
			t.Errorf("got %v, want %q", err, refusal)
		}
	}
}

func TestWrongArgumentsAreErrors(t *testing.T) {
	ctx := t.Context()
	if err := Write(ctx, filepath.Join(t.TempDir(), "model"), nil, nil); err == nil {
		t.Error("a nil model was written")
	}
	if _, err := new(Origin).NewParser(ctx, "sideways"); err == nil {
		t.Error("an unknown form was accepted")
	}
	for _, name := range []string{"table.parquet", "pruned.bin", "absent"} {
		if _, err := Open(ctx, testenv.Stored(t, name)); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
