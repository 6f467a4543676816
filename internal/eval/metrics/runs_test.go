package metrics

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// runAt returns statistics with a TER of the given rate on every sentence, so that no choice of sentences changes it.
func runAt(rate float64) []Stats { return slices.Repeat([]Stats{{rate, 100}}, 4) }

func compareTER(t *testing.T, samples int, systems ...Runs) Comparison {
	t.Helper()
	m, err := New("ter", Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Compare(m, make([]string, len(systems)), systems, 1, Bootstrap{Samples: samples, Seed: 1})
}

func TestTheLuckOfTuningAloneGivesStudentsTest(t *testing.T) {
	c := compareTER(t, 20_000, Runs{runAt(50), runAt(50), runAt(50)}, Runs{runAt(51), runAt(52), runAt(53)})
	// The differences 1, 2 and 3 have t = 2√3, and with two degrees of freedom p = 1 - t/√(2 + t²).
	want := 1 - math.Sqrt(12.0/14)
	if d := c.Results[1].Difference; math.Abs(d.Score-2) > 1e-9 || math.Abs(d.P-want) > 0.007 {
		t.Errorf("got %+v, want a difference of 2 with p = %.3f", d, want)
	}
}

func TestLuckThatSystemsShareCancels(t *testing.T) {
	c := compareTER(t, 1000, Runs{runAt(40), runAt(50), runAt(60)}, Runs{runAt(41), runAt(51), runAt(61)})
	if r := c.Results[1]; r.Difference.P > 0.01 || r.Interval[1]-r.Interval[0] < 30 {
		t.Errorf("got %+v in %v", r.Difference, r.Interval)
	}
}

func noisyRun(random *rand.Rand, rate float64) (run []Stats) {
	for range 30 {
		run = append(run, Stats{rate + 10*random.NormFloat64(), 100})
	}
	return run
}

func TestEqualRunsAreNoMoreEvidenceThanOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	a, b := noisyRun(random, 50), noisyRun(random, 53)
	m, _ := New("ter", Options{})
	want := m.Results([]string{"", ""}, [][]Stats{a, b}, 1, Bootstrap{Samples: 500, Seed: 1})[1].Difference.P
	for _, runs := range []int{1, 3} {
		c := compareTER(t, 500, slices.Repeat(Runs{a}, runs), slices.Repeat(Runs{b}, runs))
		if got := c.Results[1].Difference.P; got != want {
			t.Errorf("%d runs give p = %v, and paired bootstrap resampling %v", runs, got, want)
		}
	}
}

func TestEquallyGoodSystemsAreSeldomApart(t *testing.T) {
	const trials = 60
	random := rand.New(rand.NewPCG(2, 0))
	var wrong, found int
	for range trials {
		var systems []Runs
		for _, rate := range []float64{50, 50, 50, 50, 50, 75} {
			systems = append(systems, Runs{noisyRun(random, rate)})
		}
		c := compareTER(t, 200, systems...)
		wrong += min(len(c.Apart([]int{0, 1, 2, 3, 4}, 0.05)), 1)
		if c.Apart([]int{0, 1, 2, 3, 4, 5}, 0.05)[[2]int{0, 5}] {
			found++
		}
	}
	// Ten pairs tested one by one would give a false claim in about three trials of ten.
	if wrong > trials/8 || found < trials {
		t.Errorf("of %d trials, %d made a false claim and %d found the true difference", trials, wrong, found)
	}
}

func TestASegmentMayLackAReference(t *testing.T) {
	m, _ := New("ter", Options{})
	references := References{{"a b c d", "e f"}, {"a b x y", NoReference}}
	// One edit, over references of four and of two words on average.
	if got, err := m.Corpus(references, []string{"a b x y", "e"}); err != nil || math.Abs(got-100.0/6) > 1e-9 {
		t.Errorf("got %v, %v", got, err)
	}
	if got := m.Signature(CountReferences(references)); !strings.HasPrefix(got, "nrefs:var|") {
		t.Errorf("the signature is %s", got)
	}
}
