package ingest

import (
	"context"
	"fmt"

	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

var summarize = stage.Map("summarize input", func(
	ctx context.Context, _ stage.Job, out output, in stage.With[ledger, piece],
) (Summary, error) {
	l, pieces := in.Item, in.Side
	summary := l.summary(pieces)
	notes := l.Notes
	for _, input := range summary.Inputs {
		notes = append(notes, input.doubts()...)
	}
	if out.Dir != "" {
		w := &outputWriter{ctx: ctx, output: out, ledger: l, pieces: pieces}
		files, err := w.writeAll()
		if err != nil {
			return Summary{}, err
		}
		summary.Files, notes = files, append(notes, w.notes...)
	}
	summary.Warnings = append(groupNotes(notes), l.warnings(summary, out)...)
	stage.Count(ctx, "lines read", summary.Read)
	stage.Count(ctx, "lines dropped", summary.Read-summary.Kept)
	return summary, nil
})

func (l *ledger) summary(pieces []piece) Summary {
	s := Summary{Inputs: l.Inputs}
	for _, p := range pieces {
		for _, run := range p.Runs {
			input := &s.Inputs[run.Input]
			input.Kept -= int64(run.Duplicates)
			addCount(&input.Dropped, duplicate, int64(run.Duplicates))
		}
		s.HeldOut += int64(len(p.HeldOut))
	}
	s.Counts = l.total()
	return s
}

func (i Input) doubts() []corpus.Note {
	const enoughPairs = 20
	switch lopsided := i.Dropped[lengthRatio] + i.Dropped[emptySide]; {
	case i.Read == 0:
		return []corpus.Note{{File: i.Path, Text: "the file holds no text"}}
	case i.Read >= enoughPairs && 10*lopsided > i.Read:
		return []corpus.Note{
			{File: i.Path, Text: "more than a tenth of the pairs have sides of very different length; " +
				"check that they are in line"},
		}
	}
	return nil
}

// groupNotes says each thing once, however many files it is true of.
func groupNotes(notes []corpus.Note) (warnings []string) {
	var firsts []corpus.Note
	files := map[string]int{}
	for _, note := range notes {
		files[note.Text]++
		if files[note.Text] == 1 {
			firsts = append(firsts, note)
		}
	}
	for _, note := range firsts {
		if others := files[note.Text] - 1; others > 0 {
			note.File += fmt.Sprintf(" and %d more", others)
		}
		warnings = append(warnings, note.String())
	}
	return warnings
}

func (l *ledger) warnings(s Summary, out output) (warnings []string) {
	if s.Kept < s.Read {
		warning := describeDropped(s.Counts)
		if out.Dir != "" {
			warning += "; " + DroppedFile + " lists them"
		}
		if s.bad() > 0 {
			warning += ". The first bad one is " + l.FirstBad
		}
		warnings = append(warnings, warning)
	}
	if len(out.HeldOut.Files) > 0 && s.HeldOut > 0 {
		warnings = append(warnings, fmt.Sprintf("%d lines of the input are also in the held-out files, "+
			"so nothing is learned from them", s.HeldOut))
	}
	return warnings
}
