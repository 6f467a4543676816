package mttrain

import (
	"cmp"
	"context"
	"errors"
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

// A shard's phrase pairs take about 150 bytes a token. Shards grow only once there are maxShards,
// since a shuffle has a section for every two of them.
const (
	minShardTokens = 200_000
	maxShards      = 512
)

// A layout is what every task knows of the whole corpus.
type layout struct {
	Vocabularies stage.Stored[vocabularies]
	// Parts is the number of tasks on the far side of each shuffle.
	Parts int
}

type vocabularies struct{ Source, Target bitext.Vocabulary }

// A shard is some consecutive pairs. Those that cannot be aligned are there, but empty.
type shard struct {
	Layout layout
	Number int
	Pairs  stage.Stored[[]bitext.Pair]
}

func (s shard) name(step string) string { return fmt.Sprintf("%s/%d", step, s.Number) }

var splitCorpus = stage.FlatMap("number words", func(
	ctx context.Context, job stage.Job, p Params, _ none,
) ([]shard, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	return stage.Once(ctx, job, "shards", func(dir string) ([]shard, error) {
		words, tokens, err := countWords(ctx, p)
		if err != nil {
			return nil, err
		}
		size := cmp.Or(p.ShardTokens, max(minShardTokens, tokens/maxShards))
		w := shardWriter{dir: dir, layout: layout{Parts: int((tokens + size - 1) / size)}}
		if w.layout.Vocabularies, err = stage.Save(ctx, store.Join(dir, "words"), words); err != nil {
			return nil, err
		}
		return w.writeAll(ctx, p, words, tokens/int64(w.layout.Parts)+1)
	})
})

func countWords(ctx context.Context, p Params) (_ vocabularies, tokens int64, _ error) {
	counts := [2]map[string]int64{{}, {}}
	err := readTogether(ctx, []string{p.Source, p.Target}, func(lines []string) error {
		for side, line := range lines {
			for word := range strings.FieldsSeq(line) {
				counts[side][word]++
				tokens++
			}
		}
		return nil
	})
	if err == nil && (len(counts[0]) == 0 || len(counts[1]) == 0) {
		err = fault.Invalid.Mark(errors.New("there is no sentence pair to train on"))
	}
	return vocabularies{bitext.NewVocabulary(counts[0]), bitext.NewVocabulary(counts[1])}, tokens, err
}

type shardWriter struct {
	dir    string
	layout layout
	pairs  []bitext.Pair
	shards []shard
}

func (w *shardWriter) writeAll(ctx context.Context, p Params, words vocabularies, size int64) ([]shard, error) {
	encodeSource, encodeTarget := words.Source.Encoder(), words.Target.Encoder()
	var line, tokens int64
	err := readTogether(ctx, append([]string{p.Source, p.Target}, p.Alignments...), func(lines []string) (err error) {
		pair := bitext.Pair{Source: encodeSource(lines[0]), Target: encodeTarget(lines[1])}
		line, tokens = line+1, tokens+int64(len(pair.Source)+len(pair.Target))
		if min(len(pair.Source), len(pair.Target)) == 0 || max(len(pair.Source), len(pair.Target)) > bitext.MaxLength {
			pair = bitext.Pair{}
		} else if pair.Links, err = givenLinks(pair, lines[2:], p.Alignments, line); err != nil {
			return err
		}
		w.pairs = append(w.pairs, pair)
		if tokens >= size*int64(len(w.shards)+1) {
			return w.flush(ctx)
		}
		return nil
	})
	if err == nil && len(w.pairs) > 0 {
		err = w.flush(ctx)
	}
	return w.shards, err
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
