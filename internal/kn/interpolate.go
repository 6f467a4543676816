package kn

import (
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/wasl-nlp/wasl/internal/ngram"
	"github.com/wasl-nlp/wasl/internal/packed"
)

// Interpolate reads the levels that Adjust wrote for a partition. It writes the
// back-offs of the partition's contexts, and scatters the probabilities of its
// n-grams, holding about the given number of bytes in memory. It returns what
// it scattered to each partition.
func (m *Model) Interpolate(levels []*packed.Reader, backoffs, scattered io.Writer, memory int) ([]Delivery, error) {
	in := interpolator{
		model:    m,
		logs:     logs(),
		levels:   make([]level, len(levels)),
		backoffs: packed.NewWriter(backoffs, 128<<10),
		scatter:  newScatter(m, scattered, memory),
	}
	for i, stream := range levels {
		in.levels[i].stream = stream
	}
	for len(levels) > 0 && levels[0].More() {
		in.visit(0, true, 0)
	}
	deliveries, err := in.scatter.close()
	for _, stream := range levels {
		err = errors.Join(err, stream.Err())
	}
	return deliveries, errors.Join(err, in.backoffs.Flush())
}

type interpolator struct {
	model    *Model
	logs     *logTable
	levels   []level
	backoffs *packed.Writer
	scatter  *scatter
}

// level is one stream of the context tree, and the n-grams of the node last read from it.
type level struct {
	stream *packed.Reader
	grams  []gram
}

type gram struct {
	last          lastWord // with the id ngram.Unknown once the n-gram is pruned
	adjusted, raw uint64
	probability   float64 // that of the lower order, until it is interpolated
}

// visit does the next node of a level and all below it. parentKept tells
// whether the shorter context survived pruning, and textBytes how long it is.
func (in *interpolator) visit(depth int, parentKept bool, textBytes int) {
	stream := in.levels[depth].stream
	oldest := in.model.IDs[binary.LittleEndian.Uint32(stream.Window()[:])]
	stream.Skip(4)
	children := stream.Uvarint()
	sum, occurrences := in.readGrams(depth)

	// A context occurs as often as the words after it. <s> is never pruned.
	kept := parentKept && oldest != ngram.Unknown &&
		(occurrences > in.model.Orders[depth].Threshold || depth == 0)
	if kept {
		textBytes += len(in.model.Vocabulary.Word(oldest)) + len(" ")
		in.estimate(depth, oldest, textBytes, &sum)
	}
	for range children {
		in.visit(depth+1, kept, textBytes)
	}
}

func (in *interpolator) readGrams(depth int) (sum mass, occurrences uint64) {
	l, threshold := &in.levels[depth], in.model.Orders[depth+1].Threshold
	l.grams = l.grams[:0]
	for range l.stream.Uvarint() {
		g := gram{adjusted: 1, raw: 1}
		head := l.stream.Uvarint()
		if head&1 == 1 {
			g.adjusted, g.raw = l.stream.Uvarint(), l.stream.Uvarint()
		}
		if depth == 0 {
			id := in.model.IDs[head>>1]
			g.last, g.probability = in.scatter.describe(id), in.model.Probabilities[id]
		} else {
			lower := &in.levels[depth-1].grams[head>>1]
			g.last, g.probability = lower.last, lower.probability
		}
		if g.raw <= threshold {
			g.last.id = ngram.Unknown
		}
		sum.add(g.adjusted, g.last.id != ngram.Unknown)
		occurrences += g.raw
		l.grams = append(l.grams, g)
	}
	return sum, occurrences
}

func (in *interpolator) estimate(depth int, oldest uint32, textBytes int, sum *mass) {
	order := depth + 2
	discounts := &in.model.Orders[order-1].Discounts
	backoff := sum.backoff(discounts)
	logBackoff := in.logs.log10(backoff)
	if sum.pruned < sum.total {
		logBackoff = ngram.ContextBackoff(logBackoff)
	}
	in.backoffs.Buffer = binary.LittleEndian.AppendUint32(in.backoffs.Buffer, math.Float32bits(logBackoff))
	in.backoffs.Spill()

	grams := in.levels[depth].grams
	for i := range grams {
		if g := &grams[i]; g.last.id != ngram.Unknown {
			g.probability = sum.interpolate(discounts.apply(g.adjusted), backoff, g.probability)
			in.scatter.add(g.last, textBytes, record{order, oldest, in.logs.log10(g.probability), g.raw})
		}
	}
}
