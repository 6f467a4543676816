package estimate_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/ngramtable"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/estimate"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// build estimates a model into a new folder, with all outputs, and returns the parameters that name them.
func build(t *testing.T, input string, chunkBytes int64, params estimate.Params) estimate.Params {
	t.Helper()
	dir := t.TempDir()
	params.ARPA, params.Binary = filepath.Join(dir, "arpa"+params.ARPA), filepath.Join(dir, "binary")
	params.Table, params.Counts = filepath.Join(dir, "table"), filepath.Join(dir, "counts")
	job := stage.Job{Scratch: t.TempDir(), Groups: 3}
	reading := ingest.Settings{Reader: corpus.Options{Verbatim: true}}
	plan := must(ingest.NewPlan(t.Context(),
		ingest.Params{Settings: reading, Inputs: []string{input}, ChunkBytes: chunkBytes}))

	p, s := beam.NewPipelineWithRoot()
	chunks, _ := ingest.Read(s, job, plan, "")
	results := stage.Collect(s, job, "model",
		estimate.Model(s, job, params, estimate.Count(s, job, params.Order, chunks)))
	must(runner.Run(t.Context(), runner.Options{}, p))

	for path, digest := range must(results(t.Context()))[0].Files {
		again := must(store.WriteFile(t.Context(), filepath.Join(job.Scratch, "copy"), must(os.ReadFile(path))))
		if again != digest {
			t.Errorf("%s has the digest %v, but %v was reported", path, again, digest)
		}
	}
	return params
}

func sample(t *testing.T) string { return filepath.Join(testenv.Root(t), "samples", "corpus.txt") }

func unpack(path string) []byte {
	return must(io.ReadAll(must(corpus.Decompress(bytes.NewReader(must(os.ReadFile(path)))))))
}

// readARPA parses a model with no help from the code under test.
func readARPA(path string) map[string][2]float64 {
	grams := map[string][2]float64{}
	for line := range strings.Lines(string(unpack(path))) {
		if fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t"); len(fields) > 1 {
			var weights [2]float64
			must(fmt.Sscan(fields[0]+" "+strings.Join(fields[2:], "")+" 0", &weights[0], &weights[1]))
			if fields[1] == "<s>" {
				weights[0] = 0 // written as 0 or -99
			}
			grams[fields[1]] = weights
		}
	}
	return grams
}

func compare(t *testing.T, got, want map[string][2]float64) {
	t.Helper()
	if len(got) != len(want) || len(got) == 0 {
		t.Fatalf("got %d n-grams, want %d", len(got), len(want))
	}
	for gram, w := range want {
		if g, ok := got[gram]; !ok || !(math.Abs(g[0]-w[0]) < 1e-5 && math.Abs(g[1]-w[1]) < 1e-5) {
			t.Fatalf("%q: got %v, want %v", gram, g, w)
		}
	}
}

func TestAgreesWithLmplz(t *testing.T) {
	for name, params := range map[string]estimate.Params{
		"order3":             {Order: 3},
		"order5":             {Order: 5},
		"order7":             {Order: 7},
		"order5-prune-0-0-1": {Order: 5, Prune: []uint64{0, 0, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			params.PartitionTokens = 3000
			ours := build(t, testenv.Data(t, "lmplz/corpus.txt"), 64<<10, params)
			compare(t, readARPA(ours.ARPA), readARPA(testenv.Data(t, "lmplz/"+name+".arpa.zst")))
		})
	}
}

func TestBytesDependOnNeitherShardsNorMemory(t *testing.T) {
	for _, extension := range []string{"", ".gz", ".zst"} {
		params := estimate.Params{Order: 4, PartitionTokens: 500, ARPA: extension}
		whole := build(t, sample(t), 0, params)
		params.Memory = 1 << 10 // the scatter spills every few n-grams, and the exchanges go through the disk
		sharded := build(t, sample(t), 2<<10, params)
		files := must(store.List(t.Context(), filepath.Dir(whole.ARPA)))
		for _, file := range files {
			twin := strings.Replace(file.Path, filepath.Dir(whole.ARPA), filepath.Dir(sharded.ARPA), 1)
			if !bytes.Equal(must(os.ReadFile(file.Path)), must(os.ReadFile(twin))) {
				t.Errorf("%s differs", filepath.Base(file.Path))
			}
		}
		if len(files) < 6 {
			t.Errorf("only %d files: the model was not partitioned", len(files))
		}
	}
}

func TestAllFormsHoldTheSameModel(t *testing.T) {
	for _, params := range []estimate.Params{
		{Order: 1}, {Order: 9}, {Order: 3, Prune: []uint64{1}, MostFrequent: 200},
	} {
		params.PartitionTokens = 500
		ours := build(t, sample(t), 0, params)
		want := readARPA(ours.ARPA)

		params.ARPA, params.PartitionTokens = ".gz", 0
		if !bytes.Equal(unpack(build(t, sample(t), 0, params).ARPA), unpack(ours.ARPA)) {
			t.Error("compression or partitioning changes the ARPA text")
		}

		table := map[string][2]float64{}
		must(ngramtable.Read(t.Context(), ours.Table, func(rows []ngramtable.Row) error {
			for _, row := range rows {
				table[strings.Clone(row.Text)] = [2]float64{float64(row.LogProb), float64(row.Backoff)}
			}
			return nil
		}))
		table["<s>"] = [2]float64{0, table["<s>"][1]}
		compare(t, table, want)

		binary, converted := must(lmfile.Open(t.Context(), ours.Binary)), filepath.Join(t.TempDir(), "arpa")
		if err := lmfile.WriteARPA(t.Context(), converted, binary); err != nil {
			t.Fatal(err)
		}
		compare(t, readARPA(converted), want)
	}
}

func TestMosesEscapingSparesTheSentenceMarks(t *testing.T) {
	input := filepath.Join(t.TempDir(), "text")
	must(store.WriteFile(t.Context(), input, []byte("< \" |\n")))
	grams := readARPA(build(t, input, 0, estimate.Params{Order: 2, EscapeMoses: true}).ARPA)
	for _, want := range []string{"<unk>", "<s>", "</s>", "<s> &lt;", "&lt; &quot;", "&#124; </s>"} {
		if _, ok := grams[want]; !ok {
			t.Errorf("no %q in %v", want, grams)
		}
	}
}

func TestAClustersPlanGivesTheModelOfOnePartition(t *testing.T) {
	whole := build(t, sample(t), 0, estimate.Params{Order: 4, Prune: []uint64{0, 0, 1}})
	// Partitions this small split the frequent words, and are so many that they need relays.
	split := build(t, sample(t), 4<<10, estimate.Params{Order: 4, PartitionTokens: 40})

	job, dir := stage.Job{Scratch: t.TempDir(), Groups: 7, Slots: 200}, t.TempDir()
	params := estimate.Params{Order: 4, Prune: whole.Prune, PartitionTokens: 40}
	params.ARPA, params.Binary = filepath.Join(dir, "arpa"), filepath.Join(dir, "binary")
	job.Trace = t.TempDir()
	runs, _, err := estimate.FindCounts(t.Context(), []string{split.Counts})
	if err != nil {
		t.Fatal(err)
	}
	p, s := beam.NewPipelineWithRoot()
	estimate.Model(s, job, params, stage.Create(s, runs...))
	must(runner.Run(t.Context(), runner.Options{}, p))

	for got, want := range map[string]string{params.ARPA: whole.ARPA, params.Binary: whole.Binary} {
		if !bytes.Equal(must(os.ReadFile(got)), must(os.ReadFile(want))) {
			t.Errorf("%s differs", filepath.Base(got))
		}
	}
	must(0, stage.WriteTrace(t.Context(), job, filepath.Join(dir, "trace")))
	trace := string(must(os.ReadFile(filepath.Join(dir, "trace"))))
	relays, partitions := strings.Count(trace, `"relay","cat":"probabilities"`), strings.Count(trace, `"interpolate"`)
	if relays != 1 || partitions < 50 {
		t.Errorf("the plan had %d relays for %d partitions", relays, partitions)
	}
}
