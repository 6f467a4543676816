// Package phrase extracts phrase pairs from aligned sentences, scores them as Koehn, Och and Marcu
// (2003) do, and keeps them in a table for the decoder.
package phrase

// The four scores of a phrase pair, in the order of Moses's tables.
const (
	InversePhrase  = iota // p(source | target)
	InverseLexical        // lex(source | target)
	DirectPhrase          // p(target | source)
	DirectLexical         // lex(target | source)
	NumScores
)

// An Orientation says how a phrase's source lies to that of its neighbour in the translation.
type Orientation uint8

// The orientations of Moses's msd-bidirectional-fe reordering model.
const (
	Monotone Orientation = iota
	Swap
	Discontinuous
	NumOrientations
)

// Reordering holds the probability of each orientation.
type Reordering [NumOrientations]float32

// An Entry is one translation of a source phrase. Its numbers are probabilities, not logarithms.
type Entry struct {
	Target         string // tokens joined by single spaces
	Scores         [NumScores]float32
	Previous, Next Reordering // towards the phrases before and after it
}

// Uninformed is the reordering of a phrase about which nothing is known.
func Uninformed() Reordering { return Reordering{1.0 / 3, 1.0 / 3, 1.0 / 3} }

// numbers lists the entry's numbers in the order in which they are stored.
func (e *Entry) numbers() [entryNumbers]*float32 {
	return [...]*float32{
		&e.Scores[0], &e.Scores[1], &e.Scores[2], &e.Scores[3],
		&e.Previous[0], &e.Previous[1], &e.Previous[2], &e.Next[0], &e.Next[1], &e.Next[2],
	}
}
