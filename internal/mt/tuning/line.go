package tuning

import (
	"cmp"
	"slices"

	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
)

const (
	// maxStep bounds a move. Further out the lists, made under other weights, say little of the decoder.
	maxStep = 0.25
	// narrowest is the least width of a stretch to move into; a narrower one may be a rounding error.
	narrowest = 1e-5
)

// A lineSearch moves a point to the best place on lines through it.
type lineSearch struct {
	pool            *pool
	at              point
	offsets, slopes [][]float32 // by sentence and translation: its model score at the point, and along the line
	crossings       []crossing
	contenders      []int32
}

// A crossing is the step at which one translation of a sentence overtakes another.
type crossing struct {
	step          float64
	before, after metrics.Stats
}

func newLineSearch(p *pool, start decoder.Vector) *lineSearch {
	s := &lineSearch{pool: p, offsets: make([][]float32, len(p.lists)), slopes: make([][]float32, len(p.lists))}
	chosen := make([]metrics.Stats, len(p.lists))
	for i := range p.lists {
		s.offsets[i] = p.lists[i].Project(nil, start[:])
		chosen[i] = p.lists[i].Best(s.offsets[i])
	}
	s.at = point{start, p.BLEU.Score(metrics.Sum(chosen))}
	return s
}

// improve moves to the middle of the best stretch along a direction, if that is better than here.
func (s *lineSearch) improve(direction decoder.Vector) {
	direction = normalised(direction)
	s.crossings = s.crossings[:0]
	first := make([]metrics.Stats, len(s.pool.lists))
	for i := range s.pool.lists {
		s.slopes[i] = s.pool.lists[i].Project(s.slopes[i], direction[:])
		first[i] = s.envelope(s.offsets[i], s.slopes[i], s.pool.lists[i].Stats)
	}
	step, score := s.bestStretch(metrics.Sum(first))
	if score <= s.at.score {
		return
	}
	s.at = point{moved(s.at.weights, direction, step), score}
	for i, offsets := range s.offsets {
		for k, slope := range s.slopes[i] {
			offsets[k] += float32(step) * slope
		}
	}
}

// envelope notes where the top translation changes between the steps -maxStep and maxStep, and returns
// the statistics of that on top at first. Few ever come to the top, so they are found one after another,
// among those that can still overtake, rather than by sorting.
func (s *lineSearch) envelope(offsets, slopes []float32, stats []metrics.Stats) metrics.Stats {
	left, right := topAt(offsets, slopes, -maxStep), topAt(offsets, slopes, maxStep)
	if slopes[right] <= slopes[left] {
		return stats[left]
	}
	// Only a translation that beats both where they meet can be on top in between.
	meet := (offsets[left] - offsets[right]) / (slopes[right] - slopes[left])
	floor := offsets[left] + meet*slopes[left]
	s.contenders = append(s.contenders[:0], right)
	for k, offset := range offsets {
		if offset+meet*slopes[k] > floor {
			s.contenders = append(s.contenders, int32(k))
		}
	}
	for top := left; ; {
		next, nextStep := top, float64(maxStep)
		for _, k := range s.contenders {
			if slopes[k] > slopes[top] {
				if step := float64(offsets[top]-offsets[k]) / float64(slopes[k]-slopes[top]); step < nextStep {
					next, nextStep = k, step
				}
			}
		}
		if next == top {
			return stats[left]
		}
		s.crossings = append(s.crossings, crossing{max(nextStep, -maxStep), stats[top], stats[next]})
		top = next
	}
}

func topAt(offsets, slopes []float32, step float32) (top int32) {
	best := offsets[0] + step*slopes[0]
	for k, offset := range offsets {
		if score := offset + step*slopes[k]; score > best {
			top, best = int32(k), score
		}
	}
	return top
}

// bestStretch walks the crossings from the left, given the statistics before the first.
func (s *lineSearch) bestStretch(total metrics.Stats) (step, score float64) {
	slices.SortFunc(s.crossings, func(a, b crossing) int { return cmp.Compare(a.step, b.step) })
	from, score := float64(-maxStep), s.at.score
	consider := func(to float64) {
		if to-from >= narrowest {
			if here := s.pool.BLEU.Score(total); here > score {
				step, score = (from+to)/2, here
			}
		}
		from = to
	}
	for _, c := range s.crossings {
		consider(c.step)
		total.Sub(c.before)
		total.Add(c.after)
	}
	consider(maxStep)
	return step, score
}
