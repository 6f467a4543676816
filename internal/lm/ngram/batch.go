package ngram

import (
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/wasl-nlp/wasl/internal/base/prefetch"
)

// batchTokens is enough look-ups to overlap, and few enough for their state to stay in the processor's cache.
const batchTokens = 1024

// A LineScorer is a *Model or a *StupidBackoff.
type LineScorer interface {
	scoreLines(lines iter.Seq[string], marks Marks) iter.Seq[Sentence]
}

// ScoreLines yields each line with its scores, which for a Model are those of
// Advance. A Sentence is valid until the next. A line that has its own <s> or </s>
// gets that mark once, whatever marks says.
func ScoreLines(scorer LineScorer, lines iter.Seq[string], marks Marks) iter.Seq[Sentence] {
	return scorer.scoreLines(lines, marks)
}

func (m *Model) scoreLines(lines iter.Seq[string], marks Marks) iter.Seq[Sentence] {
	return func(yield func(Sentence) bool) {
		b := m.newBatch(marks)
		defer b.release()
		for line := range lines {
			start := len(b.tokens)
			b.tokens = appendTokens(b.tokens, line)
			b.endSentence(start)
			if len(b.words) >= batchTokens && !b.flush(yield) {
				return
			}
		}
		b.flush(yield)
	}
}

// A batch scores many tokens at once. A look-up is a chain of reads, each of which
// waits for memory, but one token's chain does not depend on another's. So the
// batch takes one step for every token before the next step for any, and
// prefetches all that a step will read.
type batch struct {
	model     *Model
	marks     Marks
	tokens    []string
	sentences []span

	// These have a place for each token and mark, and for a separator after each sentence.
	words    []uint32
	logProbs []float32
	scores   []TokenScore

	matches  []match
	searches []search
	pending  []search // those that have more than one record left
	offsets  []uint64 // to prefetch
	finder   finder
}

// A span is where a sentence lies among the tokens, and where its scores do among the places.
type span struct {
	firstToken, endToken, firstPlace, endPlace int
	marked                                     bool
}

// A match is the record of the n-gram that ends at a place.
type match struct {
	record  int64
	place   int32
	backoff float32
}

// A search looks for a word among the size records from a given one.
type search struct {
	from, size int64
	word       uint32
	number     int32 // among the searches
}

// separator never matches, so no n-gram reaches from one sentence into the next.
const separator = math.MaxUint32

var batches = sync.Pool{New: func() any { return new(batch) }}

func (m *Model) newBatch(marks Marks) *batch {
	b := batches.Get().(*batch)
	b.model, b.marks = m, marks
	return b
}

func (b *batch) release() {
	b.reset()
	b.model = nil
	batches.Put(b)
}

func (b *batch) reset() {
	clear(b.tokens)
	b.tokens, b.sentences, b.words = b.tokens[:0], b.sentences[:0], b.words[:0]
}

// endSentence makes a sentence of the tokens from start on.
func (b *batch) endSentence(start int) {
	s := span{firstToken: start, endToken: len(b.tokens)}
	for s.firstToken < s.endToken && b.tokens[s.firstToken] == BeginWord {
		s.firstToken++
	}
	for s.firstToken < s.endToken && b.tokens[s.endToken-1] == EndWord {
		s.endToken--
	}
	begins, ends := s.firstToken > start, s.endToken < len(b.tokens)
	if begins || !b.marks.NoBegin {
		b.words = append(b.words, Begin)
	}
	s.firstPlace = len(b.words)
	b.words = append(b.words, make([]uint32, s.endToken-s.firstToken)...) // for findWords
	if ends || !b.marks.NoEnd {
		b.words = append(b.words, End)
	}
	s.endPlace, s.marked = len(b.words), begins || ends
	b.words, b.sentences = append(b.words, separator), append(b.sentences, s)
}

func (b *batch) flush(yield func(Sentence) bool) (more bool) {
	b.score()
	for i := range b.sentences {
		if !yield(b.sentence(i)) {
			return false
		}
	}
	b.reset()
	return true
}

func (b *batch) sentence(i int) Sentence {
	s := b.sentences[i]
	return Sentence{
		Tokens: slices.Clip(b.tokens[s.firstToken:s.endToken]),
		Scores: slices.Clip(b.scores[s.firstPlace:s.endPlace]),
		Marked: s.marked,
	}
}

func (b *batch) findWords() {
	ids := b.finder.find(&b.model.words, b.tokens)
	for _, s := range b.sentences {
		copy(b.words[s.firstPlace:], ids[s.firstToken:s.endToken])
	}
}

func (b *batch) score() {
	b.findWords()
	places := len(b.words)
	b.logProbs, b.scores = resized(b.logProbs, places), resized(b.scores, places)
	b.matches = b.matches[:0]
	for place, word := range b.words {
		if word != separator {
			b.matches = append(b.matches, match{record: int64(word), place: int32(place)})
		}
	}
	for order := 1; len(b.matches) > 0; order++ {
		b.readWeights(order)
		if order == b.model.Order() {
			break
		}
		b.startSearches(order)
		if guide := b.model.guideFor(order+1, len(b.searches)); guide != nil {
			guide.narrow(b.searches, b.offsets)
		}
		b.finishSearches(&b.model.levels[order])
	}
	for place, word := range b.words {
		b.scores[place].LogProb, b.scores[place].OOV = float64(b.logProbs[place]), word == Unknown
	}
}

func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// readWeights scores each place that has a match of this order as if that were
// its longest, and charges the place after it the match's back-off. A longer
// match will overwrite both.
func (b *batch) readWeights(order int) {
	l := &b.model.levels[order-1]
	b.offsets = resized(b.offsets, len(b.matches))
	for i, m := range b.matches {
		b.offsets[i] = l.byteOf(m.record+1) + l.wordBits/8 + l.childBytes // the link that ends its children
	}
	prefetch.Elements(l.records, b.offsets)
	for i := range b.matches {
		m := &b.matches[i]
		logProb, backoff := l.weights(m.record)
		if !validWeights(logProb, backoff) {
			b.model.noteDamage(order, m.record, badWeights)
			logProb, backoff = 0, 0
		}
		b.logProbs[m.place], b.scores[m.place].Matched, m.backoff = logProb, order, backoff
	}
	for _, m := range b.matches {
		b.logProbs[m.place+1] += m.backoff
	}
}

// startSearches starts a search for each match that can grow: one that follows a match which is a context.
func (b *batch) startSearches(order int) {
	growing := 0
	previous := b.matches[0]
	for _, m := range b.matches[1:] {
		b.matches[growing] = m
		growing += oneIf(m.place == previous.place+1) & oneIf(math.Float32bits(previous.backoff) != 0)
		previous = m
	}
	b.matches = b.matches[:growing]
	l, next := &b.model.levels[order-1], &b.model.levels[order]
	if l.packed {
		for i, m := range b.matches {
			b.offsets[i] = uint64(m.record)
		}
		l.firstChildren.Prefetch(b.offsets[:growing])
	}
	searches, started := resized(b.searches, growing), 0
	for _, m := range b.matches {
		from, to, ok := l.children(m.record, next)
		if !ok {
			b.model.noteDamage(order, m.record, badChildren)
			continue
		}
		searches[started] = search{
			from: from, size: to - from, word: b.words[int(m.place)-order], number: int32(started),
		}
		b.matches[started].place = m.place
		started += oneIf(to > from)
	}
	b.searches = searches[:started]
}

// finishSearches halves all searches in turn until each has one record left, and keeps those that match.
func (b *batch) finishSearches(l *level) {
	b.pending = append(b.pending[:0], b.searches...)
	offsets := b.offsets[:len(b.searches)]
	for i, s := range b.searches {
		offsets[i] = l.byteOf(s.from + s.size>>1)
	}
	for left := len(b.pending); left > 0; {
		prefetch.Elements(l.records, offsets[:left])
		left = l.halveAll(b.pending[:left], b.searches, offsets)
	}
	for i, s := range b.searches {
		offsets[i] = l.byteOf(s.from)
	}
	prefetch.Elements(l.records, offsets)
	found := 0
	for i, s := range b.searches {
		b.matches[found] = match{record: s.from, place: b.matches[i].place}
		found += oneIf(l.word(s.from) == s.word)
	}
	b.matches = b.matches[:found]
}

// halveAll takes a step of each pending search, and notes in searches how far it has come. It
// moves the unfinished to the front, with the offsets of their next reads, and returns their number.
func (l *level) halveAll(pending, searches []search, offsets []uint64) (left int) {
	for _, s := range pending {
		s.from, s.size = l.halve(s.from, s.size, s.word)
		searches[s.number].from = s.from
		pending[left], offsets[left] = s, l.byteOf(s.from+s.size>>1)
		left += oneIf(s.size > 1)
	}
	return left
}

// oneIf compiles to no branch. A loop filters with it by always writing, and moving on only past what it keeps.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
