package bitext

// Totals say how often each word of the two sides was linked to any word, and how often to none.
type Totals struct{ Source, Target SideTotals }

// SideTotals are those of one side, by word.
type SideTotals struct{ Linked, Unlinked []int64 }

// NewTotals returns zeros for vocabularies of the given sizes.
func NewTotals(sourceWords, targetWords int) Totals {
	return Totals{
		Source: SideTotals{make([]int64, sourceWords), make([]int64, sourceWords)},
		Target: SideTotals{make([]int64, targetWords), make([]int64, targetWords)},
	}
}

// Add adds the totals of another part of the corpus.
func (t Totals) Add(other Totals) {
	t.Source.add(other.Source)
	t.Target.add(other.Target)
}

func (s SideTotals) add(other SideTotals) {
	for word := range other.Linked {
		s.Linked[word] += other.Linked[word]
		s.Unlinked[word] += other.Unlinked[word]
	}
}

// AllUnlinked returns how often any word was linked to none.
func (s SideTotals) AllUnlinked() (all int64) {
	for _, count := range s.Unlinked {
		all += count
	}
	return all
}
