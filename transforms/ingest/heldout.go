package ingest

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// heldOutRules are [HeldOut] with its files found.
type heldOutRules struct {
	HeldOut
	Options corpus.Options
}

// A choice holds out the lines whose hash is below a bound or in a list.
type choice struct {
	Seed, Below uint64
	Hashes      []uint64 // sorted
}

func hashLine(seed uint64, line []byte) uint64 {
	var digest xxhash.Digest
	digest.ResetWithSeed(seed)
	_, _ = digest.Write(line) // never fails
	return digest.Sum64()
}

func (c choice) holds(line []byte) bool {
	hash := hashLine(c.Seed, line)
	_, listed := slices.BinarySearch(c.Hashes, hash)
	return len(line) > 0 && (listed || hash < c.Below)
}

func holdOut(s beam.Scope, job stage.Job, rules heldOutRules, pieces stage.Items[piece]) stage.Items[piece] {
	s = s.Scope("hold out")
	candidates := stage.Create[[]uint64](s)
	if rules.Count > 0 {
		candidates = drawLines.Apply(s, job, rules, pieces)
	}
	chosen := chooseHeldOut.Apply(s, job, rules, candidates)
	return markHeldOut.Apply(s, job, none{}, stage.Attach(s, pieces, chosen))
}

// drawLines returns the smallest hashes of a piece; those of the corpus are among all pieces' smallest.
var drawLines = stage.Map("draw held-out lines", func(ctx context.Context, job stage.Job, rules heldOutRules, p piece) ([]uint64, error) {
	return cached(ctx, job, "draw", []any{p.Digest, rules.Seed, rules.Count}, func(string) (hashes []uint64, _ error) {
		err := eachLine(ctx, p.Path, func(_ int, line []byte) error {
			if len(line) > 0 {
				hashes = append(hashes, hashLine(rules.Seed, line))
			}
			return nil
		})
		return smallest(hashes, rules.Count+1), err
	})
})

func smallest(hashes []uint64, n int) []uint64 {
	slices.Sort(hashes)
	hashes = slices.Compact(hashes)
	return hashes[:min(len(hashes), n)]
}

var chooseHeldOut = stage.Gather("choose held-out lines", func(ctx context.Context, _ stage.Job, rules heldOutRules, drawn [][]uint64) ([]choice, error) {
	c := choice{Seed: rules.Seed, Below: uint64(rules.Share * math.MaxUint64)}
	if rules.Count > 0 {
		hashes := smallest(slices.Concat(drawn...), rules.Count+1)
		if len(hashes) <= rules.Count {
			return nil, fault.Invalid.Errorf("held_out.count is %d, but the input has only %d different lines; hold out fewer", rules.Count, len(hashes))
		}
		c.Below = hashes[rules.Count]
	}
	_, err := rules.eachGivenLine(ctx, func(line []byte) error {
		c.Hashes = append(c.Hashes, hashLine(c.Seed, line))
		return nil
	})
	slices.Sort(c.Hashes)
	return []choice{c}, err
})

// eachGivenLine reads the files of held-out text, and returns the notes on them.
func (r heldOutRules) eachGivenLine(ctx context.Context, each func([]byte) error) (notes []corpus.Note, _ error) {
	for _, path := range r.Files {
		scanner, err := corpus.Open(ctx, path, r.Options)
		if err != nil {
			return nil, err
		}
		for err == nil && scanner.Scan() {
			err = each(scanner.Bytes())
		}
		if err := cmp.Or(err, scanner.Err(), scanner.Close()); err != nil {
			return nil, err
		}
		notes = append(notes, scanner.Notes()...)
	}
	return notes, nil
}

var markHeldOut = stage.Map("mark held-out lines", func(ctx context.Context, job stage.Job, _ none, in stage.With[piece, choice]) (piece, error) {
	p, chosen := in.Item, in.Side[0]
	// The path keeps equal pieces from writing one entry at the same time.
	held, err := cached(ctx, job, "held-out", []any{p.Path, p.Digest, chosen}, func(dir string) (Chunk, error) {
		var indexes []int
		held, err := writeLines(ctx, store.Join(dir, "text"), func(add func([]byte) error) error {
			return eachLine(ctx, p.Path, func(i int, line []byte) error {
				if !chosen.holds(line) {
					return nil
				}
				indexes = append(indexes, i)
				return add(line)
			})
		})
		held.HeldOut = indexes
		return held, err
	})
	if len(held.HeldOut) > 0 {
		p.HeldOut, p.HeldOutText, p.Digest = held.HeldOut, held.Path, stage.Key(p.Digest, held.HeldOut)
	}
	return p, err
})
