package kneserney

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Interpolate walks a partition's tree. It sends the probability of each n-gram to the partition that will
// write it, and the back-offs of the contexts to its own. It holds about the given number of bytes
// of them in memory, and returns the tallies of what it sent.
func (m *Model) Interpolate(partition int, tree Tree, memory int, send SendFunc) (Tallies, error) {
	in := interpolator{
		model:    m,
		span:     m.Counted.span(partition),
		logs:     logs(),
		contexts: tree[0],
		levels:   make([]level, len(tree)-1),
		scatter:  newScatter(m, partition, memory, send),
	}
	in.words, in.lengths = m.words()
	for i, stream := range tree[1:] {
		in.levels[i] = level{stream: readerOf(stream), logLoneBackoff: in.logs.log10(m.Orders[i+1].Discounts[0])}
	}
	for len(in.levels) > 0 && in.levels[0].stream.More() {
		in.visit(0, true, 0)
	}
	tallies, err := in.scatter.close()
	for _, level := range in.levels {
		err = errors.Join(err, level.stream.Err())
	}
	return tallies, err
}

func readerOf(data []byte) *recordio.Reader {
	return recordio.NewReader(bytes.NewReader(data), min(len(data), streamBuffer))
}

type interpolator struct {
	model    *Model
	span     span
	logs     *logTable
	words    []word
	lengths  []uint8
	contexts []byte
	upcoming []contextWord // the next nodes' words
	batch    [batchSize]contextWord
	context  counts.Key // newest word first, in the model's ids
	levels   []level
	scatter  *scatter
}

// level is one stream of the context tree, and the n-grams of the node last read from it.
type level struct {
	stream  *recordio.Reader
	sharing sharing
	// grams are those of all partitions, if the node is shared. Its children
	// know only this partition's, and places leads from those to grams.
	grams  []gram
	places []uint32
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

// contextWord is the oldest word of a context.
type contextWord struct {
	id     uint32 // in the model
	length uint8
}

func (in *interpolator) nextContextWord() (id uint32, textBytes int) {
	if len(in.upcoming) == 0 {
		in.readContextWords()
	}
	next := in.upcoming[0]
	in.upcoming = in.upcoming[1:]
	if next.length == longWord {
		return next.id, len(in.model.Vocabulary.Word(next.id))
	}
	return next.id, int(next.length)
}

func (in *interpolator) readContextWords() {
	const idBytes = 4
	batch, pruned := in.batch[:min(batchSize, len(in.contexts)/idBytes)], len(in.lengths) < len(in.model.IDs)
	for i := range batch {
		id := binary.LittleEndian.Uint32(in.contexts[idBytes*i:])
		if pruned {
			id = in.model.IDs[id]
		}
		batch[i] = contextWord{id, in.lengths[id]}
	}
	in.upcoming, in.contexts = batch, in.contexts[idBytes*len(batch):]
}

// visit does the next node of a level and all below it. parentKept tells
// whether the shorter context survived pruning, and textBytes how long it is.
func (in *interpolator) visit(depth int, parentKept bool, textBytes int) {
	oldest, oldestBytes := in.nextContextWord()
	children := in.readNode(depth)
	var sum mass
	occurrences := in.weigh(depth, &sum)

	// A context occurs as often as the words after it. <s> is never pruned.
	kept := parentKept && oldest != ngram.Unknown &&
		(occurrences > in.model.Orders[depth].Threshold || depth == 0)
	if kept {
		in.context[depth] = oldest
		textBytes += oldestBytes + len(" ")
		in.estimate(depth, textBytes, &sum)
	}
	for range children {
		in.visit(depth+1, kept, textBytes)
	}
}

func (in *interpolator) readNode(depth int) (children uint64) {
	l := &in.levels[depth]
	children, l.sharing = readNodeHead(l.stream)
	l.grams = readGrams(l.stream, l.grams)
	if depth > 0 && in.levels[depth-1].sharing != whole {
		for i := range l.grams {
			l.grams[i].lower = in.levels[depth-1].places[l.grams[i].lower]
		}
	}
	if l.sharing != whole {
		in.takeShared(depth)
	}
	return children
}

// takeShared replaces this partition's n-grams of a shared context with those of all partitions.
func (in *interpolator) takeShared(depth int) {
	l, cut := &in.levels[depth], in.span.start
	if l.sharing == owned {
		cut = in.span.end
	}
	l.places = slices.Grow(l.places[:0], len(l.grams))
	for i := range l.grams {
		l.places = append(l.places, l.grams[i].lower)
	}
	l.grams = readGrams(readerOf(in.model.sharedGrams(cut[:depth+1])), l.grams)
	for i, lower := range l.places {
		l.places[i] = placeAmong(l.grams, lower)
	}
}

// weigh finds the words of a node's n-grams, prunes those, and sums their counts.
func (in *interpolator) weigh(depth int, sum *mass) (occurrences uint64) {
	grams, threshold := in.levels[depth].grams, in.model.Orders[depth+1].Threshold
	for i := range grams {
		g := &grams[i]
		if depth == 0 {
			g.word = in.words[g.lower]
		} else {
			g.word = in.levels[depth-1].grams[g.lower].word
		}
	}
	for i := range grams {
		g := &grams[i]
		if g.raw <= threshold {
			g.id = ngram.Unknown
		}
		sum.add(g.adjusted, g.id != ngram.Unknown)
		occurrences += g.raw
	}
	return occurrences
}

func (in *interpolator) estimate(depth, textBytes int, sum *mass) {
	l, context := &in.levels[depth], in.context[:depth+1]
	discounts := &in.model.Orders[depth+1].Discounts
	backoff, logBackoff := discounts[0], l.logLoneBackoff
	if sum.total > 1 || sum.pruned > 0 {
		backoff = sum.backoff(discounts)
		logBackoff = in.logs.log10(backoff)
	}
	if sum.pruned < sum.total {
		logBackoff = ngram.ContextBackoff(logBackoff)
	}
	if l.sharing != borrowed {
		in.scatter.addBackoff(logBackoff)
	}
	for i := range l.grams {
		g := &l.grams[i]
		if g.id == ngram.Unknown {
			continue
		}
		g.probability = sum.interpolate(discounts.apply(g.adjusted), backoff, g.probability)
		if l.sharing != borrowed {
			in.scatter.add(&g.word, context, textBytes, in.logs.log10(g.probability), g.raw)
		}
	}
}
