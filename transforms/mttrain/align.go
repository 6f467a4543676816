package mttrain

import (
	"context"

	"github.com/wasl-nlp/wasl/internal/mt/align"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// tabled is a shard with a table of word pairs, unless it is in the first round of EM.
type tabled = stage.With[shard, wordTable]

// loadTabled returns a shard's pairs, and their grid with the table's values.
func loadTabled(ctx context.Context, in tabled) ([]bitext.Pair, *bitext.Grid, error) {
	pairs, grid, err := in.Item.load(ctx)
	if err == nil && len(in.Side) > 0 {
		err = in.Side[0].fill(ctx, grid)
	}
	return pairs, grid, err
}

func newAligner(ctx context.Context, in tabled) (*align.Aligner, error) {
	l := in.Item.Layout
	words, err := l.Frequencies.Shared(ctx)
	if err != nil {
		return nil, err
	}
	var counts *align.Counts
	if len(in.Side) == 0 {
		counts = align.NewCounts(l.SourceWords, l.TargetWords)
	} else if counts, err = in.Side[0].Totals.Shared(ctx); err != nil {
		return nil, err
	}
	return align.NewAligner(align.NewModel(counts, words.Source, words.Target)), nil
}

var expectLinks = stage.Map("align words", func(
	ctx context.Context, job stage.Job, kind align.Kind, in tabled,
) (counted, error) {
	return stage.Once(ctx, job, in.Item.name("expected"), func(string) (counted, error) {
		aligner, err := newAligner(ctx, in)
		if err != nil {
			return counted{}, err
		}
		pairs, grid, err := loadTabled(ctx, in)
		if err != nil {
			return counted{}, err
		}
		counts := align.NewCounts(in.Item.Layout.SourceWords, in.Item.Layout.TargetWords)
		for i, pair := range pairs {
			cells := grid.Load(i)
			aligner.Expect(kind, pair, cells, counts)
			grid.Store(i, cells)
		}
		return sendCounts(ctx, job, in.Item, grid, counts)
	})
})

var chooseLinks = stage.Map("symmetrise links", func(
	ctx context.Context, job stage.Job, _ none, in tabled,
) (shard, error) {
	return stage.Once(ctx, job, in.Item.name("aligned"), func(dir string) (shard, error) {
		aligner, err := newAligner(ctx, in)
		if err != nil {
			return shard{}, err
		}
		pairs, grid, err := loadTabled(ctx, in)
		if err != nil {
			return shard{}, err
		}
		for i := range pairs {
			pairs[i].Links = aligner.Align(pairs[i], grid.Load(i))
		}
		in.Item.Pairs, err = stage.Save(ctx, store.Join(dir, "pairs"), pairs)
		return in.Item, err
	})
})

// alignedText is a shard's part of the file of links.
type alignedText struct {
	Part           store.Part
	Pairs, Skipped int64
}

var writeAlignment = stage.Map("write links", func(
	ctx context.Context, job stage.Job, p Params, s shard,
) (alignedText, error) {
	return stage.Once(ctx, job, s.name("written"), func(string) (a alignedText, err error) {
		pairs, err := s.Pairs.Load(ctx)
		if err != nil {
			return a, err
		}
		var text []byte
		for _, pair := range pairs {
			text = append(bitext.AppendLinks(text, pair.Links), '\n')
			if len(pair.Source) == 0 {
				a.Skipped++
			}
		}
		a.Pairs = int64(len(pairs)) - a.Skipped
		a.Part, err = writePart(ctx, assembly(job, p, mtmodel.Alignment), s.Number, text)
		return a, err
	})
})

var finishAlignment = stage.Gather("join links", func(
	ctx context.Context, job stage.Job, p Params, shards []alignedText,
) ([]Result, error) {
	var result Result
	parts := make([]store.Part, len(shards))
	for i, s := range shards {
		parts[i] = s.Part
		result.Pairs += s.Pairs
		result.Skipped += s.Skipped
	}
	file, err := join(ctx, job, p, mtmodel.Alignment, parts)
	result.Files = []builds.File{file}
	return []Result{result}, err
})
