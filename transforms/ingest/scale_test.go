package ingest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/parquet-go/parquet-go"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// checkSharding reads with small chunks what the params read whole, and returns the whole.
func checkSharding(t *testing.T, params Params, sizes ...int64) outcome {
	t.Helper()
	whole := run(t, params)
	for _, params.ChunkBytes = range sizes {
		plan, err := NewPlan(t.Context(), params)
		if err != nil || len(plan.tasks) < 3 {
			t.Fatalf("%d tasks for chunks of %d bytes, %v", len(plan.tasks), params.ChunkBytes, err)
		}
		sharded := run(t, params)
		equal(t, "text", sharded.text(t), whole.text(t))
		equal(t, "summary, with the files' checksums", sharded.Summary, whole.Summary)
	}
	return whole
}

func TestContainersAreReadInShardsToTheSameEnd(t *testing.T) {
	type row struct {
		Text  string `parquet:"text"`
		En    string `parquet:"en"`
		Title string `parquet:"title"`
	}
	var rows []row
	var lines strings.Builder
	for i := range 3000 {
		r := row{Text: fmt.Sprint("هذا هو السطر رقم ", i%2900), En: fmt.Sprint("this is line ", i%2900)}
		switch i {
		case 2700:
			r.Title = "عنوان"
		case 2800:
			r.Text = "تالف \xFF"
		}
		rows = append(rows, r)
		fmt.Fprintf(&lines, `{"text": "%s", "en": %q, "title": %q}`+"\n\n", r.Text, r.En, r.Title)
	}
	inFolder(t, map[string]string{"a.jsonl": lines.String()})
	if err := parquet.WriteFile("a.parquet", rows, parquet.MaxRowsPerRowGroup(200)); err != nil {
		t.Fatal(err)
	}
	for name, badLine := range map[string]int{"a.jsonl": 5601, "a.parquet": 2801} {
		alone := Params{Inputs: []string{name}, Settings: Settings{Deduplicate: true}}
		paired := Params{Settings: Settings{Parallel: []Parallel{{File: name}}, Deduplicate: true}}
		for _, params := range []Params{alone, paired} {
			whole := checkSharding(t, params, 20_000)
			equal(t, "the bad line", whole.dropped(t)[0], fmt.Sprintf("%s:%d undecodable", name, badLine))
			if !slices.Contains(whole.Summary.Warnings, name+`: the Arabic in "title" is left out`) {
				t.Errorf("the warnings are %q", whole.Summary.Warnings)
			}
		}
	}
}

func TestTwoFilesAreReadInShardsAndStayInLine(t *testing.T) {
	var arabic, english strings.Builder
	for i := 1; i <= 3000; i++ {
		fmt.Fprintf(&arabic, "هذا هو السطر رقم %d\n", i)
		// The English lines grow shorter, so the sides' shards drift apart.
		fmt.Fprintf(&english, "line %d is %s", i, strings.Repeat("l", (3000-i)/30))
		english.WriteString(map[int]string{2500: " café née", 2990: " \xFF"}[i] + "\r\n")
	}
	legacy := strings.NewReplacer("é", "\xE9 \x93so\x94", "\xFF", "").Replace(english.String())
	inFolder(t, map[string]string{
		"ar": arabic.String(), "en": english.String(), "legacy": legacy, "short": "one\n" + english.String(),
	})
	with := func(side string) Params {
		return Params{Settings: Settings{Parallel: []Parallel{{Arabic: "ar", English: side}}}}
	}
	equal(t, "dropped", checkSharding(t, with("en"), 700, 30_000).dropped(t), []string{"en:2990 undecodable"})
	named := with("legacy")
	named.Parallel[0].EnglishEncoding = "windows-1252"
	if got := checkSharding(t, named, 30_000); !strings.Contains(read(t, got.dir, EnglishFile), "café") {
		t.Error("the code page was not used")
	}
	for side, want := range map[string]string{"short": "ar has 3000 lines but short has 3001", "legacy": "not UTF-8"} {
		params := with(side)
		_, wholeErr := try(t, stage.Job{}, params)
		params.ChunkBytes = 30_000
		_, err := try(t, stage.Job{}, params)
		if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), want) || err.Error() != wholeErr.Error() {
			t.Errorf("got %v, want %v", err, wholeErr)
		}
	}
}

func smallFiles(count int) map[string]string {
	files := map[string]string{}
	for i := range count {
		files[fmt.Sprintf("in/%04d", i)] = numbered(2*i, 2*i+2) // its first line is its predecessor's last
	}
	return files
}

func TestManySmallFilesShareChunksAndKeepTheirOwnAccounts(t *testing.T) {
	files := smallFiles(100)
	files["in/0050"] += "\xFF\n"
	files["in/0050b"] = ""
	inFolder(t, files)
	params := Params{Inputs: []string{"in"}, Settings: Settings{Deduplicate: true, HeldOut: HeldOut{Count: 9}}}
	bundled := checkSharding(t, params, 150, 2000) // at 150 bytes no two files share a chunk
	equal(t, "text", bundled.text(t), numbered(0, 200))
	equal(t, "a file's counts", bundled.Summary.Inputs[50].Counts,
		Counts{Read: 4, Kept: 2, Dropped: map[string]int64{"duplicate": 1, "undecodable": 1}})
	if len(bundled.Chunks) > 5 {
		t.Errorf("%d chunks", len(bundled.Chunks))
	}
}

func TestANewFileDisturbsFewBundles(t *testing.T) {
	bundles := func(skipped int) map[string]bool {
		var tasks []task
		for i := range 5000 {
			if i != skipped {
				tasks = append(tasks, task{Sources: []source{{File: store.Info{Path: fmt.Sprint(i), Size: 50}}}})
			}
		}
		keys := map[string]bool{}
		for _, bundle := range bundleSmallFiles(tasks, 1000) {
			keys[stage.Key(bundle.Sources)] = true
		}
		return keys
	}
	before, after := bundles(123), bundles(-1)
	changed := 0
	for key := range after {
		if !before[key] {
			changed++
		}
	}
	if changed == 0 || changed > 10 || len(after) > 400 {
		t.Errorf("%d of %d bundles have changed", changed, len(after))
	}
}

func TestASmallFileInCloudStorageIsOneRequest(t *testing.T) {
	gcsemulator.Start(t)
	const count = 100
	for name, content := range smallFiles(count) {
		if _, err := store.WriteFile(t.Context(), gcsemulator.Bucket+"/"+name, []byte(content)); err != nil {
			t.Fatal(err)
		}
	}
	plan, err := NewPlan(t.Context(), Params{Inputs: []string{gcsemulator.Bucket + "/in/"}})
	if err != nil {
		t.Fatal(err)
	}
	ctx, meter := store.Metered(t.Context())
	var text string
	for _, task := range plan.tasks {
		result, err := task.read(ctx, plan.rules, t.TempDir())
		if err != nil {
			t.Fatal(err)
		}
		text += read(t, result.Pieces[0].Path)
	}
	if got := meter.Usage().Requests; got != int64(count+len(plan.tasks)) || len(plan.tasks) > 5 {
		t.Errorf("%d requests in %d tasks", got, len(plan.tasks))
	}
	if !strings.HasPrefix(text, numbered(0, 2)+numbered(2, 4)) || strings.Count(text, "\n") != 3*count {
		t.Errorf("got %q", text)
	}
}

func TestChunksFollowFromTheSlots(t *testing.T) {
	for _, c := range []struct {
		file  store.Info
		slots int
		want  int64
	}{
		{store.Info{Size: 190e6}, 4, 16 << 20},
		{store.Info{Size: 190e6}, 256, 1 << 20},
		{store.Info{Size: 256 << 20}, 256, 1 << 20},
		{store.Info{Path: "a.gz", Size: 190e6}, 256, 4 << 20},
		{store.Info{Size: 1e6}, 256, 256 << 10},
		{store.Info{Size: 1e12}, 256, 16 << 20},
	} {
		equal(t, fmt.Sprint(c), chunkBytes(16<<20, c.slots, []source{{File: c.file}}), c.want)
	}
}

// countDrawn tells the test how many hashes reach the step that chooses.
var (
	drawn      int
	countDrawn = stage.Gather("count drawn",
		func(_ context.Context, _ stage.Job, _ none, draws []draw) ([]none, error) {
			drawn = 0
			for _, d := range draws {
				drawn += len(d.Hashes)
			}
			return nil, nil
		})
)

func TestTheDrawGathersFewHashes(t *testing.T) {
	inFolder(t, map[string]string{"a": numbered(1, 4000)})
	plan, err := NewPlan(t.Context(), Params{Inputs: []string{"a"}, ChunkBytes: 2000})
	if err != nil {
		t.Fatal(err)
	}
	job := stage.Job{Scratch: t.TempDir()}
	pipeline, s := beam.NewPipelineWithRoot()
	audit := auditInput.Apply(s, job, plan.rules, readInput.Apply(s, job, plan.rules, plan.listTasks(s, job)))
	draws := drawLines.Apply(s, job, HeldOut{Count: 100}, pickPieces.Apply(s, job, none{}, audit))
	countDrawn.Apply(s, job, none{}, draws)
	if _, err := runner.Run(t.Context(), runner.Options{}, pipeline); err != nil || drawn <= 100 || drawn > 600 {
		t.Errorf("%d hashes, %v", drawn, err)
	}
}

func TestTheDrawIsExactAmongManyCopies(t *testing.T) {
	inFolder(t, map[string]string{"once": numbered(1, 60), "often": strings.Repeat(numbered(1, 60), 80)})
	held := func(name string) string {
		got := run(t, Params{Inputs: []string{name}, ChunkBytes: 9000, Settings: Settings{HeldOut: HeldOut{Count: 20}}})
		return read(t, got.dir, HeldOutFile)
	}
	equal(t, HeldOutFile, held("often"), held("once"))
}
