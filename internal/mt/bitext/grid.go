package bitext

import (
	"encoding/binary"
	"math"
	"slices"
)

// A Grid has a cell for every source word of a pair with every target word, for some pairs.
//
// It stands between work that goes pair by pair and a table of word pairs that is too large for memory. The table
// passes by one source word at a time, so only that word's row is ever held: first to fill the cells, and then to
// add up the counts that the work left in them.
type Grid struct {
	pairs []Pair
	// The cells lie in order of source word, which the table's passes then go through from end to end.
	cells     []float32
	lines     []gridLine // in the same order
	firstLine []uint32   // by source word, and one more
	targets   []uint32   // of all pairs, one after the other

	tokenCells []uint32 // where the line of each source token starts, pair after pair
	firstToken []uint32 // by pair

	ofPair []float32 // what Load returns
	values []float32 // a row of the table, by target word
	sum    rowSum
}

// A gridLine is one occurrence of a source word: where its cells and its pair's targets start, and how many they are.
type gridLine struct{ cells, targets, length uint32 }

// GridBytes is about the memory that a pair with sides of these lengths takes in a Grid.
func GridBytes(source, target int) int { return 4*source*target + 16*source + 4*target }

// NewGrid returns a grid of zeros for pairs from vocabularies of the given sizes.
func NewGrid(pairs []Pair, sourceWords, targetWords int) *Grid {
	g := &Grid{
		pairs: pairs, firstLine: make([]uint32, sourceWords+1), firstToken: make([]uint32, len(pairs)),
		values: make([]float32, targetWords), sum: newRowSum(targetWords),
	}
	firstCell := make([]uint32, sourceWords+1)
	var targets int
	for _, pair := range pairs {
		targets += len(pair.Target)
		for _, word := range pair.Source {
			g.firstLine[word+1]++
			firstCell[word+1] += uint32(len(pair.Target))
		}
	}
	for word := range sourceWords {
		g.firstLine[word+1] += g.firstLine[word]
		firstCell[word+1] += firstCell[word]
	}
	g.cells, g.lines = make([]float32, firstCell[sourceWords]), make([]gridLine, g.firstLine[sourceWords])
	g.targets, g.tokenCells = make([]uint32, 0, targets), make([]uint32, 0, len(g.lines))
	g.placeLines(slices.Clone(g.firstLine), firstCell)
	return g
}

// placeLines is given each word's next free line and cell.
func (g *Grid) placeLines(nextLine, nextCell []uint32) {
	for i, pair := range g.pairs {
		g.firstToken[i] = uint32(len(g.tokenCells))
		for _, word := range pair.Source {
			line := gridLine{nextCell[word], uint32(len(g.targets)), uint32(len(pair.Target))}
			g.lines[nextLine[word]], g.tokenCells = line, append(g.tokenCells, line.cells)
			nextLine[word]++
			nextCell[word] += line.length
		}
		g.targets = append(g.targets, pair.Target...)
	}
}

// Load returns a copy of the cells of the pair with an index: a line of target positions for each source position.
// It is valid until the next call.
func (g *Grid) Load(pair int) []float32 {
	g.ofPair = g.ofPair[:0]
	for _, start := range g.startsOf(pair) {
		g.ofPair = append(g.ofPair, g.cells[start:][:len(g.pairs[pair].Target)]...)
	}
	return g.ofPair
}

// Store replaces the cells of a pair.
func (g *Grid) Store(pair int, cells []float32) {
	length := len(g.pairs[pair].Target)
	for i, start := range g.startsOf(pair) {
		copy(g.cells[start:], cells[i*length:][:length])
	}
}

func (g *Grid) startsOf(pair int) []uint32 {
	return g.tokenCells[g.firstToken[pair]:][:len(g.pairs[pair].Source)]
}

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
		cells := g.cells[line.cells:][:line.length]
		for j, target := range g.targets[line.targets:][:len(cells)] {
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
		targets := g.targets[line.targets:][:line.length]
		for j, count := range g.cells[line.cells:][:len(targets)] {
			if count > 0 {
				g.sum.add(targets[j], int64(count))
			}
		}
	}
	return g.sum.appendRow(block, source)
}
