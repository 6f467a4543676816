package segmenting

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// TableParams says which detokenization table to write.
type TableParams struct {
	Scheme scheme.Scheme
	Norm   arabic.Norm
	Path   string
}

// Table describes a written table, and the text that it was counted from.
type Table struct {
	TableParams
	Digest        store.Digest
	Tokens, Types int64
	// Facts is a scratch file with what a build's report says of the table.
	Facts string
}

// WriteTables counts how each segmented word was spelt in the lines that are
// not held out. It yields the tables in the order given.
//
// Each table is cut into ranges of segmented forms. One task sums a range and
// writes it as Parquet, and the last step only splices those files.
func WriteTables(s beam.Scope, job stage.Job, tables []TableParams, shards stage.Items[Shard]) stage.Items[Table] {
	if len(tables) == 0 {
		return stage.Create[Table](s)
	}
	s, job = s.Scope("segmenting.WriteTables"), job.Within("tables")
	batches := batchShards.Apply(s, job, none{}, shards)
	plan := planTables.Apply(s, job, none{}, sampleForms.Apply(s, job, tables, batches))
	pairs := exchange.Relay(s, job, "pairs", countPairs.Apply(s, job, tables, stage.Attach(s, batches, plan)), plan)
	summed := sumPairs.ApplyByKey(s, job, tables, pairs)
	buckets := countTypes.ApplyByKey(s, job, none{}, pickTokens.Apply(s, job, none{}, summed))
	types := addTypes.Apply(s, job, len(tables), buckets)
	parts := discardPairs.Apply(s, job, none{}, pickPart.Apply(s, job, none{}, summed))
	return joinTable.ApplyByKey(s, job, tables, stage.Attach(s, parts, types))
}

type none = struct{}

var discardPairs = stage.Map("remove pairs", func(
	ctx context.Context, _ stage.Job, _ none, p tablePart,
) (tablePart, error) {
	return p, p.Route.Discard(ctx, p.Range)
})

var joinTable = stage.Gather("finish table", finishTable)

func finishTable(
	ctx context.Context, job stage.Job, tables []TableParams, parts []stage.With[tablePart, []types],
) ([]Table, error) {
	index := parts[0].Item.Table
	types := parts[0].Side[0][index]
	table := Table{TableParams: tables[index], Types: types.Plain}
	facts := schemes.TableFacts{ReducedTypes: types.Reduced}
	var paths []string
	for _, part := range parts {
		paths = append(paths, part.Item.Path)
		table.Tokens += part.Item.Tokens
		facts.Ambiguous = schemes.MostAmbiguous(slices.Concat(facts.Ambiguous, part.Item.Ambiguous))
	}
	table, err := stage.Once(ctx, job, fmt.Sprint("table-", index), func(dir string) (Table, error) {
		stored, err := stage.Save(ctx, store.Join(dir, "facts"), facts)
		if err != nil {
			return table, err
		}
		table.Facts = stored.Path
		table.Digest, err = store.Write(ctx, table.Path, func(w io.Writer) error { return spliceFiles(ctx, w, paths) })
		return table, err
	})
	if err != nil {
		return nil, err
	}
	return []Table{table}, store.RemoveEach(ctx, paths)
}

func spliceFiles(ctx context.Context, w io.Writer, paths []string) error {
	splicer := parquetfile.NewSplicer(w)
	for some := range slices.Chunk(paths, 8) { // requests side by side, and no more in memory
		var reading errgroup.Group
		files := make([][]byte, len(some))
		for i, path := range some {
			reading.Go(func() (err error) {
				files[i], err = store.ReadFile(ctx, path)
				return err
			})
		}
		if err := reading.Wait(); err != nil {
			return err
		}
		for i, file := range files {
			if err := splicer.Add(file); err != nil {
				return fmt.Errorf("%s: %w", some[i], err)
			}
		}
	}
	return splicer.Close()
}
