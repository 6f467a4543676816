package phrase

import (
	"cmp"
	"slices"
	"strings"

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

// CountTargets fills in TargetCount. It needs all the instances of each target that occurs.
func CountTargets(instances []Instance) {
	counts := make(map[Key]uint32, len(instances)/2)
	for i := range instances {
		counts[instances[i].Target]++
	}
	for i := range instances {
		instances[i].TargetCount = counts[instances[i].Target]
	}
}

// Score returns a row for each phrase pair, those of one source phrase together. It needs all the
// instances of each source that occurs, with their targets counted, and reorders them.
func Score(instances []Instance, sourceWords, targetWords []string) []Row {
	slices.SortFunc(instances, func(a, b Instance) int {
		if order := strings.Compare(string(a.Source), string(b.Source)); order != 0 {
			return order
		}
		return strings.Compare(string(a.Target), string(b.Target))
	})
	rows := make([]Row, 0, len(instances))
	var text []byte
	for ofSource := range adjacent.Runs(instances, func(in *Instance) Key { return in.Source }) {
		text = ofSource[0].Source.AppendText(text[:0], sourceWords)
		source := string(text)
		for ofPair := range adjacent.Runs(ofSource, func(in *Instance) Key { return in.Target }) {
			text = ofPair[0].Target.AppendText(text[:0], targetWords)
			rows = append(rows, newRow(source, string(text), ofPair, len(ofSource)))
		}
	}
	return rows
}

// newRow scores the instances of one pair. Of its alignments, that with the highest lexical weights counts.
func newRow(source, target string, instances []Instance, sourceCount int) Row {
	best := slices.MaxFunc(instances, func(a, b Instance) int {
		return cmp.Or(cmp.Compare(a.lexicalProduct(), b.lexicalProduct()), cmp.Compare(a.Links, b.Links))
	})
	count := float32(len(instances))
	row := Row{
		Source: source, Links: best.Links,
		TargetCount: best.TargetCount, SourceCount: uint32(sourceCount), Count: uint32(len(instances)),
		Entry: Entry{Target: target, Scores: [NumScores]float32{
			InversePhrase: count / float32(best.TargetCount), InverseLexical: best.InverseLexical,
			DirectPhrase: count / float32(sourceCount), DirectLexical: best.DirectLexical,
		}},
	}
	var previous, next [NumOrientations]int
	for i := range instances {
		previous[instances[i].Previous]++
		next[instances[i].Next]++
	}
	total := count + orientationPrior*float32(NumOrientations)
	for o := range NumOrientations {
		row.Previous[o] = (float32(previous[o]) + orientationPrior) / total
		row.Next[o] = (float32(next[o]) + orientationPrior) / total
	}
	return row
}

func (in *Instance) lexicalProduct() float64 {
	return float64(in.InverseLexical) * float64(in.DirectLexical)
}
