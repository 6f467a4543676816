package phrase

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

// train scores a corpus whose pairs are written "source | target | links", passing through the shuffle's encoding.
func train(t rapid.TB, maxLength int, pairs ...string) []Row {
	t.Helper()
	var sides [3][]string
	for _, pair := range pairs {
		for i, side := range strings.Split(pair, "|") {
			sides[i] = append(sides[i], side)
		}
	}
	c := bitext.NewCorpus(sides[0], sides[1])
	for i := range c.Pairs {
		c.Pairs[i].Links, _ = bitext.ParseLinks(sides[2][i], bitext.MaxLength, bitext.MaxLength)
	}
	totals := bitext.NewTotals(len(c.Source.Words), len(c.Target.Words))
	grid := bitext.NewGrid(c.Pairs, len(c.Source.Words), len(c.Target.Words))
	for i, pair := range c.Pairs {
		cells := grid.Load(i)
		CountLinks(pair, cells, totals)
		grid.Store(i, cells)
	}
	sumCells(t, grid, c)

	var block []byte
	e := Extractor{Lexicon: NewLexicon(totals), MaxLength: maxLength, Visit: func(t *Tally) { block = t.Append(block) }}
	for i, pair := range c.Pairs {
		e.Extract(pair, grid.Load(i))
	}
	var merger Merger
	if err := DecodeTallies(block, merger.Add); err != nil {
		t.Fatal(err)
	}
	tallies := merger.Take()
	CountTargets(tallies)
	return Score(nil, tallies, c.Source.Words, c.Target.Words)
}

// sumCells gives each cell the sum of all cells of its two words.
func sumCells(t rapid.TB, grid *bitext.Grid, c *bitext.Corpus) {
	var block []byte
	for source := range c.Source.Words {
		block = grid.AppendCounts(block, source)
	}
	err := bitext.SumCounts([][]byte{block}, len(c.Target.Words), func(source int, sums []bitext.Count) error {
		var row []byte
		for _, sum := range sums {
			row = bitext.AppendValue(row, sum.Target, float32(sum.Count))
		}
		grid.Fill(source, row)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestATallyThatIsCutShortIsAnError(t *testing.T) {
	want := Tally{"ab", "c", 300, 700, 1 << 63, 0.5, 0.25, [3]uint32{1, 200, 99}, [3]uint32{0, 0, 300}}
	block := want.Append(nil)
	for size := 1; size <= len(block); size++ {
		var got Tally
		err := DecodeTallies(block[:size], func(t *Tally) { got = *t })
		if whole := size == len(block); whole != (err == nil) || whole != (got == want) {
			t.Errorf("%d of %d bytes gave %+v, %v", size, len(block), got, err)
		}
	}
}

func TestExtractFindsExactlyTheConsistentPairs(t *testing.T) {
	source, target := strings.Fields("a b c d e f"), strings.Fields("u v w x y z")
	link := rapid.Custom(func(t *rapid.T) bitext.Link {
		return bitext.Link{Source: rapid.Uint8Max(5).Draw(t, "source"), Target: rapid.Uint8Max(5).Draw(t, "target")}
	})
	rapid.Check(t, func(t *rapid.T) {
		links, limit := rapid.SliceOfN(link, 0, 7).Draw(t, "links"), rapid.IntRange(1, 6).Draw(t, "limit")
		var spans []span
		for start := range 6 {
			for end := start + 1; end <= min(6, start+limit); end++ {
				spans = append(spans, span{start, end})
			}
		}
		var got, want []string
		for _, s := range spans {
			for _, g := range spans {
				inside, crossing := false, false
				for _, l := range links {
					inSource, inTarget := int(l.Source) >= s.start && int(l.Source) < s.end, int(l.Target) >= g.start &&
						int(l.Target) < g.end
					inside, crossing = inside || inSource && inTarget, crossing || inSource != inTarget
				}
				if inside && !crossing {
					want = append(want, strings.Join(slices.Concat(source[s.start:s.end], target[g.start:g.end]), " "))
				}
			}
		}
		for _, row := range train(t, limit, "a b c d e f|u v w x y z|"+string(bitext.AppendLinks(nil, links))) {
			got = append(got, row.Source+" "+row.Target)
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestScoresWorkedOutOnPaper(t *testing.T) {
	rows := train(t, 7, "kitab qadim|old book|0-1 1-0", "kitab|the book|0-1", "sifr|book|0-0", "kitab|writ|0-0")
	// w(book|kitab) = w(kitab|book) = 2/3, and w(the|null) = 1. "kitab" has four instances and "book" three.
	for _, want := range []Row{
		{Source: "kitab", Count: 2, Links: 1, Entry: Entry{
			Target: "book", Scores: [4]float32{2. / 3, 2. / 3, 2. / 4, 2. / 3},
			Previous: Reordering{0.5 / 3.5, 1.5 / 3.5, 1.5 / 3.5}, Next: Reordering{1.5 / 3.5, 0.5 / 3.5, 1.5 / 3.5},
		}},
		{Source: "kitab qadim", Count: 1, Links: 1<<1 | 1<<8, Entry: Entry{
			Target: "old book", Scores: [4]float32{1, 2. / 3, 1, 2. / 3},
			Previous: Reordering{0.6, 0.2, 0.2}, Next: Reordering{0.6, 0.2, 0.2},
		}},
	} {
		got := rows[slices.IndexFunc(rows,
			func(r Row) bool { return r.Source == want.Source && r.Target == want.Target })]
		for i, number := range got.numbers() {
			if math.Abs(float64(*number-*want.numbers()[i])) > 1e-6 || got.Count != want.Count ||
				got.Links != want.Links {
				t.Fatalf("got %+v, want %+v", got, want)
			}
		}
	}
}

func storedTable(parts, phrases int) (data, checksums []byte) {
	builders := make([]Builder, parts)
	for i := range phrases {
		source := fmt.Sprint("word ", i)
		rows := make([]Row, i+1)
		for k := range rows {
			rows[k] = Row{
				Source: source, Entry: Entry{Target: fmt.Sprint(k), Scores: [4]float32{DirectPhrase: float32(k)}},
			}
		}
		builders[PartOf([]byte(source), parts)].Add(rows)
	}
	for part := range builders {
		stored := builders[part].AppendPart(nil, part, parts)
		data, checksums = append(data, stored...), append(checksums, Checksums(stored)...)
	}
	return data, checksums
}

func TestTableKeepsTheLikeliestOfEachSource(t *testing.T) {
	data, checksums := storedTable(3, 100)
	table, err := LoadTable("index", data, checksums)
	if err != nil {
		t.Fatal(err)
	}
	for i := range 100 {
		entries := table.Lookup(nil, fmt.Sprint("word ", i))
		if len(entries) != min(i+1, maxEntries) || entries[0].Target != fmt.Sprint(i) ||
			entries[0].Scores[DirectPhrase] != float32(i) {
			t.Fatalf("word %d has %v", i, entries)
		}
	}
	if entries := table.Lookup(nil, "word"); entries != nil || table.Longest() != 2 {
		t.Errorf("an absent phrase has %v; the longest has %d words", entries, table.Longest())
	}
}

func TestLoadTableRefusesShortAndNewerData(t *testing.T) {
	data, _ := storedTable(2, 100)
	_, err := LoadTable("index", data[:len(data)-1], nil)
	if err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("short data: %v", err)
	}
	data[len(tableMagic)]++
	if _, err := LoadTable("index", data, nil); err == nil || !strings.Contains(err.Error(), "upgrade") {
		t.Errorf("newer data: %v", err)
	}
}

func TestNoDamagedByteGivesAWrongAnswer(t *testing.T) {
	const phrases = 12
	data, checksums := storedTable(2, phrases)
	answers := func() (all [][]Entry, unnoticed int, err error) {
		table, err := LoadTable("index", data, checksums)
		if err != nil {
			return nil, 0, err
		}
		for i := 0; i < 2*phrases && table.Err() == nil; i++ { // the second half is absent
			all, unnoticed = append(all, table.Lookup(nil, fmt.Sprint("word ", i))), i
		}
		return all, unnoticed, table.Err()
	}
	want, _, err := answers()
	if err != nil {
		t.Fatal(err)
	}
	var loaded int
	for _, file := range [][]byte{data, checksums} {
		for at := range file {
			file[at] ^= 1 << (at % 8)
			got, unnoticed, err := answers()
			if err == nil || !slices.EqualFunc(got[:unnoticed], want[:unnoticed], slices.Equal) {
				t.Fatalf("with damage at byte %d, the error is %v after the answers %v", at, err, got)
			}
			loaded += min(len(got), 1)
			file[at] ^= 1 << (at % 8)
		}
	}
	if loaded < len(data)/2 {
		t.Errorf("loading overlooked only %d of %d bytes, so it reads more than the headers", loaded, len(data))
	}
}

func FuzzLoadTable(f *testing.F) {
	var b Builder
	b.Add([]Row{{Source: "a", Entry: Entry{Target: "b"}}})
	f.Add(b.AppendPart(nil, 0, 1))
	f.Fuzz(func(t *testing.T, data []byte) {
		if table, err := LoadTable("index", data, nil); err == nil {
			if entries := table.Lookup(nil, "a"); len(entries)*4*entryNumbers > len(data) {
				t.Errorf("%d entries from %d bytes", len(entries), len(data))
			}
		}
	})
}
