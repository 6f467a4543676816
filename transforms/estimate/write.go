package estimate

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// share is one task of the writing: the n-grams whose last word is in one partition.
type share struct {
	Globals  broadcast[globals]
	Index    int
	Backoffs string
	Sent     string   // the probabilities that this partition scattered
	Received []parcel // in the order of their senders
	// Before, Own and Total measure each order: in the earlier partitions, in this one, and in all.
	Before, Own, Total []kneserney.Tally
}

type parcel struct {
	Path  string
	Piece piece
}

func (s share) grams() (n int64) {
	for _, tally := range s.Own {
		n += tally.Grams
	}
	return n
}

// placeParts regroups the scattered pieces by destination, and works out where
// each partition's n-grams go in the outputs.
var placeParts = stage.Gather("place parts", func(ctx context.Context, job stage.Job, p Params, senders []scattering) ([]share, error) {
	return stage.Once(ctx, job, "places", func(string) ([]share, error) {
		g, err := senders[0].Globals.get(ctx)
		if err != nil {
			return nil, err
		}
		slices.SortFunc(senders, func(a, b scattering) int { return cmp.Compare(a.Index, b.Index) })
		shares, total := make([]share, len(senders)), make([]kneserney.Tally, p.Order)
		for i, own := range senders {
			s := share{Globals: own.Globals, Index: i, Backoffs: own.Backoffs, Sent: own.Probabilities, Before: slices.Clone(total), Total: total}
			s.Own = make([]kneserney.Tally, p.Order)
			s.Own[0] = g.Model.UnigramTally(i)
			for _, sender := range senders {
				addTallies(s.Own, sender.Deliveries[i].Tallies)
				for _, piece := range sender.Deliveries[i].Pieces {
					s.Received = append(s.Received, parcel{sender.Probabilities, piece})
				}
			}
			addTallies(total, s.Own)
			shares[i] = s
		}
		slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.grams(), a.grams()) })
		return shares, nil
	})
})

func addTallies(sum, tallies []kneserney.Tally) {
	for i, tally := range tallies {
		sum[i].Add(tally)
	}
}

// writtenShare is what one partition added to the outputs.
type writtenShare struct {
	Globals broadcast[globals]
	Index   int
	Total   []kneserney.Tally
	Sent    string // which other partitions may still be reading
	// Parts has, for each output by path, one part for each order.
	Parts map[string][]store.Part
	Files map[string]store.Digest
}

// sink writes one partition's share of an output.
type sink interface {
	add(*kneserney.Entry) error
	finish(*writtenShare) error
	discard()
}

var writeParts = stage.Map("write model", func(ctx context.Context, job stage.Job, p Params, s share) (writtenShare, error) {
	done, err := stage.Once(ctx, job, fmt.Sprint("write-", s.Index), func(string) (writtenShare, error) {
		written := writtenShare{s.Globals, s.Index, s.Total, s.Sent, map[string][]store.Part{}, map[string]store.Digest{}}
		g, err := s.Globals.get(ctx)
		if err != nil {
			return written, err
		}
		sinks, err := openSinks(ctx, job, p, g, s)
		for _, sink := range sinks {
			defer sink.discard()
		}
		if err == nil {
			err = s.walk(ctx, p, g.Model, sinks)
		}
		for i := 0; i < len(sinks) && err == nil; i++ {
			err = sinks[i].finish(&written)
		}
		return written, err
	})
	if err != nil {
		return done, err
	}
	return done, store.Remove(ctx, s.Backoffs)
})

// openSinks returns the sinks that it opened even if it fails.
func openSinks(ctx context.Context, job stage.Job, p Params, g *globals, s share) (sinks []sink, _ error) {
	for _, output := range []struct {
		path string
		open func(context.Context, stage.Job, Params, *globals, share) (sink, error)
	}{{p.ARPA, openARPA}, {p.Binary, openBinary}, {p.Table, openTable}} {
		if output.path != "" {
			sink, err := output.open(ctx, job, p, g, s)
			if err != nil {
				return sinks, err
			}
			sinks = append(sinks, sink)
		}
	}
	return sinks, nil
}

func (s share) walk(ctx context.Context, p Params, model *kneserney.Model, sinks []sink) error {
	in := newInputs(ctx, p.memory()/16/int64(len(s.Received)+1))
	defer in.close()
	pieces := make([]*recordio.Reader, len(s.Received))
	for i, parcel := range s.Received {
		pieces[i] = in.piece(parcel.Path, parcel.Piece)
	}
	return model.Walk(s.Index, pieces, in.whole(s.Backoffs), func(e *kneserney.Entry) error {
		for _, sink := range sinks {
			if err := sink.add(e); err != nil {
				return err
			}
		}
		return nil
	})
}

// joinParts makes the outputs visible.
var joinParts = stage.Gather("finish model", func(ctx context.Context, job stage.Job, p Params, shares []writtenShare) ([]Result, error) {
	slices.SortFunc(shares, func(a, b writtenShare) int { return cmp.Compare(a.Index, b.Index) })
	var spent []string
	for _, s := range shares {
		spent = append(spent, s.Sent)
	}
	if err := removeAll(ctx, spent); err != nil {
		return nil, err
	}
	result, err := stage.Once(ctx, job, "finish", func(string) (Result, error) {
		g, err := shares[0].Globals.get(ctx)
		if err != nil {
			return Result{}, err
		}
		result := g.Result
		result.Grams, result.Files = gramCounts(shares[0].Total), map[string]store.Digest{}
		maps.Copy(result.Files, g.Result.Files)
		for _, s := range shares {
			maps.Copy(result.Files, s.Files)
		}
		for _, output := range p.assemblies(job) {
			if result.Files[output.Path], err = output.Finish(ctx, partsInOrder(shares, output.Path)); err != nil {
				return Result{}, err
			}
		}
		return result, nil
	})
	if err != nil {
		return nil, err
	}
	if err := store.Remove(ctx, shares[0].Globals.Path); err != nil {
		return nil, err
	}
	return []Result{result}, Discard(ctx, job, p)
})

func gramCounts(tallies []kneserney.Tally) (counts []int64) {
	for _, tally := range tallies {
		counts = append(counts, tally.Grams)
	}
	return counts
}

// partsInOrder lists an output's parts by order, then by partition.
func partsInOrder(shares []writtenShare, path string) (parts []store.Part) {
	for order := range shares[0].Total {
		for _, s := range shares {
			parts = append(parts, s.Parts[path][order])
		}
	}
	return parts
}
