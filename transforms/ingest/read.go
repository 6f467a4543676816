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
	Input    int       // the first source's place among all
	Passages []passage // one for each source
	Pieces   []piece
	Dropped  journal
	// FirstLine is added to the line numbers of a shard, which count from its own start.
	FirstLine int

	// What the audit needs to conclude a sharded file.
	Shard   corpus.Shard
	Options corpus.Options
}

// A passage accounts for what a task read of one source.
type passage struct {
	About    Input
	Notes    []corpus.Note
	FirstBad entry
	Tally    corpus.Tally
	// EnglishNotes are on the other file of a parallel corpus.
	EnglishNotes []corpus.Note
}

var readInput = stage.Map("read input", func(ctx context.Context, job stage.Job, rules rules, t task) (reading, error) {
	options := t.Sources[0].Options
	rules.MaxBadShare = 0 // like the next, it must not split the cache where it has no effect
	if !t.Sources[0].isParallel() {
		rules.Pairs = pairRules{}
	}
	key := []any{rules, t.Shard, t.English}
	for _, src := range t.Sources {
		key = append(key, src, src.Options.Pairs, src.Options.EnglishField)
	}
	result, err := stage.Cached(ctx, job, "input", stage.Key(key), func(dir string) (reading, error) {
		return t.read(ctx, rules, dir)
	})
	if err != nil {
		return reading{}, err
	}
	result.Input, result.Shard, result.Options = t.Input, t.Shard, options
	first := &result.Passages[0]
	first.Notes, first.EnglishNotes = append(t.Notes, first.Notes...), append(t.EnglishNotes, first.EnglishNotes...)
	return result, nil
})

func (t task) read(ctx context.Context, rules rules, dir string) (reading, error) {
	c := &collector{ctx: ctx, rules: rules, dir: dir, parallel: t.Sources[0].isParallel()}
	c.dropped.Path = store.Join(dir, "dropped")
	defer c.discard()
	if t.isShard() && t.Shard.Form.Format != corpus.Parquet {
		c.rules.ChunkBytes = math.MaxInt64 // the shard has the right size already
	}
	c.files = prefetch(ctx, t.wholeFiles())
	defer c.files.stop()
	for _, src := range t.Sources {
		if err := c.readSource(t, src); err != nil {
			return reading{}, err
		}
	}
	return c.commit()
}

func (t task) wholeFiles() (files []store.Info) {
	if t.isShard() {
		return nil
	}
	for _, src := range t.Sources {
		files = append(files, src.File)
		if src.English.Path != "" {
			files = append(files, src.English)
		}
	}
	return files
}

// A collector sorts the records of one task into pieces and dropped lines.
type collector struct {
	reading
	passage     // of the source that is being read
	files       *prefetcher
	ctx         context.Context
	rules       rules
	dir         string
	parallel    bool
	countArabic func(line []byte) int

	text, english    *lineWriter // nil between pieces
	runs             []inputRun  // of the piece that is being written
	origins, dropped journalWriter
	repairs          [math.MaxUint8 + 1]int64 // lines by their set of repairs
}

func (c *collector) readSource(t task, src source) error {
	c.passage = passage{
		About: Input{Path: src.File.Path, English: src.English.Path, Size: src.File.Size + src.English.Size},
	}
	scanner, err := c.open(src.File, t.Shard, src.Options)
	if err != nil {
		return err
	}
	defer scanner.Close()
	if c.parallel {
		err = c.collectPairs(scanner, src, t.English)
	} else {
		err = c.collectLines(scanner)
	}
	if err != nil {
		return err
	}
	c.About.Form, c.Notes, c.Tally = scanner.Form(), scanner.Notes(), scanner.Tally()
	for repairs, lines := range &c.repairs {
		if lines == 0 {
			continue
		}
		for name := range clean.Repairs(repairs).Names() {
			addCount(&c.About.Repaired, name, lines)
		}
	}
	clear(c.repairs[:])
	c.Passages = append(c.Passages, c.passage)
	return nil
}

func (c *collector) open(file store.Info, shard corpus.Shard, options corpus.Options) (*corpus.Scanner, error) {
	switch {
	case shard.Path != "":
		return corpus.OpenShard(c.ctx, shard, options), nil
	case !isPrefetched(file):
		return corpus.Open(c.ctx, file.Path, options)
	}
	content, err := c.files.open(file) // it is in memory, and needs no closing
	if err != nil {
		return nil, err
	}
	return corpus.NewScanner(c.ctx, file.Path, content, options)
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
	c.repairs[record.Repairs]++
	if c.text == nil {
		if err := c.startPiece(); err != nil {
			return err
		}
	}
	c.countLine()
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

// countLine notes that the piece's next line is the current source's.
func (c *collector) countLine() {
	source := len(c.Passages)
	if len(c.runs) == 0 || c.runs[len(c.runs)-1].Input != source {
		c.runs = append(c.runs, inputRun{Input: source})
	}
	c.runs[len(c.runs)-1].Lines++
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
	p := piece{Runs: c.runs}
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
	c.Pieces, c.text, c.runs = append(c.Pieces, p), nil, nil
	return err
}

func (c *collector) commit() (_ reading, err error) {
	if c.text != nil {
		if err := c.endPiece(); err != nil {
			return reading{}, err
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
