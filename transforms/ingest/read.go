package ingest

import (
	"context"
	"fmt"
	"math"

	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// A reading is the result of a task.
type reading struct {
	Input  int
	About  Input
	Notes  []corpus.Note
	Pieces []piece
	// Lines is the number of the last line; shards count from their own start.
	Lines, FirstLine int
	Dropped          journal
	FirstBad         entry
}

var readInput = stage.Map("read input", func(ctx context.Context, job stage.Job, rules rules, t task) (reading, error) {
	rules.MaxBadShare = 0 // like the next, it must not split the cache where it has no effect
	if !t.Source.isParallel() {
		rules.Pairs = pairRules{}
	}
	key := []any{rules, t.Source, t.Source.Options.Pairs, t.Source.Options.EnglishField, t.Shard}
	result, err := cached(ctx, job, "input", key, func(dir string) (reading, error) { return t.read(ctx, rules, dir) })
	result.Input, result.Notes = t.Input, append(t.Notes, result.Notes...)
	return result, err
})

func (t task) read(ctx context.Context, rules rules, dir string) (reading, error) {
	c := &collector{ctx: ctx, rules: rules, dir: dir, parallel: t.Source.isParallel()}
	c.dropped.Path = store.Join(dir, "dropped")
	c.About = Input{Path: t.Source.File.Path, English: t.Source.English.Path, Size: t.Source.File.Size + t.Source.English.Size}
	defer c.discard()
	if t.Shard.Path != "" {
		c.rules.ChunkBytes = math.MaxInt64 // the shard has the right size already
	}
	scanner, err := t.open(ctx)
	if err != nil {
		return reading{}, err
	}
	defer scanner.Close()
	if c.parallel {
		err = c.collectPairs(scanner, t.Source)
	} else {
		err = c.collectLines(scanner)
	}
	if err != nil {
		return reading{}, err
	}
	c.About.Form, c.Notes = scanner.Form(), append(scanner.Notes(), c.Notes...)
	return c.commit()
}

func (t task) open(ctx context.Context) (*corpus.Scanner, error) {
	if t.Shard.Path != "" {
		return corpus.OpenShard(ctx, t.Shard, t.Source.Options), nil
	}
	return corpus.Open(ctx, t.Source.File.Path, t.Source.Options)
}

// A collector sorts the records of one task into pieces and dropped lines.
type collector struct {
	reading
	ctx      context.Context
	rules    rules
	dir      string
	parallel bool

	text, english    *lineWriter // nil between pieces
	origins, dropped journalWriter
	repairs          [math.MaxUint8 + 1]int64 // lines by their set of repairs
}

func (c *collector) collectLines(scanner *corpus.Scanner) (err error) {
	for err == nil && scanner.Scan() {
		if record := scanner.Record(); record.Fault != nil {
			err = c.dropBad(record)
		} else {
			err = c.keep(record)
		}
	}
	if err != nil {
		return err
	}
	return scanner.Err()
}

func (c *collector) keep(record *corpus.Record) error {
	c.About.Read++
	c.About.Kept++
	c.Lines = record.Line
	c.repairs[record.Repairs]++
	if c.text == nil {
		if err := c.startPiece(); err != nil {
			return err
		}
	}
	if c.parallel {
		if err := c.english.add(record.English); err != nil {
			return err
		}
	}
	if c.rules.Deduplicate {
		if err := c.origins.add(c.ctx, entry{File: record.File, Line: int64(record.Line)}); err != nil {
			return err
		}
	}
	if err := c.text.add(record.Text); err != nil || c.text.chunk.Bytes < c.rules.ChunkBytes {
		return err
	}
	return c.endPiece()
}

func (c *collector) dropBad(record *corpus.Record) error {
	fault := record.Fault
	e := entry{File: record.File, Line: int64(record.Line), Reason: fault.Reason, Detail: fault.Detail, Text: fault.Raw}
	if c.FirstBad.Reason == "" {
		c.FirstBad = entry{File: e.File, Line: e.Line, Reason: e.Reason, Detail: e.Detail}
	}
	return c.drop(e)
}

func (c *collector) drop(e entry) error {
	c.About.Read++
	c.Lines = int(e.Line)
	addCount(&c.About.Dropped, e.Reason, 1)
	return c.dropped.add(c.ctx, e)
}

func (c *collector) startPiece() (err error) {
	path := store.Join(c.dir, fmt.Sprintf("%05d", len(c.Pieces)))
	c.origins = journalWriter{journal: journal{Path: path + ".origins"}}
	if c.text, err = createLines(c.ctx, path+".txt"); err == nil && c.parallel {
		c.english, err = createLines(c.ctx, path+".en")
	}
	return err
}

func (c *collector) endPiece() (err error) {
	var p piece
	if p.Chunk, err = c.text.commit(); err != nil {
		return err
	}
	if c.parallel {
		english, err := c.english.commit()
		if err != nil {
			return err
		}
		p.English = english.Path
	}
	p.Origins, err = c.origins.commit()
	c.Pieces, c.text = append(c.Pieces, p), nil
	return err
}

func (c *collector) commit() (_ reading, err error) {
	if c.text != nil {
		if err := c.endPiece(); err != nil {
			return reading{}, err
		}
	}
	for repairs, lines := range &c.repairs {
		for name := range clean.Repairs(repairs).Names() {
			addCount(&c.About.Repaired, name, lines)
		}
	}
	c.Dropped, err = c.dropped.commit()
	return c.reading, err
}

func (c *collector) discard() {
	c.text.discard()
	c.english.discard()
	c.origins.discard()
	c.dropped.discard()
}
