package mttrain

import (
	"context"
	"errors"
	"io"
	"strconv"

	"github.com/wasl-nlp/wasl/internal/mt/align"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

type (
	expectations = stage.Stored[*align.Counts]
	// modelled is a shard with the last round's counts, if there was a round.
	modelled = stage.With[shard, expectations]
)

var expectLinks = stage.Map("align words", func(
	ctx context.Context, job stage.Job, kind align.Kind, in modelled,
) (expectations, error) {
	return stage.Once(ctx, job, in.Item.name(job.Label), func(dir string) (expectations, error) {
		aligner, pairs, err := loadModelled(ctx, in)
		if err != nil {
			return expectations{}, err
		}
		return stage.Save(ctx, store.Join(dir, "counts"), aligner.Expect(kind, pairs))
	})
})

var sumExpectations = stage.Gather("sum expected links", func(
	ctx context.Context, job stage.Job, _ none, parts []expectations,
) ([]expectations, error) {
	total, err := stage.Once(ctx, job, job.Label, func(dir string) (expectations, error) {
		return sum(ctx, store.Join(dir, "counts"), align.NewCounts(), parts)
	})
	for i := 0; i < len(parts) && err == nil; i++ {
		err = store.Remove(ctx, parts[i].Path)
	}
	return []expectations{total}, err
})

var chooseLinks = stage.Map("symmetrise links", func(
	ctx context.Context, job stage.Job, _ none, in modelled,
) (shard, error) {
	return stage.Once(ctx, job, in.Item.name("aligned"), func(dir string) (shard, error) {
		aligner, pairs, err := loadModelled(ctx, in)
		if err != nil {
			return shard{}, err
		}
		for i := range pairs {
			pairs[i].Links = aligner.Align(pairs[i])
		}
		in.Item.Pairs, err = stage.Save(ctx, store.Join(dir, "pairs"), pairs)
		return in.Item, err
	})
})

func loadModelled(ctx context.Context, in modelled) (*align.Aligner, []bitext.Pair, error) {
	model, modelErr := stage.Shared(stage.Key(in.Item.Layout, in.Side), func() (*align.Model, error) {
		counts := align.NewCounts()
		words, err := in.Item.Layout.Vocabularies.Load(ctx)
		if err == nil && len(in.Side) > 0 {
			counts, err = in.Side[0].Load(ctx)
		}
		if err != nil {
			return nil, err
		}
		return align.NewModel(counts, words.Source.Counts, words.Target.Counts), nil
	})
	pairs, err := in.Item.Pairs.Load(ctx)
	return align.NewAligner(model), pairs, errors.Join(modelErr, err)
}

// linked is what the links of a shard come to.
type linked struct {
	Counts         stage.Stored[*bitext.PairCounts]
	Text           store.Part
	Pairs, Skipped int64
}

// A lexicon is what the links of all shards come to.
type lexicon struct {
	Counts stage.Stored[*bitext.PairCounts]
	Result Result
}

var countLinks = stage.Map("count links", func(ctx context.Context, job stage.Job, p Params, s shard) (linked, error) {
	return stage.Once(ctx, job, s.name("links"), func(dir string) (l linked, err error) {
		pairs, err := s.Pairs.Load(ctx)
		if err != nil {
			return l, err
		}
		var text []byte
		for _, pair := range pairs {
			text = append(bitext.AppendLinks(text, pair.Links), '\n')
			if len(pair.Source) == 0 {
				l.Skipped++
			}
		}
		l.Pairs = int64(len(pairs)) - l.Skipped
		if l.Text, err = writePart(ctx, assembly(job, p, mtmodel.Alignment), s.Number, text); err != nil {
			return l, err
		}
		l.Counts, err = stage.Save(ctx, store.Join(dir, "counts"), phrase.CountLinks(pairs))
		return l, err
	})
})

var sumLinks = stage.Gather("sum links", func(
	ctx context.Context, job stage.Job, p Params, shards []linked,
) ([]lexicon, error) {
	return stage.Once(ctx, job, "links", func(dir string) (_ []lexicon, err error) {
		var l lexicon
		counts, parts := make([]stage.Stored[*bitext.PairCounts], len(shards)), make([]store.Part, len(shards))
		for i, s := range shards {
			counts[i], parts[i] = s.Counts, s.Text
			l.Result.Pairs, l.Result.Skipped = l.Result.Pairs+s.Pairs, l.Result.Skipped+s.Skipped
		}
		digest, err := assembly(job, p, mtmodel.Alignment).Finish(ctx, parts)
		if err != nil {
			return nil, err
		}
		l.Result.Files = []builds.File{mtmodel.Alignment.With(digest)}
		l.Counts, err = sum(ctx, store.Join(dir, "counts"), &bitext.PairCounts{}, counts)
		return []lexicon{l}, err
	})
})

func assembly(job stage.Job, p Params, file builds.File) store.Assembly {
	return store.Assembly{Path: store.Join(p.Dir, file.Path), Scratch: store.Join(job.Scratch, "parts", file.Path)}
}

func writePart(ctx context.Context, a store.Assembly, number int, data []byte) (store.Part, error) {
	return a.WritePart(ctx, strconv.Itoa(number), 0, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
