package runner

import (
	"context"
	"log/slog"
	"strings"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/metrics"
	beamlog "github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"
	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Counters are the totals of a pipeline's Beam counters, by name.
type Counters map[string]int64

// LevelDetail is the level at which counters are logged: of use to a scheduler,
// too much for a terminal.
const LevelDetail = slog.LevelInfo - 1

// backend is what differs between runners.
type backend struct {
	// validate looks at the options alone; reach asks the runner whether it is there.
	validate func(Options) error
	reach    func(context.Context, Options) error
	run      func(context.Context, Options, *beam.Pipeline, *jobRecord) (Counters, error)
}

var backends = map[string]backend{
	Direct:   {run: runDirect},
	Prism:    {validate: validateEnvironment, reach: reachJobServer, run: runPrism},
	Flink:    {validate: validateFlink, reach: reachJobServer, run: runFlink},
	Dataflow: {validate: validateDataflow, reach: reachDataflow, run: runDataflow},
}

// Check refuses bad options, paths that the runner's workers could not reach,
// missing credentials and buckets, and an endpoint that is no job server. Give
// it every path and pattern that the pipeline reads or writes; it skips empty ones.
func Check(ctx context.Context, options Options, paths ...string) error {
	b, err := options.backend()
	if err != nil {
		return err
	}
	for _, path := range paths {
		if err := options.checkVisible(path); err != nil {
			return err
		}
	}
	if err := reachFolders(ctx, paths); err != nil {
		return err
	}
	if b.reach == nil {
		return nil
	}
	return b.reach(ctx, options)
}

// reachFolders asks once for all paths in a folder, since a shell may have expanded a pattern to thousands.
func reachFolders(ctx context.Context, paths []string) error {
	const atOnce = 16
	requests, ctx := errgroup.WithContext(ctx)
	requests.SetLimit(atOnce)
	asked := map[string]bool{}
	for _, path := range paths {
		folder := path[:strings.LastIndex(path, "/")+1]
		isBucket := strings.HasSuffix(folder, "://")
		if !asked[folder] || isBucket {
			asked[folder] = true
			requests.Go(func() error { return store.Reach(ctx, path) })
		}
	}
	return requests.Wait()
}

// Run runs a pipeline to its end, and cancels it if ctx ends first. If a task
// fails, the error is the task's own. Beam logs to slog, at debug level.
func Run(ctx context.Context, options Options, p *beam.Pipeline) (Counters, error) {
	b, err := options.backend()
	if err != nil {
		return nil, err
	}
	initBeam()
	stopWatching := watch(ctx, p)
	record := newJobRecord(ctx, options)
	counters, err := b.run(ctx, options, p, record)
	record.close(ctx, err == nil)
	stopWatching()
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		return nil, stage.Cause(err)
	}
	slog.Log(ctx, LevelDetail, "pipeline finished", "runner", options.name(), "counters", counters)
	return counters, nil
}

var initBeam = sync.OnceFunc(func() {
	defer slog.SetDefault(slog.Default()) // beam.Init replaces it
	if !beam.Initialized() {
		beam.Init()
	}
	beamlog.SetLogger(debugLogger{})
})

// debugLogger demotes all that Beam says, since failures come back as errors.
type debugLogger struct{}

func (debugLogger) Log(ctx context.Context, severity beamlog.Severity, _ int, message string) {
	if severity <= beamlog.SevInfo {
		message, _, _ = strings.Cut(message, "\n") // the rest is a dump of the graph, a thousand lines long
	}
	slog.DebugContext(ctx, message, "source", "beam")
}

func runDirect(ctx context.Context, _ Options, p *beam.Pipeline, _ *jobRecord) (Counters, error) {
	result, err := direct.Execute(ctx, p)
	if err != nil {
		return nil, err
	}
	return sumCounters(result.Metrics()), nil
}

func sumCounters(results metrics.Results) Counters {
	totals := Counters{}
	for _, counter := range results.AllMetrics().Counters() {
		if strings.HasPrefix(counter.Namespace(), stage.Namespace) {
			totals[counter.Name()] += counter.Result()
		}
	}
	return totals
}
