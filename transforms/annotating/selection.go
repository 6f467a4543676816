package annotating

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/eval/distribution"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Selection says which records are kept: those that meet all its conditions. The zero value keeps all.
type Selection struct {
	// MaxPerplexity is the highest that is kept, or 0 for any.
	MaxPerplexity float64
	// MaxDifference is the highest difference of cross-entropies that is kept, if LimitsDifference is set.
	MaxDifference    float64
	LimitsDifference bool
	// BestShare keeps that share of the records with text, or all if it is 0. The best have the lowest
	// difference if there is a general model, or else the lowest perplexity. Of equals, the first is better.
	BestShare float64
}

// A rank orders records from the best to the worst.
type rank struct {
	Score float64
	Place place
}

func (r rank) compare(other rank) int {
	a, b := r.Place, other.Place
	return cmp.Or(cmp.Compare(r.Score, other.Score), a.File-b.File, a.Piece-b.Piece, cmp.Compare(a.Record, b.Record))
}

func (p Params) rankOf(e entry, at place) rank {
	if p.General.Path != "" {
		return rank{e.Difference, at}
	}
	return rank{e.Perplexity, at}
}

// keeps judges a record, given the rank of the worst in the best share.
func (p Params) keeps(e entry, at place, worst rank) bool {
	if e.State != hasScores {
		return e.State == withoutText && p.Selection == Selection{}
	}
	return (p.MaxPerplexity == 0 || e.Perplexity <= p.MaxPerplexity) &&
		(!p.LimitsDifference || e.Difference <= p.MaxDifference) &&
		(p.BestShare == 0 || p.rankOf(e, at).compare(worst) <= 0)
}

// findLimit yields the rank of the worst record in the best share. The histograms
// show which bin that record is in, so only the records of that bin are sorted.
func findLimit(s beam.Scope, job stage.Job, p Params, scored stage.Items[scoredPiece]) stage.Items[rank] {
	if p.BestShare == 0 {
		return stage.Create(s, rank{})
	}
	boundary := findBoundary.Apply(s, job, p, scored)
	return pickLimit.Apply(s, job, p, listBorderline.Apply(s, job, p, stage.Attach(s, scored, boundary)))
}

// A boundary is the bin of the worst record that is kept, and its rank there.
type boundary struct {
	Bin    int32
	Within int64
}

var findBoundary = stage.Gather("find the best share",
	func(_ context.Context, _ stage.Job, p Params, pieces []scoredPiece) ([]boundary, error) {
		all := sumOf(pieces)
		scores := all.Perplexities
		if p.General.Path != "" {
			scores = all.Differences
		}
		kept := max(int64(math.Round(p.BestShare*float64(scores.Count()))), 1)
		bin, within := scores.Locate(kept - 1)
		return []boundary{{bin, within}}, nil
	})

// borderline is a piece's records in the boundary's bin.
type borderline struct {
	Boundary boundary
	Ranks    []rank
}

var listBorderline = stage.Map("list borderline records",
	func(ctx context.Context, _ stage.Job, p Params, in stage.With[scoredPiece, boundary]) (borderline, error) {
		found := borderline{Boundary: in.Side[0]}
		err := in.Item.eachEntry(ctx, false, func(e entry, at place, _ []byte) error {
			if r := p.rankOf(e, at); e.State == hasScores && distribution.BinOf(r.Score) == found.Boundary.Bin {
				found.Ranks = append(found.Ranks, r)
			}
			return nil
		})
		return found, err
	})

var pickLimit = stage.Gather("rank borderline records",
	func(_ context.Context, _ stage.Job, _ Params, pieces []borderline) ([]rank, error) {
		var ranks []rank
		for _, piece := range pieces {
			ranks = append(ranks, piece.Ranks...)
		}
		if len(ranks) == 0 { // no record has text
			return []rank{{}}, nil
		}
		slices.SortFunc(ranks, rank.compare)
		return []rank{ranks[pieces[0].Boundary.Within]}, nil
	})
