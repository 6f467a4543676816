package mttrain

import (
	"context"
	"fmt"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/mt/align"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

type vocabularies struct{ Source, Target bitext.Vocabulary }

// A shard is some consecutive pairs. Those that cannot be aligned are there, but empty.
type shard struct {
	Layout layout
	Number int
	Pairs  stage.Stored[[]bitext.Pair]
}

func (s shard) name(step string) string { return fmt.Sprintf("%s/%d", step, s.Number) }

// load returns the shard's pairs and their grid of zeros.
func (s shard) load(ctx context.Context) ([]bitext.Pair, *bitext.Grid, error) {
	pairs, err := s.Pairs.Load(ctx)
	return pairs, bitext.NewGrid(pairs, s.Layout.SourceWords, s.Layout.TargetWords), err
}

var splitCorpus = stage.FlatMap("number words", func(
	ctx context.Context, job stage.Job, p Params, _ none,
) ([]shard, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	return stage.Once(ctx, job, "shards", func(dir string) ([]shard, error) {
		words, size, err := countWords(ctx, p)
		if err != nil {
			return nil, err
		}
		w := shardWriter{dir: dir, layout: newLayout(job, p, size), total: size}
		if err := w.layout.store(ctx, dir, words, p.Filter); err != nil {
			return nil, err
		}
		return w.writeAll(ctx, p, words)
	})
})

func countWords(ctx context.Context, p Params) (_ vocabularies, size corpusSize, _ error) {
	counters := [2]wordCounter{{}, {}}
	err := readTogether(ctx, []string{p.Source, p.Target}, func(lines []string) error {
		size.add(counters[0].count(lines[0]), counters[1].count(lines[1]))
		return nil
	})
	if err == nil && (len(counters[0]) == 0 || len(counters[1]) == 0) {
		err = fault.Invalid.Errorf("there is no sentence pair to train on")
	}
	return vocabularies{counters[0].vocabulary(), counters[1].vocabulary()}, size, err
}

// A wordCounter counts through pointers, since assigning to a map would keep the word's whole line as its key.
type wordCounter map[string]*int64

func (c wordCounter) count(line string) (tokens int) {
	for word := range strings.FieldsSeq(line) {
		count := c[word]
		if count == nil {
			count = new(int64)
			c[strings.Clone(word)] = count
		}
		*count++
		tokens++
	}
	return tokens
}

func (c wordCounter) vocabulary() bitext.Vocabulary {
	counts := make(map[string]int64, len(c))
	for word, count := range c {
		counts[word] = *count
	}
	return bitext.NewVocabulary(counts)
}

type shardWriter struct {
	dir         string
	layout      layout
	read, total corpusSize
	pairs       []bitext.Pair
	shards      []shard
}

// writeAll cuts the corpus into as many shards as the layout has senders, which take about the same memory.
func (w *shardWriter) writeAll(ctx context.Context, p Params, words vocabularies) ([]shard, error) {
	encodeSource, encodeTarget := words.Source.Encoder(), words.Target.Encoder()
	shards := w.layout.WordPairs.Senders
	share := w.total.shardBytes()/int64(shards) + 1
	var line int64
	err := readTogether(ctx, append([]string{p.Source, p.Target}, p.Alignments...), func(lines []string) (err error) {
		pair := bitext.Pair{Source: encodeSource(lines[0]), Target: encodeTarget(lines[1])}
		line++
		w.read.add(len(pair.Source), len(pair.Target))
		if !alignable(len(pair.Source), len(pair.Target)) {
			pair = bitext.Pair{}
		} else if pair.Links, err = givenLinks(pair, lines[2:], p.Alignments, line); err != nil {
			return err
		}
		w.pairs = append(w.pairs, pair)
		if w.read.shardBytes() >= share*int64(len(w.shards)+1) {
			return w.flush(ctx)
		}
		return nil
	})
	for err == nil && len(w.shards) < shards {
		err = w.flush(ctx)
	}
	return w.shards, err
}

func alignable(source, target int) bool {
	return min(source, target) > 0 && max(source, target) <= bitext.MaxLength
}

func (w *shardWriter) flush(ctx context.Context) error {
	pairs, err := stage.Save(ctx, store.Join(w.dir, fmt.Sprint(len(w.shards))), w.pairs)
	w.shards, w.pairs = append(w.shards, shard{w.layout, len(w.shards), pairs}), w.pairs[:0]
	return err
}

// givenLinks parses a pair's line of each file of alignments, and symmetrises two.
func givenLinks(pair bitext.Pair, lines, paths []string, number int64) ([]bitext.Link, error) {
	var links [2][]bitext.Link
	for i, line := range lines {
		var err error
		if links[i], err = bitext.ParseLinks(line, len(pair.Source), len(pair.Target)); err != nil {
			err = fmt.Errorf("%w; align the prepared source.txt and target.txt, source position first", err)
			return nil, fault.Invalid.Mark(&corpus.Error{File: paths[i], Line: int(number), Err: err})
		}
	}
	if len(lines) == 2 {
		return align.GrowDiagFinalAnd(links[0], links[1], len(pair.Source), len(pair.Target)), nil
	}
	return links[0], nil
}

// readTogether visits the lines of equally long files side by side.
func readTogether(ctx context.Context, paths []string, visit func(lines []string) error) error {
	scanners := make([]*corpus.Scanner, len(paths))
	for i, path := range paths {
		var err error
		if scanners[i], err = corpus.Open(ctx, path, mtmodel.Tokens); err != nil {
			return err
		}
		defer scanners[i].Close()
	}
	lines, counts := make([]string, len(paths)), make([]int, len(paths))
	for number, alive := 1, len(paths); alive > 0; number++ {
		alive = 0
		for i, scanner := range scanners {
			if counts[i] == number-1 && scanner.Scan() {
				lines[i], counts[i], alive = scanner.Text(), number, alive+1
			}
		}
		if alive == len(paths) {
			if err := visit(lines); err != nil {
				return err
			}
		}
	}
	for i, scanner := range scanners {
		if scanner.Err() != nil {
			return scanner.Err()
		}
		if counts[i] != counts[0] {
			return fault.Invalid.Errorf("%s has %d lines, but there are %d sentence pairs in %s",
				paths[i], counts[i], counts[0], paths[0])
		}
	}
	return nil
}
