package segmenting

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"sort"
	"strings"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/io/detoktable"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A pair is a segmented form and its spelling, counted as one word of a vocabulary.
// pairSeparator is below every byte of a word, so pairs sort by their segmented form first.
const pairSeparator = "\x00"

// countPairs sends each range its pairs from a batch of shards.
var countPairs = stage.FlatMap("count pairs", countBatch)

func countBatch(
	ctx context.Context, job stage.Job, tables []TableParams, task stage.With[batch, tablePlanRef],
) ([]exchange.Parcel, error) {
	return stage.Once(ctx, job, fmt.Sprint("count-", task.Item.Index), func(string) ([]exchange.Parcel, error) {
		plan, err := task.Side[0].Shared(ctx)
		if err != nil {
			return nil, err
		}
		return plan.Route.Send(ctx, task.Item.Index, func(send exchange.SendFunc) error {
			for t, table := range tables {
				pairs, err := pairsOf(ctx, table.Scheme.Name, task.Item.Items)
				if err != nil {
					return err
				}
				if err := plan.send(t, pairs, send); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

func pairsOf(ctx context.Context, schemeName string, shards []Shard) (*vocab.Vocabulary, error) {
	pairs := vocab.NewBuilder()
	var joined []byte
	var ids []uint32
	for _, ref := range shards {
		analysed, err := ref.load(ctx, schemeName)
		if err != nil {
			return nil, err
		}
		words, spelt := analysed.Words(schemeName), analysed.Words(Spelling)
		joined = slices.Grow(joined[:0], len(analysed.Views[schemeName])+len(analysed.Views[Spelling]))
		for i, segmented := range words {
			start := len(joined)
			joined = append(append(append(joined, segmented...), pairSeparator...), spelt[i]...)
			words[i] = joined[start:]
		}
		ids = pairs.InternAll(ids[:0], words)
		for i, id := range ids {
			pairs.Add(id, analysed.Counts[i])
		}
	}
	sums, _, err := pairs.Build()
	return sums, err
}

// send writes each pair of a table as its count, its length and its bytes.
func (p *tablePlan) send(table int, pairs *vocab.Vocabulary, send exchange.SendFunc) error {
	var message []byte
	id := vocab.Reserved
	for r, own := range p.Ranges {
		if own.Table != table {
			continue
		}
		last := r+1 == len(p.Ranges) || p.Ranges[r+1].Table != table
		message = message[:0]
		for ; int(id) < pairs.Len() && (last || string(pairs.Word(id)) < p.Ranges[r+1].Starts[0]); id++ {
			message = binary.AppendUvarint(message, pairs.Counts[id])
			message = binary.AppendUvarint(message, uint64(len(pairs.Word(id))))
			message = append(message, pairs.Word(id)...)
		}
		if err := send(r, message); err != nil {
			return err
		}
	}
	return nil
}

// addPairs returns the entries of a range from its messages.
func addPairs(messages [][]byte) ([]detok.Entry, error) {
	builder := vocab.NewBuilder()
	for _, message := range messages {
		for len(message) > 0 {
			count, countSize := binary.Uvarint(message)
			length, lengthSize := binary.Uvarint(message[countSize:])
			message = message[countSize+lengthSize:]
			builder.Add(builder.Intern(message[:length]), count)
			message = message[length:]
		}
	}
	pairs, _, err := builder.Build()
	if err != nil {
		return nil, err
	}
	entries := make([]detok.Entry, pairs.Types())
	for i, pair := range pairs.Words()[vocab.Reserved:] {
		entries[i].Segmented, entries[i].Surface, _ = strings.Cut(pair, pairSeparator)
		entries[i].Count = int64(pairs.Counts[i+int(vocab.Reserved)])
	}
	return entries, nil
}

// summedRange is what comes of a range's pairs.
type summedRange struct {
	Part   tablePart
	Tokens []tokenHashes
}

// tablePart describes a Parquet file with one range of a table.
type tablePart struct {
	Table, Range int
	Route        exchange.Route
	Path         string
	Tokens       int64
	Ambiguous    []detok.Entry
}

func (p tablePart) ShuffleKey() int { return p.Table }

var sumPairs = stage.Gather("sum pairs", sumRange)

func sumRange(
	ctx context.Context, job stage.Job, tables []TableParams, mail []exchange.Delivery[tablePlanRef],
) ([]summedRange, error) {
	index := mail[0].Item.To
	return stage.Once(ctx, job, fmt.Sprint("sum-", index), func(dir string) ([]summedRange, error) {
		plan, err := mail[0].Side[0].Shared(ctx)
		if err != nil {
			return nil, err
		}
		var entries []detok.Entry
		err = exchange.Receive(ctx, mail, func(messages [][]byte) (err error) {
			entries, err = addPairs(messages)
			return err
		})
		if err != nil {
			return nil, err
		}
		own := plan.Ranges[index]
		part := tablePart{Table: own.Table, Range: index, Route: plan.Route, Path: store.Join(dir, "part")}
		part.Ambiguous = schemes.MostAmbiguous(entries)
		for _, entry := range entries {
			part.Tokens += entry.Count * int64(1+strings.Count(entry.Segmented, " "))
		}
		_, err = store.Write(ctx, part.Path, func(w io.Writer) error {
			return own.write(w, tables[own.Table], entries)
		})
		return []summedRange{{part, hashTokens(own.Table, entries)}}, err
	})
}

func (r tableRange) write(w io.Writer, table TableParams, entries []detok.Entry) error {
	splicer, meta := parquetfile.NewSplicer(w), detoktable.Meta{Scheme: table.Scheme, Norm: table.Norm}
	var rowGroup bytes.Buffer
	for i := range r.Starts {
		rows := len(entries)
		if i+1 < len(r.Starts) {
			rows = sort.Search(rows, func(row int) bool { return entries[row].Segmented >= r.Starts[i+1] })
		}
		rowGroup.Reset()
		if err := detoktable.Write(&rowGroup, meta, entries[:rows]); err != nil {
			return err
		}
		if err := splicer.Add(rowGroup.Bytes()); err != nil {
			return err
		}
		entries = entries[rows:]
	}
	return splicer.Close()
}

var pickPart = stage.Each("pick table part", func(_ none, r summedRange) []tablePart { return []tablePart{r.Part} })
