package segmenting

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/lm/vocab"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/io/store"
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
}

// WriteTables counts how each segmented word was spelt in the lines that are
// not held out. It yields the tables in the order given.
func WriteTables(s beam.Scope, job stage.Job, tables []TableParams, shards stage.Items[Shard]) stage.Items[Table] {
	s = s.Scope("segmenting.WriteTables")
	return writeTable.Apply(s, job, struct{}{}, stage.Attach(s, stage.Create(s, tables...), shards))
}

var writeTable = stage.Map("write tables", func(ctx context.Context, job stage.Job, _ struct{}, task stage.With[TableParams, Shard]) (Table, error) {
	table := Table{TableParams: task.Item}
	return stage.Once(ctx, job, "table-"+table.Scheme.Name, func(string) (Table, error) {
		pairs, err := sumPairs(ctx, table.Scheme.Name, task.Side)
		if err != nil {
			return table, err
		}
		table.measure(pairs)
		entries := make([]detok.Entry, pairs.Types())
		for i, pair := range pairs.Words()[vocab.Reserved:] {
			entries[i].Segmented, entries[i].Surface, _ = strings.Cut(pair, pairSeparator)
			entries[i].Count = int64(pairs.Counts[i+int(vocab.Reserved)])
		}
		table.Digest, err = store.Write(ctx, table.Path, func(w io.Writer) error {
			return detoktable.Write(w, detoktable.Meta{Scheme: table.Scheme, Norm: table.Norm}, entries)
		})
		return table, err
	})
})

// pairSeparator is below every byte of a word, so pairs sort by their segmented form first.
const pairSeparator = "\x00"

// sumPairs counts the pairs of segmented form and spelling, each as one word of a vocabulary.
func sumPairs(ctx context.Context, schemeName string, shards []Shard) (*vocab.Vocabulary, error) {
	pairs := vocab.NewBuilder()
	var joined []byte
	var ids []uint32
	for _, ref := range shards {
		shard, err := ref.load(ctx)
		if err != nil {
			return nil, err
		}
		words, spelt := shard.Words(schemeName), shard.Words(Spelling)
		joined = slices.Grow(joined[:0], len(shard.Views[schemeName])+len(shard.Views[Spelling]))
		for i, segmented := range words {
			start := len(joined)
			joined = append(append(append(joined, segmented...), pairSeparator...), spelt[i]...)
			words[i] = joined[start:]
		}
		ids = pairs.InternAll(ids[:0], words)
		for i, id := range ids {
			pairs.Add(id, shard.Counts[i])
		}
	}
	sums, _, err := pairs.Build()
	return sums, err
}

func (t *Table) measure(pairs *vocab.Vocabulary) {
	types, newest := vocab.NewBuilder(), vocab.Reserved-1
	for id := vocab.Reserved; int(id) < pairs.Len(); id++ {
		segmented, _, _ := bytes.Cut(pairs.Word(id), []byte(pairSeparator))
		for token := range bytes.SplitSeq(segmented, []byte(" ")) {
			t.Tokens += int64(pairs.Counts[id])
			newest = max(newest, types.Intern(token))
		}
	}
	t.Types = int64(newest + 1 - vocab.Reserved)
}
