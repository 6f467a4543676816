package moses

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/corpus"
)

const tableSeparator = " ||| "

// AppendPhrase appends a line of a phrase table: the pair, its four scores, its links, and the counts
// of its target, its source and itself.
//
//	الكتاب ||| the book ||| 0.5 0.4 0.8 0.3 ||| 0-0 0-1 ||| 8 5 4
func AppendPhrase(dst []byte, row *phrase.Row) []byte {
	var links [phrase.MaxLength * phrase.MaxLength]bitext.Link
	dst = appendProbabilities(appendPair(dst, row), row.Scores[:])
	dst = bitext.AppendLinks(append(dst, tableSeparator...), row.Links.Append(links[:0]))
	dst = append(dst, " |||"...)
	for _, count := range [...]uint32{row.TargetCount, row.SourceCount, row.Count} {
		dst = strconv.AppendUint(append(dst, ' '), uint64(count), 10)
	}
	return append(dst, '\n')
}

// AppendReordering appends a line of a reordering table of the type wbe-msd-bidirectional-fe.
func AppendReordering(dst []byte, row *phrase.Row) []byte {
	return append(appendProbabilities(appendProbabilities(appendPair(dst, row), row.Previous[:]), row.Next[:]), '\n')
}

func appendPair(dst []byte, row *phrase.Row) []byte {
	dst = append(append(dst, clean.EscapeMoses(row.Source)...), tableSeparator...)
	return append(append(dst, clean.EscapeMoses(row.Target)...), " |||"...)
}

// appendProbabilities writes the fewest digits that read back as the same numbers.
func appendProbabilities(dst []byte, probabilities []float32) []byte {
	for _, p := range probabilities {
		dst = strconv.AppendFloat(append(dst, ' '), float64(p), 'g', -1, 32)
	}
	return dst
}

// ReadTables reads a phrase table, in which the lines of a source phrase stand together, and its
// reordering table. A pair that the latter lacks may go either way.
func ReadTables(ctx context.Context, phrases, reordering string) (*phrase.Table, error) {
	orientations := map[uint64][2]phrase.Reordering{}
	err := readTable(ctx, reordering, 2*int(phrase.NumOrientations), func(l *tableLine) error {
		orientations[l.hash] = [2]phrase.Reordering{
			phrase.Reordering(l.numbers), phrase.Reordering(l.numbers[phrase.NumOrientations:]),
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	groups := newGrouper()
	err = readTable(ctx, phrases, phrase.NumScores, func(l *tableLine) error {
		both, found := orientations[l.hash]
		if !found {
			both = [2]phrase.Reordering{phrase.Uninformed(), phrase.Uninformed()}
		}
		return groups.add(phrase.Row{Source: phraseText(l.source), Entry: phrase.Entry{
			Target: phraseText(l.target), Scores: [phrase.NumScores]float32(l.numbers), Previous: both[0],
			Next: both[1],
		}})
	})
	if err != nil {
		return nil, err
	}
	groups.flush()
	return phrase.Join(groups.builders), nil
}

func phraseText(field []byte) string {
	return clean.UnescapeMoses(strings.Join(strings.Fields(string(field)), " "))
}

// A grouper hands the rows of each source phrase to the builder of its part.
type grouper struct {
	builders []phrase.Builder
	rows     []phrase.Row
	done     map[uint64]bool // by the hash of the source
}

func newGrouper() *grouper {
	const parts = 64 // each can hold 4 GiB
	return &grouper{builders: make([]phrase.Builder, parts), done: map[uint64]bool{}}
}

func (g *grouper) add(row phrase.Row) error {
	if len(g.rows) > 0 && g.rows[0].Source != row.Source {
		g.flush()
		if g.done[xxhash.Sum64String(row.Source)] {
			return fmt.Errorf("the lines of %.60q do not stand together; sort the table", row.Source)
		}
	}
	g.rows = append(g.rows, row)
	return nil
}

func (g *grouper) flush() {
	if len(g.rows) > 0 {
		source := g.rows[0].Source
		g.done[xxhash.Sum64String(source)] = true
		g.builders[phrase.PartOf([]byte(source), len(g.builders))].Add(g.rows)
		g.rows = g.rows[:0]
	}
}

// A tableLine is the three fields that both kinds of table start with.
type tableLine struct {
	source, target []byte
	hash           uint64 // of both
	numbers        []float32
}

func readTable(ctx context.Context, path string, numbers int, each func(*tableLine) error) error {
	scanner, err := corpus.Open(ctx, path, corpus.Options{Verbatim: true, Format: corpus.Text, Encoding: "utf-8"})
	if err != nil {
		return err
	}
	defer scanner.Close()
	var line tableLine
	for scanner.Scan() {
		err := line.parse(scanner.Bytes(), numbers)
		if err == nil {
			err = each(&line)
		}
		if err != nil {
			return &corpus.Error{File: path, Line: scanner.Line(), Err: err}
		}
	}
	if scanner.Err() == nil && line.source == nil {
		return &corpus.Error{File: path, Err: errors.New("the table is empty")}
	}
	return scanner.Err()
}

func (l *tableLine) parse(line []byte, numbers int) error {
	fields := bytes.SplitN(line, []byte(tableSeparator), 4)
	if len(fields) < 3 || len(bytes.TrimSpace(fields[0])) == 0 {
		return fmt.Errorf("%.60q is not a line of a table; want SOURCE ||| TARGET ||| SCORES", line)
	}
	l.source, l.target, l.numbers = fields[0], fields[1], l.numbers[:0]
	l.hash = xxhash.Sum64(line[:len(l.source)+len(tableSeparator)+len(l.target)])
	for field := range bytes.FieldsSeq(fields[2]) {
		p, err := strconv.ParseFloat(string(field), 32)
		if err != nil || !(p >= 0) || math.IsInf(p, 0) {
			return fmt.Errorf("the score %.30q is not a probability", field)
		}
		l.numbers = append(l.numbers, float32(p))
	}
	if len(l.numbers) != numbers {
		return fmt.Errorf("the line has %d scores; want %d", len(l.numbers), numbers)
	}
	return nil
}
