package bitext

import (
	"encoding/binary"
	"math"
)

// A Grid has a cell for every source word of a pair with every target word, for some pairs.
//
// It stands between work that goes pair by pair and a table of word pairs that is too large for memory. The table
// passes by one source word at a time, so only that word's row is ever held: first to fill the cells, and then to
// add up the counts that the work left in them.
type Grid struct {
	pairs  []Pair
	cells  []float32
	starts []int // of each pair's cells, and of their end

	lines     []gridLine // in order of source word
	firstLine []uint32   // by source word, and one more

	values []float32 // a row of the table, by target word
	sum    rowSum
}

// A gridLine is the cells of one occurrence of a source word.
type gridLine struct{ pair, start uint32 }

// GridBytes is about the memory that a pair with sides of these lengths takes in a Grid.
func GridBytes(source, target int) int { return 4*source*target + 8*source + 8 }

// NewGrid returns a grid of zeros for pairs from vocabularies of the given sizes.
func NewGrid(pairs []Pair, sourceWords, targetWords int) *Grid {
	g := &Grid{
		pairs: pairs, starts: make([]int, len(pairs)+1), firstLine: make([]uint32, sourceWords+1),
		values: make([]float32, targetWords), sum: newRowSum(targetWords),
	}
	for i, pair := range pairs {
		g.starts[i+1] = g.starts[i] + len(pair.Source)*len(pair.Target)
		for _, word := range pair.Source {
			g.firstLine[word]++
		}
	}
	for word := range sourceWords {
		g.firstLine[word+1] += g.firstLine[word]
	}
	g.cells, g.lines = make([]float32, g.starts[len(pairs)]), make([]gridLine, g.firstLine[sourceWords])
	// Each word's lines are filled from their end, which leaves firstLine at their start.
	for i := len(pairs) - 1; i >= 0; i-- {
		for position, word := range pairs[i].Source {
			g.firstLine[word]--
			g.lines[g.firstLine[word]] = gridLine{uint32(i), uint32(g.starts[i] + position*len(pairs[i].Target))}
		}
	}
	return g
}

// Cells returns the cells of the pair with an index: a line of target positions for each source position.
func (g *Grid) Cells(pair int) []float32 { return g.cells[g.starts[pair]:g.starts[pair+1]] }

// Has reports whether a source word occurs in the pairs.
func (g *Grid) Has(source int) bool { return len(g.linesOf(source)) > 0 }

func (g *Grid) linesOf(source int) []gridLine {
	return g.lines[g.firstLine[source]:g.firstLine[source+1]]
}

const valueBytes = 8

// AppendValue adds a target word's value to a row for [Grid.Fill].
func AppendValue(row []byte, target uint32, value float32) []byte {
	return binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(row, target), math.Float32bits(value))
}

// Fill sets the cells of a source word from its row. Target words that the row lacks get 0.
func (g *Grid) Fill(source int, row []byte) {
	values := g.values
	for rest := row; len(rest) >= valueBytes; rest = rest[valueBytes:] {
		values[binary.LittleEndian.Uint32(rest)] = math.Float32frombits(binary.LittleEndian.Uint32(rest[4:]))
	}
	for _, line := range g.linesOf(source) {
		targets := g.pairs[line.pair].Target
		cells := g.cells[line.start:][:len(targets)]
		for j, target := range targets {
			cells[j] = values[target]
		}
	}
	for rest := row; len(rest) >= valueBytes; rest = rest[valueBytes:] {
		values[binary.LittleEndian.Uint32(rest)] = 0
	}
}

// AppendCounts adds up a source word's cells, which must hold whole numbers, and appends them for [SumCounts].
func (g *Grid) AppendCounts(block []byte, source int) []byte {
	for _, line := range g.linesOf(source) {
		targets := g.pairs[line.pair].Target
		for j, count := range g.cells[line.start:][:len(targets)] {
			if count > 0 {
				g.sum.add(targets[j], int64(count))
			}
		}
	}
	return g.sum.appendRow(block, source)
}
