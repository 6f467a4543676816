package lmfile

import (
	"context"
	"fmt"
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/ngramtable"
)

// OpenStupidBackoff reads the counts of the n-gram table in dir into memory.
func OpenStupidBackoff(ctx context.Context, dir string, factor float64) (*ngram.StupidBackoff, error) {
	counts := ngram.NewCountBuilder()
	meta, err := ngramtable.Read(ctx, dir, func(rows []ngramtable.Row) error {
		for _, row := range rows {
			if row.Count < 0 {
				return fmt.Errorf("%q has the count %d", row.Text, row.Count)
			}
			if err := counts.Add(strings.Split(row.Text, " "), uint64(row.Count)); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return counts.StupidBackoff(dir, meta.Order, factor)
}
