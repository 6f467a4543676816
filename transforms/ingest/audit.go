package ingest

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A ledger is all readings, with their line numbers placed in their files.
type ledger struct{ Readings []reading }

// auditInput stops a job whose input is too damaged before any work is spent on it.
var auditInput = stage.Gather("check input", func(_ context.Context, _ stage.Job, rules rules, readings []reading) ([]ledger, error) {
	var total Counts
	hasText := false
	for i := range readings {
		r := &readings[i]
		if i > 0 && readings[i-1].Input == r.Input {
			r.FirstLine = readings[i-1].FirstLine + readings[i-1].Lines
		}
		r.FirstBad.Line += int64(r.FirstLine)
		total.add(r.About.Counts)
		hasText = hasText || slices.ContainsFunc(r.Pieces, func(p piece) bool { return p.Bytes > int64(p.Lines) })
	}
	l := ledger{readings}
	switch bad := total.bad(); {
	case float64(bad) > rules.MaxBadShare*float64(total.Read):
		return nil, fault.Invalid.Errorf("%d of %d lines are bad, more than the %.4g%% allowed; mend them, or raise max_bad_share (--max-bad-share). The first is %s",
			bad, total.Read, 100*rules.MaxBadShare, l.firstBad())
	case !hasText && len(total.Dropped) > 0:
		return nil, fault.Invalid.Errorf("no text is left: %s", describeDropped(total))
	case !hasText:
		return nil, fault.Invalid.Errorf("the input holds no text")
	}
	return []ledger{l}, nil
})

var listPieces = stage.FlatMap("list pieces", func(_ context.Context, _ stage.Job, _ none, l ledger) (pieces []piece, _ error) {
	for _, r := range l.Readings {
		for _, p := range r.Pieces {
			p.Index, p.Input, p.FirstLine = len(pieces), r.Input, r.FirstLine
			pieces = append(pieces, p)
		}
	}
	return pieces, nil
})

func (l ledger) firstBad() string {
	for _, r := range l.Readings {
		if e := r.FirstBad; e.Reason != "" {
			return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Detail)
		}
	}
	return ""
}

func (c *Counts) add(other Counts) {
	c.Read += other.Read
	c.Kept += other.Kept
	for reason, n := range other.Dropped {
		addCount(&c.Dropped, reason, n)
	}
	for reason, n := range other.Repaired {
		addCount(&c.Repaired, reason, n)
	}
}

// bad counts the lines that could not be read, as against those that a filter dropped.
func (c Counts) bad() int64 {
	return c.Dropped[corpus.Undecodable] + c.Dropped[corpus.Malformed] + c.Dropped[corpus.MissingField]
}

// addCount keeps zeros out of the map, and the map nil for as long as it is empty.
func addCount(counts *map[string]int64, reason string, n int64) {
	if n == 0 {
		return
	}
	if *counts == nil {
		*counts = map[string]int64{}
	}
	(*counts)[reason] += n
}

func describeDropped(c Counts) string {
	var reasons []string
	for _, reason := range slices.Sorted(maps.Keys(c.Dropped)) {
		reasons = append(reasons, fmt.Sprintf("%d %s", c.Dropped[reason], reason))
	}
	return fmt.Sprintf("%d of %d lines were dropped (%s)", c.Read-c.Kept, c.Read, strings.Join(reasons, ", "))
}
