package estimate

import (
	"context"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// scattering is a partition's probabilities on their way to the partitions of their last words.
type scattering struct {
	Parcels []exchange.Parcel
	Tallies tallies
}

type tallies = exchange.Term[kneserney.Tallies]

var interpolate = stage.Map("interpolate", interpolateTree)

func interpolateTree(
	ctx context.Context, job stage.Job, p Params, task stage.With[tree, globalsRef],
) (scattering, error) {
	partition := task.Item.Partition
	return stage.Once(ctx, job, fmt.Sprint("interpolate-", partition), func(string) (s scattering, _ error) {
		g, err := task.Side[0].Shared(ctx)
		if err != nil {
			return s, err
		}
		tree, err := task.Item.load(ctx)
		if err != nil {
			return s, err
		}
		s.Tallies.Index = partition
		s.Parcels, err = g.Probabilities.Send(ctx, partition, func(send exchange.SendFunc) (err error) {
			s.Tallies.Value, err = g.Model.Interpolate(partition, tree, int(p.memory()/2), send)
			return err
		})
		return s, err
	})
}

var (
	pickParcels = stage.Each("pick parcels", func(_ none, s scattering) []exchange.Parcel { return s.Parcels })
	pickTallies = stage.Each("pick tallies", func(_ none, s scattering) []tallies { return []tallies{s.Tallies} })
)
