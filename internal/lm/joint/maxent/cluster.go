package maxent

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	exchangePasses = 8
	// An outcome seen less often than this would be filed under the few contexts
	// that it happened to follow, and the model would trust the classes too much.
	leastClustered = 4
)

// Cluster returns a class for each outcome, numbered without gaps. Outcomes that
// occur in the same contexts of one question come together, by the predictive
// exchange algorithm (Uszkoreit and Brants, 2008); rare ones are binned by
// frequency. An outcome that was never seen has a class to itself.
func Cluster(outcomes int, counts []Count, question uint32) []uint32 {
	e := newExchange(outcomes, counts, question)
	for range exchangePasses {
		if !e.pass() {
			break
		}
	}
	used := slices.Compact(slices.Sorted(slices.Values(e.classOf)))
	for outcome, class := range e.classOf {
		rank, _ := slices.BinarySearch(used, class)
		e.classOf[outcome] = uint32(rank)
	}
	return e.classOf
}

// An exchange maximises the likelihood of p(class | context) p(outcome | class).
// All that the classes change in it is Σ f(N(context, class)) − Σ f(N(class)),
// where f(n) = n log n.
type exchange struct {
	classOf   []uint32
	frequent  []uint32     // the outcomes to be clustered
	sightings [][]sighting // of each outcome
	totals    []int64      // of each outcome
	joint     [][]cell     // N(context, class) of each context, for the classes that it has, in order
	sizes     []int64      // N(class)
	gains     []float64
	f         []float64 // for small n
}

type sighting struct {
	context int
	n       int64
}

type cell struct {
	class uint32
	n     int64
}

func newExchange(outcomes int, counts []Count, question uint32) *exchange {
	e := &exchange{
		classOf: make([]uint32, outcomes), sightings: make([][]sighting, outcomes), totals: make([]int64, outcomes),
	}
	contexts := 0
	for group := range byContext(counts) {
		if group[0].Context.Question != question {
			continue
		}
		for _, count := range group {
			e.sightings[count.Outcome] = append(e.sightings[count.Outcome], sighting{contexts, int64(count.N)})
			e.totals[count.Outcome] += int64(count.N)
		}
		contexts++
	}
	classes := e.deal()
	e.joint, e.sizes, e.gains = make([][]cell, contexts), make([]int64, classes), make([]float64, classes)
	for _, outcome := range e.frequent {
		e.count(outcome, +1)
	}
	e.f = make([]float64, 1<<14)
	for n := 1; n < len(e.f); n++ {
		e.f[n] = float64(n) * math.Log(float64(n))
	}
	return e
}

// deal gives every outcome its first class, and returns the number of classes
// that the frequent ones have. With the bins, that makes about the square root
// of the number of outcomes, so that both softmaxes are about as wide.
func (e *exchange) deal() (classes int) {
	byFrequency := make([]uint32, len(e.totals))
	for outcome := range byFrequency {
		byFrequency[outcome] = uint32(outcome)
	}
	slices.SortStableFunc(byFrequency, func(a, b uint32) int { return cmp.Compare(e.totals[b], e.totals[a]) })
	root := int(math.Ceil(math.Sqrt(float64(len(byFrequency)))))
	classes, binSize := (root+1)/2, 2*root
	for rank, outcome := range byFrequency {
		switch total := e.totals[outcome]; {
		case total >= leastClustered:
			e.classOf[outcome] = uint32(rank % classes)
			e.frequent = append(e.frequent, outcome)
		case total > 0:
			e.classOf[outcome] = uint32(classes + rank/binSize)
		default:
			e.classOf[outcome] = uint32(classes + len(byFrequency))
		}
	}
	return classes
}

// count adds an outcome to its class, or with sign -1 takes it out.
func (e *exchange) count(outcome uint32, sign int64) {
	class := e.classOf[outcome]
	e.sizes[class] += sign * e.totals[outcome]
	for _, s := range e.sightings[outcome] {
		e.joint[s.context] = addToCell(e.joint[s.context], class, sign*s.n)
	}
}

func addToCell(row []cell, class uint32, n int64) []cell {
	i, found := slices.BinarySearchFunc(row, class, func(c cell, want uint32) int { return cmp.Compare(c.class, want) })
	switch {
	case !found:
		return slices.Insert(row, i, cell{class, n})
	case row[i].n+n == 0:
		return slices.Delete(row, i, i+1)
	}
	row[i].n += n
	return row
}

// pass moves each outcome to its best class, and reports whether any moved.
func (e *exchange) pass() (moved bool) {
	for _, outcome := range e.frequent {
		e.count(outcome, -1)
		best := e.bestClass(outcome)
		moved = moved || best != e.classOf[outcome]
		e.classOf[outcome] = best
		e.count(outcome, +1)
	}
	return moved
}

func (e *exchange) bestClass(outcome uint32) uint32 {
	for class, size := range e.sizes {
		e.gains[class] = e.nLogN(size) - e.nLogN(size+e.totals[outcome])
	}
	for _, s := range e.sightings[outcome] {
		alone, next := e.nLogN(s.n), uint32(0) // the gain of a class that the context lacks
		for _, c := range e.joint[s.context] {
			floats.AddConst(alone, e.gains[next:c.class])
			e.gains[c.class] += e.nLogN(c.n+s.n) - e.nLogN(c.n)
			next = c.class + 1
		}
		floats.AddConst(alone, e.gains[next:])
	}
	return uint32(floats.MaxIdx(e.gains))
}

func (e *exchange) nLogN(n int64) float64 {
	if n < int64(len(e.f)) {
		return e.f[n]
	}
	return float64(n) * math.Log(float64(n))
}
