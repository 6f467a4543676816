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

func TestGridsAgreeWithAMap(t *testing.T) {
	const sourceWords, targetWords = 20, 30
	type wordPair struct{ source, target uint32 }
	random := rand.New(rand.NewPCG(1, 0))
	sentence := func(words uint32) []uint32 {
		s := make([]uint32, random.IntN(5))
		for i := range s {
			s[i] = random.Uint32N(words)
		}
		return s
	}
	var pairs []Pair
	for range 100 {
		pairs = append(pairs, Pair{Source: sentence(sourceWords), Target: sentence(targetWords)})
	}
	eachCell := func(g *Grid, visit func(wordPair, *float32)) {
		for i, pair := range g.pairs {
			cells := g.Load(i)
			for k := range cells {
				visit(wordPair{pair.Source[k/len(pair.Target)], pair.Target[k%len(pair.Target)]}, &cells[k])
			}
			g.Store(i, cells)
		}
	}

	want := map[wordPair]float32{}
	var blocks [][]byte
	for shard := range slices.Chunk(pairs, 30) {
		g := NewGrid(shard, sourceWords, targetWords)
		eachCell(g, func(words wordPair, cell *float32) {
			*cell = float32(random.IntN(3) * 100)
			want[words] += *cell
		})
		var block []byte
		for source := range sourceWords {
			block = g.AppendCounts(block, source)
		}
		blocks = append(blocks, block)
	}
	whole := NewGrid(pairs, sourceWords, targetWords)
	fill := func(source int, sums []Count) error {
		var row []byte
		for _, sum := range sums {
			row = AppendValue(row, sum.Target, float32(sum.Count))
		}
		whole.Fill(source, row)
		return nil
	}
	if err := SumCounts(blocks, targetWords, fill); err != nil {
		t.Fatal(err)
	}
	eachCell(whole, func(words wordPair, cell *float32) {
		if *cell != want[words] {
			t.Fatalf("%v has %v, want %v", words, *cell, want[words])
		}
	})
	if SumCounts([][]byte{blocks[0][:len(blocks[0])-1]}, targetWords, fill) == nil {
		t.Error("a short block was taken")
	}
}
