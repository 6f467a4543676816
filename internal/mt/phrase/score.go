package phrase

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
)

// orientationPrior is added to each orientation's count, as in Moses.
const orientationPrior = 0.5

// A Row is a scored phrase pair with the evidence for it.
type Row struct {
	Source string
	Entry
	Links                           Links
	TargetCount, SourceCount, Count uint32
}

// Score appends a row for each phrase pair, those of one source phrase together. It needs one tally for each
// pair of every source that occurs, with their targets counted.
func Score(rows []Row, tallies []Tally, sourceWords, targetWords []string) []Row {
	rows = slices.Grow(rows, len(tallies))
	var text []byte
	for ofSource := range adjacent.Runs(sortTallies(tallies), func(s *sortable) Key { return s.tally.Source }) {
		var sourceCount uint32
		for _, s := range ofSource {
			sourceCount += s.tally.Count
		}
		text = ofSource[0].tally.Source.AppendText(text[:0], sourceWords)
		source := string(text)
		for _, s := range ofSource {
			text = s.tally.Target.AppendText(text[:0], targetWords)
			rows = append(rows, newRow(source, string(text), s.tally, sourceCount))
		}
	}
	return rows
}

// A sortable is a tally with the starts of its keys, which decide most comparisons without a cache miss.
type sortable struct {
	source, target uint64
	tally          *Tally
}

// sortTallies orders tallies by source and then by target.
func sortTallies(tallies []Tally) []sortable {
	sorted := make([]sortable, len(tallies))
	for i := range tallies {
		sorted[i] = sortable{tallies[i].Source.prefix(), tallies[i].Target.prefix(), &tallies[i]}
	}
	slices.SortFunc(sorted, func(a, b sortable) int {
		switch {
		case a.source != b.source:
			return cmp.Compare(a.source, b.source)
		case a.tally.Source != b.tally.Source:
			return cmp.Compare(a.tally.Source, b.tally.Source)
		case a.target != b.target:
			return cmp.Compare(a.target, b.target)
		}
		return cmp.Compare(a.tally.Target, b.tally.Target)
	})
	return sorted
}

// prefix returns the first eight bytes, padded with zeros, as a number that sorts as they do.
func (k Key) prefix() uint64 {
	var padded [8]byte
	copy(padded[:], k)
	return binary.BigEndian.Uint64(padded[:])
}

func newRow(source, target string, t *Tally, sourceCount uint32) Row {
	count := float32(t.Count)
	row := Row{
		Source: source, Links: t.Links, TargetCount: t.TargetCount, SourceCount: sourceCount, Count: t.Count,
		Entry: Entry{Target: target, Scores: [NumScores]float32{
			InversePhrase: count / float32(t.TargetCount), InverseLexical: t.InverseLexical,
			DirectPhrase: count / float32(sourceCount), DirectLexical: t.DirectLexical,
		}},
	}
	total := count + orientationPrior*float32(NumOrientations)
	for o := range NumOrientations {
		row.Previous[o] = (float32(t.Previous[o]) + orientationPrior) / total
		row.Next[o] = (float32(t.Next[o]) + orientationPrior) / total
	}
	return row
}
