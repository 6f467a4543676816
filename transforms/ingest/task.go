package ingest

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"path"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/cespare/xxhash/v2"
	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A task reads whole sources that follow one another, or a shard of one.
type task struct {
	Input   int // the first source's place among all
	Sources []source
	Shard   corpus.Shard
	English englishShard
	// The notes on the heads of sharded files: the first shard has the Arabic's, the last the English's.
	Notes, EnglishNotes []corpus.Note
}

func (t task) isShard() bool { return t.Shard.Path != "" }

const (
	defaultChunkBytes = 16 << 20
	leastChunkBytes   = 256 << 10
)

// chunkBytes makes chunks small enough to keep many slots busy. It goes by powers of two, so that a corpus
// which grows seldom loses its cache.
func chunkBytes(most int64, slots int, sources []source) int64 {
	const fewSlots = 4
	if slots <= fewSlots {
		return most
	}
	var text int64
	for _, src := range sources {
		text += textBytes(src.File)
	}
	perSlot := max(text/int64(slots), leastChunkBytes)
	nextPowerOfTwo := int64(1) << bits.Len64(uint64(perSlot-1))
	return min(most, nextPowerOfTwo)
}

// textBytes guesses from a file's name how much text it holds.
func textBytes(file store.Info) int64 {
	const usualCompression = 4
	packed := []string{".gz", ".tgz", ".zst", ".zstd", ".bz2", ".xz", ".lz4", ".zip", ".parquet"}
	if slices.Contains(packed, strings.ToLower(path.Ext(file.Path))) {
		return usualCompression * file.Size
	}
	return file.Size
}

// planTasks looks at the heads of the large files, many at a time.
func planTasks(ctx context.Context, sources []source, chunkBytes int64) ([]task, error) {
	shards, errs := make([][]task, len(sources)), make([]error, len(sources))
	var heads errgroup.Group
	heads.SetLimit(filesAtOnce)
	for i, src := range sources {
		heads.Go(func() error {
			shards[i], errs[i] = src.split(ctx, i, chunkBytes)
			return nil // the error to report is the first file's, not the fastest
		})
	}
	_ = heads.Wait()
	var tasks []task
	for i, src := range sources {
		if errs[i] != nil {
			return nil, errs[i]
		}
		if len(shards[i]) == 0 {
			tasks = append(tasks, task{Input: i, Sources: []source{src}})
		}
		tasks = append(tasks, shards[i]...)
	}
	return bundleSmallFiles(tasks, chunkBytes), nil
}

// split returns no tasks for a source that must be read whole.
func (s source) split(ctx context.Context, input int, size int64) ([]task, error) {
	shards, notes, err := corpus.Split(ctx, s.File, s.Options, size)
	if err != nil || len(shards) < 2 {
		return nil, err
	}
	tasks := make([]task, len(shards))
	for i, shard := range shards {
		tasks[i] = task{Input: input, Sources: []source{s}, Shard: shard}
	}
	tasks[0].Notes = notes
	if s.English.Path != "" {
		return s.splitEnglish(ctx, tasks)
	}
	return tasks, nil
}

// bundleSmallFiles has small files share tasks and chunks if there are many, since a chunk costs every later
// stage some requests. While they are few, each stays by itself in the cache.
func bundleSmallFiles(tasks []task, chunkBytes int64) (bundles []task) {
	const fewFiles = 64
	small := 0
	for _, t := range tasks {
		if t.share(chunkBytes) < 1 {
			small++
		}
	}
	if small <= fewFiles {
		return tasks
	}
	filled := 1.0 // the share of a chunk that the last bundle has, or 1 if it has ended
	for _, t := range tasks {
		share, last := t.share(chunkBytes), len(bundles)-1
		if filled+share <= 1 && t.Sources[0].isParallel() == bundles[last].Sources[0].isParallel() {
			bundles[last].Sources = append(bundles[last].Sources, t.Sources...)
			filled += share
		} else {
			bundles, filled = append(bundles, t), share
		}
		// Some names always end a bundle, so a new file disturbs only the bundles up to the next such name.
		if draw := float64(xxhash.Sum64String(t.Sources[0].File.Path)) / math.MaxUint64; draw < share/2 {
			filled = 1
		}
	}
	return bundles
}

// share is how much of a chunk a task takes up; 1 for one that is not to be bundled.
func (t task) share(chunkBytes int64) float64 {
	const mostFiles = 512
	src := t.Sources[0]
	share := float64(textBytes(src.File)) / float64(chunkBytes)
	if t.isShard() || share > 0.5 || src.File.Size == 0 && isPipe(src.File.Path) {
		return 1
	}
	return max(share, 1.0/mostFiles)
}

// A taskList stands in the pipeline's graph for the tasks, or for the failure to store them.
type taskList struct {
	stage.Stored[[]task]
	Failure string
}

// listTasks keeps a long list of tasks out of the graph, whose size a cluster limits.
func (p Plan) listTasks(s beam.Scope, job stage.Job) stage.Items[task] {
	const mostInGraph = 32
	sources := 0
	for _, t := range p.tasks {
		sources += len(t.Sources)
	}
	if sources <= mostInGraph {
		return stage.Create(s, p.tasks...)
	}
	stored, err := p.saveTasks(store.Join(p.scratch(job), "tasks"))
	list := taskList{Stored: stored}
	if err != nil {
		list.Failure = err.Error()
	}
	return loadTasks.Apply(s, job, none{}, stage.Create(s, list))
}

var loadTasks = stage.FlatMap("list input files",
	func(ctx context.Context, _ stage.Job, _ none, list taskList) ([]task, error) {
		if list.Failure != "" {
			return nil, errors.New(list.Failure)
		}
		return list.Load(ctx)
	})
