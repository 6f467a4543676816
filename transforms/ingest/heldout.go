package ingest

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/cespare/xxhash/v2"
	"golang.org/x/sync/errgroup"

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
	// Listed is sorted. Every piece is sent the choice, so the list is in a file, and ListKey stands for it.
	Listed  stage.Stored[[]uint64]
	ListKey string
}

func hashLine(seed uint64, line []byte) uint64 {
	var digest xxhash.Digest
	digest.ResetWithSeed(seed)
	_, _ = digest.Write(line) // never fails
	return digest.Sum64()
}

func holdOut(s beam.Scope, job stage.Job, plan Plan, pieces stage.Items[piece]) stage.Items[piece] {
	s = s.Scope("hold out")
	draws := stage.Create[draw](s)
	if plan.heldOut.Count > 0 {
		draws = drawLines.Apply(s, job, plan.heldOut.HeldOut, pieces)
	}
	chosen := chooseHeldOut.Apply(s, job, choiceParams{plan.heldOut, store.Join(plan.scratch(job), "held-out")}, draws)
	return markHeldOut.Apply(s, job, none{}, stage.Attach(s, pieces, chosen))
}

// A draw is the hashes of a chunk that are likely to be among the corpus's smallest.
type draw struct {
	Chunk  Chunk
	Hashes []uint64
}

// drawLines keeps the hashes below a bound that all pieces share. Hashes are uniform, so the bound can be set
// to let a few times the wanted number through, however large the corpus is.
var drawLines = stage.Map("draw held-out lines",
	func(ctx context.Context, job stage.Job, rules HeldOut, p piece) (draw, error) {
		const margin, least = 4, 100
		hashes, err := smallestIn(ctx, job, rules, p.Chunk)
		if share := (margin*float64(rules.Count) + least) / float64(p.AllLines); share < 1 {
			below, _ := slices.BinarySearch(hashes, uint64(share*math.MaxUint64))
			hashes = hashes[:below]
		}
		return draw{p.Chunk, hashes}, err
	})

// smallestIn returns all hashes of a chunk that can be among the corpus's smallest.
func smallestIn(ctx context.Context, job stage.Job, rules HeldOut, chunk Chunk) ([]uint64, error) {
	key := stage.Key(chunk.Digest, rules.Seed, rules.Count)
	return stage.Cached(ctx, job, "draw", key, func(string) (hashes []uint64, _ error) {
		err := eachLine(ctx, chunk.Path, func(_ int, line []byte) error {
			if len(line) > 0 {
				hashes = append(hashes, hashLine(rules.Seed, line))
			}
			return nil
		})
		return smallest(hashes, rules.Count+1), err
	})
}

func smallest(hashes []uint64, n int) []uint64 {
	slices.Sort(hashes)
	hashes = slices.Compact(hashes)
	return hashes[:min(len(hashes), n)]
}

// findBound returns the hash below which the corpus has Count different lines.
func findBound(ctx context.Context, job stage.Job, rules HeldOut, draws []draw) (_ uint64, err error) {
	var hashes []uint64
	for _, d := range draws {
		hashes = append(hashes, d.Hashes...)
	}
	if hashes = smallest(hashes, rules.Count+1); len(hashes) <= rules.Count {
		if hashes, err = drawAgain(ctx, job, rules, draws); err != nil {
			return 0, err
		}
	}
	if len(hashes) <= rules.Count {
		return 0, fault.Invalid.Errorf(
			"held_out.count is %d, but the input has only %d different lines; hold out fewer", rules.Count, len(hashes))
	}
	return hashes[rules.Count], nil
}

// drawAgain is for a corpus in which most lines are copies, so that too few were drawn. It goes through what
// each chunk left in the cache, and holds only the smallest hashes so far.
func drawAgain(ctx context.Context, job stage.Job, rules HeldOut, draws []draw) (hashes []uint64, _ error) {
	var merging sync.Mutex
	chunks, ctx := errgroup.WithContext(ctx)
	chunks.SetLimit(filesAtOnce)
	for _, d := range draws {
		chunks.Go(func() error {
			more, err := smallestIn(ctx, job, rules, d.Chunk)
			merging.Lock()
			defer merging.Unlock()
			if hashes = append(hashes, more...); len(hashes)/2 > rules.Count {
				hashes = smallest(hashes, rules.Count+1)
			}
			return err
		})
	}
	err := chunks.Wait()
	return smallest(hashes, rules.Count+1), err
}

type choiceParams struct {
	Rules    heldOutRules
	ListPath string
}

var chooseHeldOut = stage.Gather("choose held-out lines",
	func(ctx context.Context, job stage.Job, p choiceParams, draws []draw) (_ []choice, err error) {
		c := choice{Seed: p.Rules.Seed, Below: uint64(p.Rules.Share * math.MaxUint64)}
		switch {
		case p.Rules.Count > 0:
			c.Below, err = findBound(ctx, job, p.Rules.HeldOut, draws)
		case len(p.Rules.Files) > 0:
			err = c.listGivenLines(ctx, p)
		}
		return []choice{c}, err
	})

func (c *choice) listGivenLines(ctx context.Context, p choiceParams) error {
	var hashes []uint64
	_, err := p.Rules.eachGivenLine(ctx, func(line []byte) error {
		hashes = append(hashes, hashLine(c.Seed, line))
		return nil
	})
	if err != nil {
		return err
	}
	slices.Sort(hashes)
	c.ListKey = stage.Key(hashes)
	c.Listed, err = stage.Broadcast(ctx, p.ListPath, hashes)
	return err
}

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

var markHeldOut = stage.Map("mark held-out lines",
	func(ctx context.Context, job stage.Job, _ none, in stage.With[piece, choice]) (piece, error) {
		p, c := in.Item, in.Side[0]
		// The path keeps equal pieces from writing one entry at the same time.
		key := stage.Key(p.Path, p.Digest, c.Seed, c.Below, c.ListKey)
		held, err := stage.Cached(ctx, job, "held-out", key, func(dir string) (Chunk, error) {
			return c.copyHeldOut(ctx, p.Path, store.Join(dir, "text"))
		})
		if len(held.HeldOut) > 0 {
			p.HeldOut, p.Digest = held.HeldOut, stage.Key(p.Digest, held.HeldOut)
			p.HeldOutText = store.Info{Path: held.Path, Size: held.Bytes}
		}
		return p, err
	})

// copyHeldOut writes the lines of a file that are held out, if any are, and lists their places in it.
func (c choice) copyHeldOut(ctx context.Context, from, to string) (held Chunk, err error) {
	var listed []uint64
	if c.ListKey != "" {
		if listed, err = c.Listed.Shared(ctx); err != nil {
			return Chunk{}, err
		}
	}
	var text []byte
	err = eachLine(ctx, from, func(i int, line []byte) error {
		hash := hashLine(c.Seed, line)
		_, isListed := slices.BinarySearch(listed, hash)
		if len(line) > 0 && (isListed || hash < c.Below) {
			held.HeldOut, text = append(held.HeldOut, i), append(append(text, line...), '\n')
		}
		return nil
	})
	if err != nil || len(text) == 0 {
		return Chunk{}, err
	}
	held.Path, held.Bytes = to, int64(len(text))
	_, err = store.WriteFile(ctx, to, text)
	return held, err
}
