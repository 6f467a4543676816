package segmenting

import (
	"context"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A token can occur in any range of a table, so the distinct ones are counted in a shuffle of their own, by their
// 64-bit hashes. Among 30 million tokens, the chance that any two share a hash is one in 40,000.
const hashBuckets = 16

// tokenHashes are those of one bucket, of the tokens as they are and with reduced spelling.
type tokenHashes struct {
	Table, Bucket  int
	Plain, Reduced []uint64
}

func (h tokenHashes) ShuffleKey() int { return h.Table*hashBuckets + h.Bucket }

func hashTokens(table int, entries []detok.Entry) []tokenHashes {
	buckets := make([]tokenHashes, hashBuckets)
	for _, entry := range entries {
		for token := range strings.SplitSeq(entry.Segmented, " ") {
			plain, reduced := xxhash.Sum64String(token), xxhash.Sum64String(arabic.Reduce(token))
			buckets[plain%hashBuckets].Plain = append(buckets[plain%hashBuckets].Plain, plain)
			buckets[reduced%hashBuckets].Reduced = append(buckets[reduced%hashBuckets].Reduced, reduced)
		}
	}
	for i, bucket := range buckets {
		buckets[i] = tokenHashes{table, i, distinct(bucket.Plain), distinct(bucket.Reduced)}
	}
	return buckets
}

var pickTokens = stage.Each("pick tokens", func(_ none, r summedRange) []tokenHashes { return r.Tokens })

// types counts distinct tokens of a table.
type types struct {
	Table          int
	Plain, Reduced int64
}

var countTypes = stage.Gather("count types", func(
	_ context.Context, _ stage.Job, _ none, parts []tokenHashes,
) ([]types, error) {
	var plain, reduced []uint64
	for _, part := range parts {
		plain, reduced = append(plain, part.Plain...), append(reduced, part.Reduced...)
	}
	return []types{{parts[0].Table, int64(len(distinct(plain))), int64(len(distinct(reduced)))}}, nil
})

// addTypes yields one list, with the types of each table.
var addTypes = stage.Gather("add types", func(
	_ context.Context, _ stage.Job, tables int, buckets []types,
) ([][]types, error) {
	sums := make([]types, tables)
	for _, bucket := range buckets {
		sums[bucket.Table].Plain += bucket.Plain
		sums[bucket.Table].Reduced += bucket.Reduced
	}
	return [][]types{sums}, nil
})
