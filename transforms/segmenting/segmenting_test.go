package segmenting_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

var unsegmented = scheme.Scheme{Name: "UT"}

// run analyses text for the scheme UT, in chunks of about the given size, and runs what use adds.
func run(
	t *testing.T, job stage.Job, text string, chunkBytes int64, use func(beam.Scope, stage.Items[segmenting.Shard]),
) error {
	t.Helper()
	input := filepath.Join(t.TempDir(), "in.txt")
	if err := os.WriteFile(input, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	plan, err := ingest.NewPlan(t.Context(), ingest.Params{Inputs: []string{input}, ChunkBytes: chunkBytes})
	if err != nil {
		t.Fatal(err)
	}
	p, s := beam.NewPipelineWithRoot()
	chunks, _ := ingest.Read(s, job, plan, "")
	tools := segmenting.MakeTools(s, job, segmenting.ToolParams{}, chunks)
	use(s, segmenting.Analyse(s, job, segmenting.Params{Schemes: []scheme.Scheme{unsegmented}}, chunks, tools))
	_, err = runner.Run(t.Context(), runner.Options{}, p)
	return err
}

func TestASchemeThatWasNotAnalysedIsAnError(t *testing.T) {
	job, path := stage.Job{Scratch: t.TempDir()}, filepath.Join(t.TempDir(), "out")
	for name, use := range map[string]func(beam.Scope, stage.Items[segmenting.Shard]){
		"Count": func(s beam.Scope, shards stage.Items[segmenting.Shard]) {
			segmenting.Count(s, job, segmenting.CountParams{Scheme: "D3", Order: 3}, shards)
		},
		"WriteText": func(s beam.Scope, shards stage.Items[segmenting.Shard]) {
			segmenting.WriteText(s, job, segmenting.TextParams{Scheme: "D3", Path: path}, shards)
		},
		"WriteTables": func(s beam.Scope, shards stage.Items[segmenting.Shard]) {
			segmenting.WriteTables(s, job, []segmenting.TableParams{{Scheme: scheme.Scheme{Name: "D3"}, Path: path}},
				shards)
		},
	} {
		err := run(t, job, "قلم\n", 0, use)
		if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), `"D3"`) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestATableOfManyRowGroupsDoesNotDependOnTheSlots(t *testing.T) {
	var text strings.Builder
	var want []detok.Entry
	random := rand.New(rand.NewPCG(5, 6))
	for range 10_000 {
		text.WriteString("قلم")
		want = append(want, detok.Entry{Segmented: "قلم", Surface: "قلم", Count: 1})
		for range 9 {
			number := fmt.Sprint(random.IntN(100_000))
			text.WriteString(" " + number)
			want = append(want, detok.Entry{Segmented: number, Surface: number, Count: 1})
		}
		text.WriteString("\n")
	}
	want = detok.Sum(want)
	var first []byte
	for slots, chunkBytes := range map[int]int64{1: 1 << 20, 40: 16 << 10} {
		job, path := stage.Job{Scratch: t.TempDir(), Slots: slots}, filepath.Join(t.TempDir(), "table")
		var tables func(context.Context) ([]segmenting.Table, error)
		err := run(t, job, text.String(), chunkBytes, func(s beam.Scope, shards stage.Items[segmenting.Shard]) {
			written := segmenting.WriteTables(s, job, []segmenting.TableParams{{Scheme: unsegmented, Path: path}},
				shards)
			tables = stage.Collect(s, job, "tables", written)
		})
		if err != nil {
			t.Fatal(err)
		}
		if _, got, err := detoktable.Read(t.Context(), path); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%d slots: got %d rows, want %d (%v)", slots, len(got), len(want), err)
		}
		if got, err := tables(t.Context()); err != nil || got[0].Tokens != 100_000 || got[0].Types != int64(len(want)) {
			t.Errorf("%d slots: got %+v, %v; want %d types", slots, got, err, len(want))
		}
		data, _ := os.ReadFile(path)
		if first != nil && !bytes.Equal(data, first) {
			t.Error("the table's bytes depend on the slots")
		}
		first = data
	}
}
