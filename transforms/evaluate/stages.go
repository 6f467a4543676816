package evaluate

import (
	"cmp"
	"context"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// ReportParams say where a build is, and which detokenization methods to try; all if there are none.
type ReportParams struct {
	Dir     string
	Methods []detok.Method
}

// Report is [Run] within a pipeline, spread over its machines. It takes the one manifest of a build's finished
// files and the build's tables, and yields the manifest with the report's files added.
func Report(
	s beam.Scope, job stage.Job, params ReportParams, manifest stage.Items[builds.Manifest],
	tables stage.Items[segmenting.Table],
) stage.Items[builds.Manifest] {
	s = s.Scope("evaluate.Report")
	tasks := planReport.Apply(s, job, params, stage.Attach(s, manifest, tables))
	alone := job
	alone.Workers, alone.Waiting = 1, 0 // a task tries its methods on all cores, and holds a whole table
	results := evaluate.Apply(s, alone, params, tasks)
	return writeReport.Apply(s, job, params, stage.Attach(s, manifest, results))
}

// A task is some of the measurements.
type task struct {
	Manifest     builds.Manifest
	Measurements []measurement
	Facts        map[string]string // the path of each table's, by scheme
}

var planReport = stage.FlatMap("plan report", planTasks)

func planTasks(
	_ context.Context, job stage.Job, p ReportParams, item stage.With[builds.Manifest, segmenting.Table],
) ([]task, error) {
	manifest, facts := item.Item, map[string]string{}
	manifest.Inputs, manifest.Ingest = nil, nil // which can be long
	for _, table := range item.Side {
		facts[table.Scheme.Name] = table.Facts
	}
	all := measurementsOf(&builds.Build{Manifest: manifest, Dir: p.Dir})
	machines := max(job.Slots/job.Parallelism(), 1)
	var tasks []task
	for some := range slices.Chunk(all, max((len(all)+machines-1)/machines, 1)) {
		tasks = append(tasks, task{manifest, some, facts})
	}
	return tasks, nil
}

var evaluate = stage.Map("evaluate", func(ctx context.Context, job stage.Job, p ReportParams, t task) (outcome, error) {
	return stage.Once(ctx, job, "evaluate-"+stage.Key(t.Measurements), func(string) (outcome, error) {
		facts := map[string]*schemes.TableFacts{}
		for _, m := range t.Measurements {
			name := t.Manifest.Schemes[m.Scheme].Row.Name
			if facts[name] != nil || t.Facts[name] == "" {
				continue
			}
			loaded, err := stage.Stored[*schemes.TableFacts]{Path: t.Facts[name]}.Load(ctx)
			if err != nil {
				return outcome{}, err
			}
			facts[name] = cmp.Or(loaded, new(schemes.TableFacts))
		}
		return measure(ctx, Params{&builds.Build{Manifest: t.Manifest, Dir: p.Dir}, p.Methods}, t.Measurements, facts)
	})
})

var writeReport = stage.Map("write report", addReport)

func addReport(
	ctx context.Context, _ stage.Job, p ReportParams, item stage.With[builds.Manifest, outcome],
) (builds.Manifest, error) {
	manifest := item.Item
	files, err := write(ctx, &builds.Build{Manifest: manifest, Dir: p.Dir}, item.Side)
	manifest.Files = append(manifest.Files, files...)
	return manifest, err
}
