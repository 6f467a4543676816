package tuning

import (
	"context"
	"maps"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/mira"
)

// A pool holds the translations of all rounds. Its slices are by sentence.
type pool struct {
	Task
	lists  []mira.List
	seen   []map[derivation]bool
	judged []map[string]metrics.Stats
}

type derivation struct {
	text     string
	features [decoder.NumFeatures]float32
}

func newPool(task Task) *pool {
	p := &pool{Task: task}
	for range task.Judges {
		p.lists = append(p.lists, mira.List{Columns: make([][]float32, decoder.NumFeatures)})
		p.seen = append(p.seen, map[derivation]bool{})
		p.judged = append(p.judged, map[string]metrics.Stats{})
	}
	return p
}

// clone returns a pool that grows apart from p. They share what has been judged, so they must not grow at once.
func (p *pool) clone() *pool {
	c := &pool{Task: p.Task, judged: p.judged}
	for i, list := range p.lists {
		own := mira.List{Stats: slices.Clip(list.Stats)}
		for _, column := range list.Columns {
			own.Columns = append(own.Columns, slices.Clip(column))
		}
		c.lists = append(c.lists, own)
		c.seen = append(c.seen, maps.Clone(p.seen[i]))
	}
	return c
}

func (p *pool) size() (n int) {
	for _, list := range p.lists {
		n += len(list.Stats)
	}
	return n
}

// decode runs a round and reports it.
func (p *pool) decode(ctx context.Context, number int, weights decoder.Vector, n int) (Round, error) {
	total, err := p.grow(ctx, weights, n)
	if err != nil {
		return Round{}, err
	}
	round := Round{number, weights, p.BLEU.Score(total), metrics.BLEULengthRatio(total), p.size()}
	if p.Report != nil {
		p.Report(round)
	}
	return round, nil
}

// grow translates every sentence, adds what is new and returns the statistics of the decoder's choices.
func (p *pool) grow(ctx context.Context, weights decoder.Vector, n int) (metrics.Stats, error) {
	translate := p.Translator(weights)
	chosen := make([]metrics.Stats, len(p.lists))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i := range p.lists {
		workers.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			translations := translate(i, n)
			for _, t := range translations {
				p.add(i, t)
			}
			chosen[i] = p.judged[i][translations[0].Text]
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	return metrics.Sum(chosen), nil
}

func (p *pool) add(sentence int, t decoder.Translation) {
	d := derivation{text: t.Text}
	for i, value := range t.Features {
		d.features[i] = float32(value)
	}
	if p.seen[sentence][d] {
		return
	}
	p.seen[sentence][d] = true
	stats, known := p.judged[sentence][t.Text]
	if !known {
		stats = p.Judges[sentence](t.Text)
		p.judged[sentence][t.Text] = stats
	}
	list := &p.lists[sentence]
	list.Stats = append(list.Stats, stats)
	for i, value := range d.features {
		list.Columns[i] = append(list.Columns[i], value)
	}
}
