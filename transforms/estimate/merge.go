package estimate

import (
	"context"
	"io"
	"slices"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
	"github.com/wasl-nlp/wasl/io/countfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// fanIn returns how many runs a task reads at once. Each costs a buffer and a
// table of its ids.
func (p Params) fanIn() int { return int(min(max(p.memory()/(2<<20), 2), 256)) }

// groupRuns deals the runs into at most fanIn groups. Most corpora have fewer
// runs than that, and then nothing is merged.
var groupRuns = stage.Gather("group runs", func(_ context.Context, _ stage.Job, p Params, runs []Run) ([][]Run, error) {
	return slices.Collect(slices.Chunk(runs, max(1, (len(runs)+p.fanIn()-1)/p.fanIn()))), nil
})

var mergeRuns = stage.Map("merge runs", func(ctx context.Context, job stage.Job, p Params, runs []Run) (Run, error) {
	for len(runs) > 1 {
		n := min(len(runs), p.fanIn())
		merged, err := mergeBatch(ctx, job, runs[:n])
		if err != nil {
			return Run{}, err
		}
		runs = append(runs[n:], merged)
	}
	return runs[0], nil
})

func mergeBatch(ctx context.Context, job stage.Job, runs []Run) (Run, error) {
	return stage.Once(ctx, job, "merge-"+stage.Key(runs), func(dir string) (Run, error) {
		merged := Run{Path: store.Join(dir, "counts"), Disposable: true, Spent: slices.Concat(spent(runs), disposable(runs))}
		u, err := unite(ctx, runs, 1)
		if err == nil {
			_, err = u.save(ctx, merged.Path)
		}
		return merged, err
	})
}

func spent(runs []Run) (paths []string) {
	for _, run := range runs {
		paths = append(paths, run.Spent...)
	}
	return paths
}

func disposable(runs []Run) (paths []string) {
	for _, run := range runs {
		if run.Disposable {
			paths = append(paths, run.Path)
		}
	}
	return paths
}

// union is several runs seen through one vocabulary.
type union struct {
	Description countfile.Description
	Words       *vocab.Vocabulary
	Runs        []Run
	IDs         [][]uint32 // for each run, its ids in Words
}

func unite(ctx context.Context, runs []Run, workers int) (_ *union, err error) {
	if len(runs) == 0 {
		return nil, errNoWords
	}
	u, descriptions := &union{Runs: runs}, make([]countfile.Description, len(runs))
	u.Words, u.IDs, err = vocab.Unite(len(runs), workers, func(i int) (*vocab.Vocabulary, error) {
		file, err := countfile.Open(ctx, runs[i].Path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		descriptions[i] = file.Description
		return file.Vocabulary()
	})
	if err != nil {
		return nil, err
	}
	u.Description.Settings = descriptions[0].Settings
	for i, d := range descriptions {
		if d.Settings != u.Description.Settings {
			return nil, mismatch(runs[i].Path, d.Settings, runs[0].Path, u.Description.Settings)
		}
		u.Description.Reserved += d.Reserved
	}
	return u, nil
}

// merge reads one piece of each run as a single run.
func (u *union) merge(in *inputs, pieces []piece) *counts.Merger {
	sources := make([]counts.Source, len(pieces))
	for i, p := range pieces {
		sources[i] = counts.Source{Records: in.piece(u.Runs[i].Path, p), IDs: u.IDs[i]}
	}
	return counts.NewMerger(u.Description.Order, sources)
}

// cut returns, for each range of words between two bounds, its piece of every run.
func (u *union) cut(ctx context.Context, bounds []uint32) ([][]piece, error) {
	pieces := make([][]piece, len(bounds)-1)
	for r, run := range u.Runs {
		ownBounds := make([]int, len(bounds))
		for i, bound := range bounds {
			ownBounds[i], _ = slices.BinarySearch(u.IDs[r], bound)
		}
		file, err := countfile.Open(ctx, run.Path)
		if err != nil {
			return nil, err
		}
		offsets, err := file.Offsets(ownBounds)
		file.Close()
		if err != nil {
			return nil, err
		}
		for i := range pieces {
			pieces[i] = append(pieces[i], piece{Offset: offsets[i], Size: offsets[i+1] - offsets[i]})
		}
	}
	return pieces, nil
}

// save writes all the runs as one file.
func (u *union) save(ctx context.Context, path string) (store.Digest, error) {
	whole, err := u.cut(ctx, []uint32{0, uint32(u.Words.Len())})
	if err != nil {
		return store.Digest{}, err
	}
	in := newInputs(ctx, 64<<10)
	defer in.close()
	return countfile.Write(ctx, path, u.Description, func(w io.Writer) (counts.Catalog, error) {
		return u.merge(in, whole[0]).WriteRun(w, u.Words)
	})
}
