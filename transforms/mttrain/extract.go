package mttrain

import (
	"context"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/mt/align"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

var countLinks = stage.Map("count links", func(ctx context.Context, job stage.Job, _ none, s shard) (counted, error) {
	return stage.Once(ctx, job, s.name("counted"), func(string) (counted, error) {
		pairs, grid, err := s.load(ctx)
		if err != nil {
			return counted{}, err
		}
		counts := align.NewCounts(s.Layout.SourceWords, s.Layout.TargetWords)
		for i, pair := range pairs {
			cells := grid.Load(i)
			phrase.CountLinks(pair, cells, counts.Words)
			grid.Store(i, cells)
		}
		return sendCounts(ctx, job, s, grid, counts)
	})
})

var extractPhrases = stage.FlatMap("extract phrases", func(
	ctx context.Context, job stage.Job, p Params, in tabled,
) ([]exchange.Parcel, error) {
	l := in.Item.Layout
	return stage.Once(ctx, job, in.Item.name("extracted"), func(string) ([]exchange.Parcel, error) {
		extractor, err := newExtractor(ctx, p, in)
		if err != nil {
			return nil, err
		}
		pairs, grid, err := loadTabled(ctx, in)
		if err != nil {
			return nil, err
		}
		return sendParts(ctx, l.ByTarget, in.Item.Number, l.Parts, func(out *outbox) error {
			c := combiner{out: out, parts: uint64(l.Parts)}
			extractor.Visit = c.add
			for i, pair := range pairs {
				extractor.Extract(pair, grid.Load(i))
			}
			c.flush()
			return nil
		})
	})
})

func newExtractor(ctx context.Context, p Params, in tabled) (*phrase.Extractor, error) {
	counts, err := in.Side[0].Totals.Shared(ctx)
	if err != nil {
		return nil, err
	}
	e := &phrase.Extractor{Lexicon: phrase.NewLexicon(counts.Words), MaxLength: p.PhraseLength}
	if stored := in.Item.Layout.Filter; stored.Path != "" {
		sentences, err := stored.Shared(ctx)
		if err != nil {
			return nil, err
		}
		e.Filter = phrase.NewFilter(sentences)
	}
	return e, nil
}

// A combiner sends phrase pairs by target. It first merges those of frequent targets, which would swamp their parts.
type combiner struct {
	out      *outbox
	parts    uint64
	frequent phrase.Merger
}

func (c *combiner) add(t *phrase.Tally) {
	const frequentKeyBytes, mostMerged = 2, 1 << 15 // frequent words have short keys
	if len(t.Target) > frequentKeyBytes {
		c.send(t)
		return
	}
	c.frequent.Add(t)
	if c.frequent.Len() >= mostMerged {
		c.flush()
	}
}

func (c *combiner) send(t *phrase.Tally) { c.out.add(int(t.Target.Hash()%c.parts), t) }

func (c *combiner) flush() {
	merged := c.frequent.Take()
	for i := range merged {
		c.send(&merged[i])
	}
}

var countTargets = stage.Gather("count target phrases", func(
	ctx context.Context, job stage.Job, _ none, deliveries []exchange.Delivery[layout],
) ([]exchange.Parcel, error) {
	l, receiver := deliveries[0].Side[0], deliveries[0].Item.To
	return stage.Once(ctx, job, fmt.Sprint("counted/", receiver), func(string) ([]exchange.Parcel, error) {
		words, err := l.Vocabularies.Shared(ctx)
		if err != nil {
			return nil, err
		}
		return sendParts(ctx, l.BySource, receiver, l.Parts, func(out *outbox) error {
			var merger phrase.Merger
			return receiveParts(ctx, deliveries, merger.Add, func(int) error {
				tallies := merger.Take()
				phrase.CountTargets(tallies)
				sendBySource(out, tallies, words.Source.Words)
				return nil
			})
		})
	})
})

// sendBySource sends each phrase pair to its part of the tables. Those that the filter left out end here.
func sendBySource(out *outbox, tallies []phrase.Tally, words []string) {
	var source []byte
	for i := range tallies {
		if t := &tallies[i]; t.Source != "" {
			source = t.Source.AppendText(source[:0], words)
			out.add(phrase.PartOf(source, len(out.blocks)), t)
		}
	}
}

// dropByTarget frees the space of the first shuffle.
var dropByTarget = stage.Map("drop counted phrases", func(
	ctx context.Context, _ stage.Job, _ none, l layout,
) (layout, error) {
	return l, store.RemoveAll(ctx, l.ByTarget.Dir)
})
