package mttrain

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A wordTable has a value for pairs of a source and a target word. Of its n files, file i holds the rows of the
// source words i, i+n, i+2n and so on.
type wordTable struct {
	Dir      string
	RowBytes stage.Stored[[][]uint32] // by file and row
	Totals   totals
}

// fill gives a grid's cells their values. It reads only the rows of the grid's words, and holds one at a time.
func (t wordTable) fill(ctx context.Context, grid *bitext.Grid) error {
	rowBytes, err := t.RowBytes.Shared(ctx)
	for part := 0; part < len(rowBytes) && err == nil; part++ {
		err = t.fillFrom(ctx, grid, part, rowBytes)
	}
	return err
}

func (t wordTable) fillFrom(ctx context.Context, grid *bitext.Grid, part int, rowBytes [][]uint32) error {
	path := store.Join(t.Dir, strconv.Itoa(part))
	file, err := store.Open(ctx, path)
	if err != nil {
		return err
	}
	defer file.Close()
	var row []byte
	var offset int64
	for i, size := range rowBytes[part] {
		if source := part + i*len(rowBytes); size > 0 && grid.Has(source) {
			row = slices.Grow(row[:0], int(size))[:size]
			if n, err := file.ReadAt(row, offset); n < len(row) {
				return fmt.Errorf("%s: %w", path, err)
			}
			grid.Fill(source, row)
		}
		offset += int64(size)
	}
	return nil
}
