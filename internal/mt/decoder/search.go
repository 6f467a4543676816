package decoder

import (
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

// triesPerSlot is how many extensions are scored in full for each place in the beam.
const triesPerSlot = 6

// none ends a list of arcs.
const none = -1

// A signature is all that a hypothesis's continuations depend on. Hypotheses that share it are
// recombined: only the best goes on, and the others remain as further arcs into it.
type signature struct {
	beyond    uint64
	gap       int32
	last      span
	history   stateID
	nextClass int32
	padding   int32 //nolint:unused // named, so that the map hashes the struct in one piece
}

// A hypothesis is a partial translation.
type hypothesis struct {
	covered coverage
	history stateID
	choice  int32   // the last on its best path
	arcs    int32   // the first of all arcs that lead here
	score   float64 // of its best path
	outlook float64 // the score to expect of the rest
}

// An arc is a choice that leads from one hypothesis to another.
type arc struct {
	from, choice, sibling int32
	gain                  float64
}

// An extension is a hypothesis with the best of one span's choices that has not been tried yet.
type extension struct{ from, choice int32 }

// A search is the working memory for one sentence at a time.
type search struct {
	*Decoder
	lm      *cachedModel
	weigher *weigher
	chart   chart

	hypotheses []hypothesis
	arcs       []arc
	stacks     []int32 // stack n is hypotheses[stacks[n]:stacks[n+1]]

	extensions queue[extension]
	fresh      []hypothesis // the stack being filled, before it is pruned
	recombined map[signature]int32
	ranking    queue[int32]
}

func newSearch(d *Decoder) *search {
	lm := newCachedModel(d.models.lm)
	return &search{Decoder: d, lm: lm, weigher: newWeigher(d, lm), recombined: map[signature]int32{}}
}

// run fills the stacks for a sentence whose chart is ready.
func (s *search) run(length int32) {
	s.hypotheses = append(s.hypotheses[:0], hypothesis{history: sentenceStart, arcs: none})
	s.arcs, s.stacks = s.arcs[:0], append(s.stacks[:0], 0, 1)
	for covered := int32(1); covered <= length; covered++ {
		s.extensions = s.extensions[:0]
		for width := int32(1); width <= min(covered, s.chart.longest); width++ {
			for from := s.stacks[covered-width]; from < s.stacks[covered-width+1]; from++ {
				s.offerExtensions(from, width, length)
			}
		}
		s.tryExtensions(covered == length)
		s.keepBest()
	}
}

// offerExtensions queues each span of the given width that may follow a hypothesis. As in Moses, a
// span may leave a gap only if the jump back to it is within the distortion limit too.
func (s *search) offerExtensions(from, width, length int32) {
	h, limit := &s.hypotheses[from], int32(s.limits.Distortion)
	last := &s.chart.choices[h.choice]
	lastStart := min(max(h.covered.gap, h.covered.gap+limit-width), last.span.end+limit, length-width)
	for start := h.covered.gap; start <= lastStart; start++ {
		r, next := s.chart.runs[s.chart.at(start, width)], span{start, start + width}
		if r.end == 0 || h.covered.overlaps(next) {
			continue
		}
		first := &s.chart.choices[r.first]
		orientation, jump := next.placeAfter(last.span)
		priority := h.score + last.next[orientation] - s.weights[Distortion]*float64(jump) +
			first.estimate + first.previous[orientation] - first.previous[phrase.Monotone] +
			s.outlook(h.covered.with(next), next)
		s.extensions = append(s.extensions, ranked[extension]{priority, extension{from, r.first}})
	}
}

// outlook is the future cost, with the jump back to the first gap that is bound to come
// (Moore and Quirk, 2007).
func (s *search) outlook(covered coverage, last span) float64 {
	return s.chart.future(covered) - s.weights[Distortion]*float64(max(last.end-covered.gap, 0))
}

// tryExtensions scores the most promising extensions, each making way for its span's next choice.
func (s *search) tryExtensions(complete bool) {
	s.extensions.order()
	s.fresh = s.fresh[:0]
	clear(s.recombined)
	for tries := 0; tries/triesPerSlot < s.limits.Beam && len(s.extensions) > 0; tries++ {
		best := s.extensions[0]
		s.extend(best.item, complete)
		tried := &s.chart.choices[best.item.choice]
		best.item.choice++
		if best.item.choice == s.chart.runs[s.chart.at(tried.span.start, tried.span.end-tried.span.start)].end {
			s.extensions.pop()
			continue
		}
		best.priority += s.chart.choices[best.item.choice].estimate - tried.estimate
		s.extensions.sink(0, best)
	}
}

func (s *search) extend(e extension, complete bool) {
	from, next := &s.hypotheses[e.from], &s.chart.choices[e.choice]
	last, covered := &s.chart.choices[from.choice], from.covered.with(next.span)
	logProb, history := s.lm.score(from.history, next.words...)
	key := signature{
		beyond: covered.beyond, gap: covered.gap, last: next.span, history: history, nextClass: next.nextClass,
	}
	if next.span.start <= covered.gap {
		key.last.start = 0 // nothing before it is left to swap with
	}
	if complete {
		end, _ := s.lm.score(history, ngram.End)
		logProb, key = logProb+end, signature{}
	}
	orientation, jump := next.span.placeAfter(last.span)
	gain := next.own + next.previous[orientation] + last.next[orientation] +
		s.weights[LanguageModel]*logProb - s.weights[Distortion]*float64(jump)

	slot, seen := s.recombined[key]
	if !seen {
		slot = int32(len(s.fresh))
		s.recombined[key] = slot
		outlook := s.outlook(covered, next.span) + next.next[phrase.Monotone]
		s.fresh = append(s.fresh, hypothesis{covered: covered, history: history, arcs: none, outlook: outlook})
	}
	h := &s.fresh[slot]
	if score := from.score + gain; !seen || score > h.score {
		h.score, h.choice = score, e.choice
	}
	s.arcs = append(s.arcs, arc{from: e.from, choice: e.choice, sibling: h.arcs, gain: gain})
	h.arcs = int32(len(s.arcs) - 1)
}

// keepBest closes the stack with as many of the fresh hypotheses as the beam holds.
func (s *search) keepBest() {
	s.ranking = s.ranking[:0]
	for i := range s.fresh {
		s.ranking = append(s.ranking, ranked[int32]{s.fresh[i].score + s.fresh[i].outlook, int32(i)})
	}
	s.ranking.order()
	for range min(len(s.fresh), s.limits.Beam) {
		s.hypotheses = append(s.hypotheses, s.fresh[s.ranking.pop()])
	}
	s.stacks = append(s.stacks, int32(len(s.hypotheses)))
}
