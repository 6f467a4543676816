package ingest

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A ledger is what all tasks have read, with the line numbers placed in their files.
type ledger struct {
	Inputs   []Input
	Notes    []corpus.Note
	FirstBad string
	Dropped  []placedJournal
}

// A placedJournal is a journal and what to add to its line numbers.
type placedJournal struct {
	Journal   journal
	FirstLine int
}

// audited is the ledger or a piece, since a step has results of one type.
type audited struct {
	Ledger *ledger
	Piece  *piece
}

var (
	pickLedger = stage.Each("pick ledger", func(_ none, a audited) []ledger { return present(a.Ledger) })
	pickPieces = stage.Each("pick pieces", func(_ none, a audited) []piece { return present(a.Piece) })
)

func present[T any](value *T) []T {
	if value == nil {
		return nil
	}
	return []T{*value}
}

// auditInput stops a job whose input is too damaged before any work is spent on it.
var auditInput = stage.Gather("check input",
	func(_ context.Context, _ stage.Job, rules rules, readings []reading) ([]audited, error) {
		l := new(ledger)
		for shards := range adjacent.Runs(readings, func(r *reading) int { return r.Input }) {
			if err := l.add(shards); err != nil {
				return nil, err
			}
		}
		total, pieces := l.total(), placePieces(readings)
		if err := rules.check(total, l.FirstBad, pieces); err != nil {
			return nil, err
		}
		results := []audited{{Ledger: l}}
		for i := range pieces {
			pieces[i].AllLines = total.Kept
			results = append(results, audited{Piece: &pieces[i]})
		}
		return results, nil
	})

func (r rules) check(total Counts, firstBad string, pieces []piece) error {
	hasText := slices.ContainsFunc(pieces, func(p piece) bool { return p.Bytes > int64(p.Lines) })
	switch bad := total.bad(); {
	case float64(bad) > r.MaxBadShare*float64(total.Read):
		return fault.Invalid.Errorf("%d of %d lines are bad, more than the %.4g%% allowed; "+
			"mend them, or raise max_bad_share (--max-bad-share). The first is %s",
			bad, total.Read, 100*r.MaxBadShare, firstBad)
	case !hasText && len(total.Dropped) > 0:
		return fault.Invalid.Errorf("no text is left: %s", describeDropped(total))
	case !hasText:
		return fault.Invalid.Errorf("the input holds no text")
	}
	return nil
}

// add takes the readings of all shards of a source, or one reading of whole sources. It sets their FirstLine.
func (l *ledger) add(readings []reading) error {
	passages := readings[0].Passages
	if readings[0].Shard.Path != "" {
		joined, err := joinShards(readings)
		if err != nil {
			return err
		}
		passages = []passage{joined}
	}
	for _, p := range passages {
		l.Inputs, l.Notes = append(l.Inputs, p.About), append(append(l.Notes, p.Notes...), p.EnglishNotes...)
		if e := p.FirstBad; l.FirstBad == "" && e.Reason != "" {
			l.FirstBad = fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Detail)
		}
	}
	for _, r := range readings {
		if r.Dropped.Entries > 0 {
			l.Dropped = append(l.Dropped, placedJournal{r.Dropped, r.FirstLine})
		}
	}
	return nil
}

// joinShards gives the passage that reading the source whole would have given.
func joinShards(shards []reading) (passage, error) {
	whole := passage{About: shards[0].Passages[0].About}
	whole.About.Counts = Counts{}
	var tallies []corpus.Tally
	lines := 0
	for i := range shards {
		p := shards[i].Passages[0]
		whole.About.add(p.About.Counts)
		whole.Notes, whole.EnglishNotes = withNew(whole.Notes, p.Notes), withNew(whole.EnglishNotes, p.EnglishNotes)
		if whole.FirstBad.Reason == "" {
			whole.FirstBad = p.FirstBad
			whole.FirstBad.Line += int64(lines)
		}
		shards[i].FirstLine = lines
		tallies, lines = append(tallies, p.Tally), lines+p.Tally.Lines
	}
	last, err := corpus.Conclude(shards[0].Shard, shards[0].Options, tallies)
	whole.Notes = withNew(whole.Notes, last)
	return whole, err
}

func withNew(notes, more []corpus.Note) []corpus.Note {
	for _, note := range more {
		if !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}

func placePieces(readings []reading) (pieces []piece) {
	for _, r := range readings {
		for _, p := range r.Pieces {
			p.Index, p.FirstLine = len(pieces), r.FirstLine
			for i := range p.Runs {
				p.Runs[i].Input += r.Input
			}
			pieces = append(pieces, p)
		}
	}
	return pieces
}

func (l *ledger) total() (total Counts) {
	for _, input := range l.Inputs {
		total.add(input.Counts)
	}
	return total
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
