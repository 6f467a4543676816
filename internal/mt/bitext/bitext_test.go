package bitext

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestIdsFallWithFrequency(t *testing.T) {
	c := NewCorpus([]string{"b c  a", "c"}, []string{"x", ""})
	if want := []string{"c", "a", "b"}; !slices.Equal(c.Source.Words, want) {
		t.Errorf("words %v, want %v", c.Source.Words, want)
	}
	if want := []uint32{2, 0, 1}; !slices.Equal(c.Pairs[0].Source, want) {
		t.Errorf("ids %v, want %v", c.Pairs[0].Source, want)
	}
}

func TestParseLinksSaysWhatIsWrong(t *testing.T) {
	for line, want := range map[string]string{
		"0-0 1": `"1" is not a link`, "0--1": "not a link", "256-0": "not a link", "0-3": "2 source and 3 target",
	} {
		if _, err := ParseLinks(line, 2, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}

func FuzzParseLinks(f *testing.F) {
	f.Add("1-2 0-0 1-2")
	f.Fuzz(func(t *testing.T, line string) {
		links, err := ParseLinks(line, 20, 30)
		if err != nil {
			return
		}
		again, err := ParseLinks(string(AppendLinks(nil, links)), 20, 30)
		if err != nil || !slices.Equal(again, links) {
			t.Errorf("%v came back as %v, %v", links, again, err)
		}
	})
}

func TestPairCountsAgreeWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	want := map[WordPair]int64{}
	var total PairCounts
	for range 3 {
		var part, decoded PairCounts
		for range 1000 {
			pair, count := WordPair{random.Uint32N(20), random.Uint32N(30)}, random.Int64N(300)
			want[pair] += count
			part.Count(pair, count)
		}
		data, _ := part.MarshalBinary()
		if new(PairCounts).UnmarshalBinary(data[:len(data)-1]) == nil || decoded.UnmarshalBinary(data) != nil {
			t.Fatal("short data was taken, or whole data refused")
		}
		total.Add(&decoded)
	}
	for _, sum := range total.Sums() {
		if sum.Count != want[sum.WordPair] || len(total.Sums()) != len(want) {
			t.Fatalf("%v among %d sums, want %d among %d", sum, len(total.Sums()), want[sum.WordPair], len(want))
		}
	}
}
