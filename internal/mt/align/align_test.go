package align

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

const syntheticWords = 200

// synthetic returns pairs in which word w translates as w, some neighbours swap, and word 0 is inserted freely.
func synthetic(n int) (pairs []bitext.Pair, source, target []int64) {
	random := rand.New(rand.NewPCG(1, 0))
	zipf := rand.NewZipf(random, 1.1, 3, syntheticWords-2)
	source, target = make([]int64, syntheticWords), make([]int64, syntheticWords)
	for range n {
		var pair bitext.Pair
		order := make([]int, 3+random.IntN(20))
		for i := range order {
			pair.Source, order[i] = append(pair.Source, uint32(1+zipf.Uint64())), i
			source[pair.Source[i]]++
			if i%2 == 1 && pair.Source[i] != pair.Source[i-1] && random.IntN(5) == 0 {
				order[i-1], order[i] = i, i-1
			}
		}
		for _, i := range order {
			pair.Links = append(pair.Links, bitext.Link{Source: uint8(i), Target: uint8(len(pair.Target))})
			pair.Target = append(pair.Target, pair.Source[i])
			if random.IntN(10) == 0 {
				pair.Target = append(pair.Target, 0)
			}
		}
		for _, word := range pair.Target {
			target[word]++
		}
		pairs = append(pairs, pair)
	}
	return pairs, source, target
}

// fillWeights is the M step of word pairs, on a grid that holds all their counts.
func fillWeights(t *testing.T, grid *bitext.Grid, counts *Counts) {
	for source := range syntheticWords {
		var row []byte
		err := bitext.SumCounts([][]byte{grid.AppendCounts(nil, source)}, syntheticWords,
			func(_ int, sums []bitext.Count) error {
				for _, sum := range sums {
					row = bitext.AppendValue(row, sum.Target, Weight(source, sum, counts.Words))
				}
				return nil
			})
		if err != nil {
			t.Fatal(err)
		}
		grid.Fill(source, row)
	}
}

func TestTrainingRecoversTheLinks(t *testing.T) {
	pairs, source, target := synthetic(600)
	grid := bitext.NewGrid(pairs, syntheticWords, syntheticWords)
	aligner := NewAligner(NewModel(NewCounts(syntheticWords, syntheticWords), source, target))
	for _, kind := range Schedule() {
		counts := NewCounts(syntheticWords, syntheticWords)
		for i, pair := range pairs {
			cells := grid.Load(i)
			aligner.Expect(kind, pair, cells, counts)
			grid.Store(i, cells)
		}
		fillWeights(t, grid, counts)
		aligner = NewAligner(NewModel(counts, source, target))
	}
	var right, found, wanted float64
	for i, pair := range pairs {
		for _, link := range aligner.Align(pair, grid.Load(i)) {
			found++
			if slices.Contains(pair.Links, link) {
				right++
			}
		}
		wanted += float64(len(pair.Links))
	}
	if right/found < 0.95 || right/wanted < 0.97 {
		t.Errorf("precision %.3f and recall %.3f, want 0.95 and 0.97", right/found, right/wanted)
	}
}

func TestOnlyPairsThatAreUnlikelyBothWaysAreForgotten(t *testing.T) {
	const rare, frequent = 0, 1
	side := bitext.SideTotals{Linked: []int64{rare: toUnits(2), frequent: toUnits(10_000_000)}}
	totals := bitext.Totals{Source: side, Target: side}
	for _, c := range []struct {
		source int
		target uint32
		want   float32
	}{{rare, frequent, 1}, {frequent, rare, 1}, {frequent, frequent, 0}} {
		if got := Weight(c.source, bitext.Count{Target: c.target, Count: toUnits(2)}, totals); got != c.want {
			t.Errorf("words %d and %d have the weight %v, want %v", c.source, c.target, got, c.want)
		}
	}
}

func TestForwardBackwardEqualsEnumeration(t *testing.T) {
	const given, generated = 9, 4 // long enough for far jumps
	random := rand.New(rand.NewPCG(2, 0))
	var tr trellis
	tr.reset(given, generated)
	for _, row := range [][]float32{tr.emission, tr.unlinked} {
		for i := range row {
			row[i] = 0.05 + random.Float32()
		}
	}
	null := slices.Clone(tr.unlinked)
	tr.inferMarkov(newJumpWeights([jumpClasses]int64{}))

	weight := func(jump int) float64 {
		if max(jump, -jump) > reach {
			return float64(tr.markov.far)
		}
		return float64(tr.markov.far + tr.markov.near[jump+reach])
	}
	want := make([]float64, given*generated)
	var paths func(j, state int, p float64) float64
	paths = func(j, state int, p float64) float64 {
		if j == generated {
			return p
		}
		var all float64
		for i := range given {
			all += weight(i + 1 - state)
		}
		total := paths(j+1, state, p*nullPrior*float64(null[j]))
		for i, emission := range tr.emissions(j) {
			through := paths(j+1, i+1, p*(1-nullPrior)*weight(i+1-state)/all*float64(emission))
			want[j*given+i] += through
			total += through
		}
		return total
	}
	total := paths(0, 0, 1)
	for i, got := range tr.posterior {
		if math.Abs(float64(got)-want[i]/total) > 1e-4 {
			t.Errorf("posterior %d is %v, want %v", i, got, want[i]/total)
		}
	}
}

func TestGrowDiagFinalAnd(t *testing.T) {
	for _, c := range []struct{ name, forward, backward, want string }{
		{"grows sideways", "0-0 0-1", "0-0", "0-0 0-1"},
		{"grows along a diagonal, step by step", "0-0 2-2", "0-0 1-1 2-3", "0-0 1-1 2-2 2-3"},
		{"never between two linked words", "0-0 1-1 0-1", "0-0 1-1", "0-0 1-1"},
		{"finally joins two unlinked words", "0-0 3-3", "0-0", "0-0 3-3"},
		{"but not a linked one", "0-0 0-3", "0-0", "0-0"},
		{"nothing in common", "1-1", "", "1-1"},
	} {
		forward, _ := bitext.ParseLinks(c.forward, 4, 4)
		backward, _ := bitext.ParseLinks(c.backward, 4, 4)
		if got := string(bitext.AppendLinks(nil, GrowDiagFinalAnd(forward, backward, 4, 4))); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
