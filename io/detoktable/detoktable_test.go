package detoktable

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

var (
	meta    = Meta{Scheme: scheme.Scheme{Name: "S0", Wa: true}, Norm: arabic.Enriched}
	entries = []detok.Entry{
		{Segmented: "أبناء +ها", Surface: "أبناؤها", Count: 1},
		{Segmented: "أبناء +ها", Surface: "أبنائها", Count: 3},
		{Segmented: "كتاب", Surface: "كتاب", Count: 7},
	}
)

func encode(t testing.TB, entries []detok.Entry) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, meta, entries); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestRoundTrip(t *testing.T) {
	gotMeta, got, err := decode("table", encode(t, entries))
	if err != nil || gotMeta != meta || !slices.Equal(got, entries) {
		t.Errorf("read %v, %v, %v", gotMeta, got, err)
	}
}

func TestBadRowsAreNamed(t *testing.T) {
	for want, bad := range map[string]detok.Entry{
		"table: row 4: rows must be distinct and sorted": entries[0],
		"table: row 4: the count is -1":                  {Segmented: "يد", Surface: "يد", Count: -1},
		"table: row 4: a form is empty":                  {Segmented: "يد", Count: 1},
		"table: row 4: the surface holds a line break":   {Segmented: "يد", Surface: "ي\nد", Count: 1},
	} {
		_, _, err := decode("table", encode(t, append(slices.Clone(entries), bad)))
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWriteSRILM(t *testing.T) {
	var got strings.Builder
	const want = "أبناء_+ها\tأبناؤها 0.25\tأبنائها 0.75\nكتاب\tكتاب 1\n"
	if err := WriteSRILM(&got, entries); err != nil || got.String() != want {
		t.Errorf("got %q, %v, want %q", got.String(), err, want)
	}
}

func TestDuckDBReadsTheTable(t *testing.T) {
	python := testenv.Python(t, "duckdb")
	path := filepath.Join(t.TempDir(), "detok.parquet")
	if err := os.WriteFile(path, encode(t, entries), 0o600); err != nil {
		t.Fatal(err)
	}
	const script = `import duckdb, sys
for row in duckdb.execute("select segmented, surface, count, probability from read_parquet(?)", [sys.argv[1]]).fetchall():
    print(*row, sep="|")`
	got, err := exec.CommandContext(t.Context(), python, "-X", "utf8", "-c", script, path).CombinedOutput()
	want := "أبناء +ها|أبناؤها|1|0.25\nأبناء +ها|أبنائها|3|0.75\nكتاب|كتاب|7|1.0\n"
	if err != nil || string(got) != want {
		t.Errorf("got %q, %v, want %q", got, err, want)
	}
}
