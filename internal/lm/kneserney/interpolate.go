package kneserney

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Interpolate reads the tree that Adjust wrote for a partition. It writes the
// back-offs of the partition's contexts, and scatters the probabilities of its
// n-grams, holding about the given number of bytes in memory. It returns what
// it scattered to each partition.
func (m *Model) Interpolate(tree []*recordio.Reader, backoffs, scattered io.Writer, memory int) ([]Delivery, error) {
	in := interpolator{
		model:    m,
		logs:     logs(),
		words:    m.words(),
		contexts: tree[0],
		levels:   make([]level, len(tree)-1),
		backoffs: recordio.NewWriter(backoffs, streamBuffer),
		scatter:  newScatter(m, scattered, memory),
	}
	for i, stream := range tree[1:] {
		in.levels[i] = level{stream: stream, logLoneBackoff: in.logs.log10(m.Orders[i+1].Discounts[0])}
	}
	for len(tree) > 1 && tree[1].More() {
		in.visit(0, true, 0)
	}
	deliveries, err := in.scatter.close()
	for _, stream := range tree {
		err = errors.Join(err, stream.Err())
	}
	return deliveries, errors.Join(err, in.backoffs.Flush())
}

type interpolator struct {
	model    *Model
	logs     *logTable
	words    []word
	contexts *recordio.Reader
	upcoming []word // the next nodes' words
	batch    [batchSize]word
	levels   []level
	backoffs *recordio.Writer
	scatter  *scatter
}

// level is one stream of the context tree, and the n-grams of the node last read from it.
type level struct {
	stream *recordio.Reader
	grams  []gram
	// logLoneBackoff is the back-off of a context that was seen once, as most are.
	logLoneBackoff float32
}

type gram struct {
	// word is the last one. Its id becomes ngram.Unknown if the n-gram is pruned.
	// Its probability is that of the lower order, until it is interpolated.
	word
	lower         uint32
	adjusted, raw uint64
}

// word is all that is known of a word, in one place so that it costs one cache miss.
type word struct {
	id          uint32 // in the model
	partition   uint32
	textBytes   int
	probability float64
}

// words returns the words by their ids in the counts.
func (m *Model) words() []word {
	m.table.once.Do(func() {
		m.table.words = make([]word, len(m.IDs))
		for i, id := range m.IDs {
			after, _ := slices.BinarySearch(m.Bounds, id+1)
			m.table.words[i] = word{id, uint32(after - 1), len(m.Vocabulary.Word(id)), m.Probabilities[id]}
		}
	})
	return m.table.words
}

func (in *interpolator) nextContextWord() *word {
	if len(in.upcoming) == 0 {
		var ids [batchSize]uint32
		n := 0
		for ; n < len(ids) && (n == 0 || in.contexts.More()); n++ {
			ids[n] = binary.LittleEndian.Uint32(in.contexts.Window()[:])
			in.contexts.Skip(4)
		}
		for i, id := range ids[:n] {
			in.batch[i] = in.words[id]
		}
		in.upcoming = in.batch[:n]
	}
	next := &in.upcoming[0]
	in.upcoming = in.upcoming[1:]
	return next
}

// visit does the next node of a level and all below it. parentKept tells
// whether the shorter context survived pruning, and textBytes how long it is.
func (in *interpolator) visit(depth int, parentKept bool, textBytes int) {
	oldest, children := in.nextContextWord(), in.levels[depth].stream.Uvarint()
	var sum mass
	occurrences := in.readGrams(depth, &sum)

	// A context occurs as often as the words after it. <s> is never pruned.
	kept := parentKept && oldest.id != ngram.Unknown &&
		(occurrences > in.model.Orders[depth].Threshold || depth == 0)
	if kept {
		textBytes += oldest.textBytes + len(" ")
		in.estimate(depth, oldest.id, textBytes, &sum)
	}
	for range children {
		in.visit(depth+1, kept, textBytes)
	}
}

func (in *interpolator) readGrams(depth int, sum *mass) (occurrences uint64) {
	l, threshold := &in.levels[depth], in.model.Orders[depth+1].Threshold
	n := int(l.stream.Uvarint())
	l.grams = slices.Grow(l.grams[:0], n)[:n]
	for i := range l.grams {
		g, head := &l.grams[i], l.stream.Uvarint()
		g.lower, g.adjusted, g.raw = uint32(head>>1), 1, 1
		if head&1 == 1 {
			g.adjusted, g.raw = l.stream.Uvarint(), l.stream.Uvarint()
		}
	}
	for i := range l.grams {
		g := &l.grams[i]
		if depth == 0 {
			g.word = in.words[g.lower]
		} else {
			g.word = in.levels[depth-1].grams[g.lower].word
		}
	}
	for i := range l.grams {
		g := &l.grams[i]
		if g.raw <= threshold {
			g.id = ngram.Unknown
		}
		sum.add(g.adjusted, g.id != ngram.Unknown)
		occurrences += g.raw
	}
	return occurrences
}

func (in *interpolator) estimate(depth int, oldest uint32, textBytes int, sum *mass) {
	order := depth + 2
	discounts := &in.model.Orders[order-1].Discounts
	backoff, logBackoff := discounts[0], in.levels[depth].logLoneBackoff
	if sum.total > 1 || sum.pruned > 0 {
		backoff = sum.backoff(discounts)
		logBackoff = in.logs.log10(backoff)
	}
	if sum.pruned < sum.total {
		logBackoff = ngram.ContextBackoff(logBackoff)
	}
	in.backoffs.Buffer = binary.LittleEndian.AppendUint32(in.backoffs.Buffer, math.Float32bits(logBackoff))
	in.backoffs.Spill()

	grams := in.levels[depth].grams
	for i := range grams {
		if g := &grams[i]; g.id != ngram.Unknown {
			g.probability = sum.interpolate(discounts.apply(g.adjusted), backoff, g.probability)
			in.scatter.add(&g.word, textBytes, record{order, oldest, in.logs.log10(g.probability), g.raw})
		}
	}
}
