package maxent

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"
)

// Training holds the settings of the optimiser, which is AdaGrad (Duchi et al., 2011).
// It minimises the events' negative log likelihood plus L2/2 times the sum of
// the squared weights.
type Training struct {
	Epochs int
	Rate   float64
	L2     float64
}

// A Trainer fits a model's weights to the events that it is given.
type Trainer struct {
	model            *Model
	classes, members problem
	blocks           []uint32
}

// A problem is the training of one layer. The layers share no weight, so they
// are trained side by side with no locks and the same result every time.
type problem struct {
	layer  *layer
	events []event
	blocks []uint32  // of all events, one after the other
	uses   []float32 // how many events each block is active in
}

type event struct {
	start           int64 // in blocks
	blocks          uint32
	choices, chosen uint32
}

// NewTrainer returns a Trainer with no events yet.
func NewTrainer(m *Model) *Trainer {
	return &Trainer{model: m, classes: problem{layer: &m.classes}, members: problem{layer: &m.members}}
}

// Add adds an event: an outcome that was seen in some contexts.
func (t *Trainer) Add(contexts []Context, outcome uint32) {
	m, at := t.model, t.model.places[outcome]
	t.blocks = m.appendClassBlocks(t.blocks[:0], contexts)
	t.classes.add(t.blocks, len(m.outcomes), at.class)
	n := len(t.blocks)
	t.blocks = m.appendMemberBlocks(t.blocks, t.blocks, at.class)
	t.members.add(t.blocks[n:], len(m.outcomes[at.class]), at.member)
}

func (p *problem) add(blocks []uint32, choices int, chosen uint32) {
	if choices > 1 { // else there is nothing to learn
		p.events = append(p.events, event{int64(len(p.blocks)), uint32(len(blocks)), uint32(choices), chosen})
		p.blocks = append(p.blocks, blocks...)
	}
}

// Train sets the model's weights. It calls epochDone after each pass over the events.
func (t *Trainer) Train(ctx context.Context, settings Training, epochDone func(epoch int)) error {
	optimisers := []*adaGrad{newAdaGrad(&t.classes, settings), newAdaGrad(&t.members, settings)}
	for epoch := range settings.Epochs {
		// A falling rate lets the noise of single events die down by the end.
		rate := settings.Rate * float64(settings.Epochs-epoch) / float64(settings.Epochs)
		var layers errgroup.Group
		for _, optimiser := range optimisers {
			layers.Go(func() error { return optimiser.epoch(ctx, float32(rate)) })
		}
		if err := layers.Wait(); err != nil {
			return err
		}
		epochDone(epoch + 1)
	}
	return nil
}

func (p *problem) countUses() {
	counts := make([]int64, len(p.layer.starts))
	for _, block := range p.blocks {
		counts[block]++
	}
	p.uses = make([]float32, len(counts))
	for block, count := range counts {
		p.uses[block] = float32(count)
	}
}

func (p *problem) blocksOf(e event) []uint32 { return p.blocks[e.start:][:e.blocks] }

// residuals returns, in dst's memory, the derivative of an event's loss by the score of each choice.
func (p *problem) residuals(dst []float64, e event) []float64 {
	dst = p.layer.softmax(dst, int(e.choices), p.blocksOf(e))
	dst[e.chosen]--
	return dst
}

// gradient returns, in dst's memory, an event's gradient for the weights of one
// of its blocks. A block's penalty is shared out among the events that use it,
// so that an event touches its own blocks only and all of them add up to the
// gradient of the whole objective.
func (p *problem) gradient(dst []float32, residuals []float64, block uint32, l2 float32) []float32 {
	from, to := p.layer.bounds(block)
	choices, weights := p.layer.choices[from:to], p.layer.weights[from:to]
	decay := l2 / p.uses[block]
	dst = dst[:len(choices)]
	for i, choice := range choices {
		dst[i] = float32(residuals[choice]) + decay*weights[i]
	}
	return dst
}

type adaGrad struct {
	*problem
	l2      float32
	squares []float32 // each weight's sum of squared gradients
	random  *rand.Rand
}

// damping keeps a weight's first steps small when its first gradients are.
const damping = 0.5

func newAdaGrad(p *problem, settings Training) *adaGrad {
	p.countUses()
	return &adaGrad{p, float32(settings.L2), make([]float32, len(p.layer.weights)), rand.New(rand.NewPCG(1, 2))}
}

func (a *adaGrad) epoch(ctx context.Context, rate float32) error {
	a.random.Shuffle(len(a.events), func(i, j int) { a.events[i], a.events[j] = a.events[j], a.events[i] })
	var residuals []float64
	var gradient []float32
	for i, e := range a.events {
		if i%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		residuals = a.residuals(residuals, e)
		gradient = slices.Grow(gradient[:0], len(residuals))
		for _, block := range a.blocksOf(e) {
			a.step(a.layer.starts[block], a.gradient(gradient, residuals, block, a.l2), rate)
		}
	}
	return nil
}

func (a *adaGrad) step(from uint32, gradient []float32, rate float32) {
	weights, squares := a.layer.weights[from:][:len(gradient)], a.squares[from:][:len(gradient)]
	for i, g := range gradient {
		squares[i] += g * g
		weights[i] -= rate * g / float32(math.Sqrt(float64(damping+squares[i])))
	}
}
