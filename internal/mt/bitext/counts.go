package bitext

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"
)

// A Count is how often a target word went with some source word.
type Count struct {
	Target uint32
	Count  int64
}

// A rowSum adds up the counts of one source word.
type rowSum struct {
	byTarget []int64
	row      []Count
	encoded  []byte
}

func newRowSum(targetWords int) rowSum { return rowSum{byTarget: make([]int64, targetWords)} }

func (s *rowSum) add(target uint32, count int64) {
	if s.byTarget[target] == 0 {
		s.row = append(s.row, Count{Target: target})
	}
	s.byTarget[target] += count
}

// take returns the sums, which are valid until the next add, and starts afresh.
func (s *rowSum) take() []Count {
	row := s.row
	for i := range row {
		row[i].Count, s.byTarget[row[i].Target] = s.byTarget[row[i].Target], 0
	}
	s.row = row[:0]
	return row
}

// appendRow takes the sums and encodes them as varints: the source, their size, and each target with its count.
func (s *rowSum) appendRow(block []byte, source int) []byte {
	if len(s.row) == 0 {
		return block
	}
	s.encoded = s.encoded[:0]
	for _, c := range s.take() {
		s.encoded = binary.AppendUvarint(binary.AppendUvarint(s.encoded, uint64(c.Target)), uint64(c.Count))
	}
	block = binary.AppendUvarint(binary.AppendUvarint(block, uint64(source)), uint64(len(s.encoded)))
	return append(block, s.encoded...)
}

var errDamagedCounts = errors.New("the counts of word pairs are damaged")

// SumCounts adds up blocks from [Grid.AppendCounts], and visits the sums of each source word, in order.
func SumCounts(blocks [][]byte, targetWords int, visit func(source int, row []Count) error) error {
	rows, err := splitRows(blocks)
	if err != nil {
		return err
	}
	sum := newRowSum(targetWords)
	for i, row := range rows {
		for rest := row.encoded; len(rest) > 0; {
			var target, count uint64
			target, count, rest = cutTwoVarints(rest)
			if count == 0 || target >= uint64(targetWords) {
				return errDamagedCounts
			}
			sum.add(uint32(target), int64(count))
		}
		if i+1 < len(rows) && rows[i+1].source == row.source {
			continue
		}
		if err := visit(row.source, sum.take()); err != nil {
			return err
		}
	}
	return nil
}

type encodedRow struct {
	source  int
	encoded []byte
}

// splitRows returns the rows of all blocks in order of source word.
func splitRows(blocks [][]byte) (rows []encodedRow, _ error) {
	for _, block := range blocks {
		for len(block) > 0 {
			source, size, rest := cutTwoVarints(block)
			if size == 0 || size > uint64(len(rest)) {
				return nil, errDamagedCounts
			}
			rows, block = append(rows, encodedRow{int(source), rest[:size]}), rest[size:]
		}
	}
	slices.SortFunc(rows, func(a, b encodedRow) int { return cmp.Compare(a.source, b.source) })
	return rows, nil
}

// cutTwoVarints returns zeros if the data has no two numbers.
func cutTwoVarints(data []byte) (first, second uint64, rest []byte) {
	first, n := binary.Uvarint(data)
	if n <= 0 {
		return 0, 0, nil
	}
	second, m := binary.Uvarint(data[n:])
	if m <= 0 {
		return 0, 0, nil
	}
	return first, second, data[n+m:]
}
