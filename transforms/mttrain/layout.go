package mttrain

import (
	"cmp"
	"context"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

const (
	defaultTaskBytes = 1 << 30
	// A part of the tables is scored in memory, in about 60 MB. Its size must not follow the budget, since it
	// decides the bytes of the tables.
	partTokens = 100_000
	// phraseTokenBytes is about what a token's phrase pairs take in a shuffle.
	phraseTokenBytes = 70
	// pairTokenBytes is about what a token takes in a loaded pair.
	pairTokenBytes = 10
)

// The folders of the two shuffles of phrase pairs.
const byTargetName, bySourceName = "by-target", "by-source"

// A layout is what every task knows of the whole corpus, and of how the work is cut.
type layout struct {
	Vocabularies             stage.Stored[vocabularies]
	Frequencies              stage.Stored[frequencies]
	SourceWords, TargetWords int
	// Filter has no path if all phrases are kept.
	Filter stage.Stored[[][]uint32]

	// Parts is the number of parts of the tables.
	Parts int
	// WordPairs is the route of every round's counts, but for its folder.
	WordPairs, ByTarget, BySource exchange.Route
}

type frequencies struct{ Source, Target []int64 }

// A corpusSize measures some pairs.
type corpusSize struct{ tokens, gridBytes int64 }

func (s *corpusSize) add(source, target int) {
	s.tokens += int64(source + target)
	if alignable(source, target) {
		s.gridBytes += int64(bitext.GridBytes(source, target))
	}
}

// shardBytes is the memory that the pairs take while their phrases are extracted, which is when they take most.
func (s corpusSize) shardBytes() int64 {
	return s.gridBytes + s.tokens*(pairTokenBytes+phraseTokenBytes)
}

func newLayout(job stage.Job, p Params, size corpusSize) layout {
	const leastWork, mostWork = 2 << 20, 256 << 20
	taskBytes := cmp.Or(p.TaskBytes, defaultTaskBytes)
	// The rest of a task's memory is for the vocabularies and the collector.
	work := min(taskBytes/4+1, mostWork)
	l := layout{Parts: int(1 + (size.tokens-1)/cmp.Or(p.ShardTokens, partTokens))}
	shards := job.Tasks(size.shardBytes(), leastWork, work)
	if p.ShardTokens > 0 {
		shards = max(shards, l.Parts)
	}

	countBytes := size.gridBytes / 3 // in the first round; later ones have far fewer
	summers := job.Tasks(countBytes, leastWork, work)
	l.WordPairs = exchange.NewRoute(job, "", shards, summers, countBytes, 2*work)

	// A receiver of phrase pairs holds both what it got and what it makes of them.
	phraseBytes := size.tokens * phraseTokenBytes
	receivers := min(job.Tasks(phraseBytes, leastWork, work/2+1), l.Parts)
	l.ByTarget = exchange.NewRoute(job, byTargetName, shards, receivers, phraseBytes, work)
	l.BySource = exchange.NewRoute(job, bySourceName, receivers, receivers, phraseBytes, work)
	return l
}

// store writes what is too large to travel with every shard.
func (l *layout) store(ctx context.Context, dir string, words vocabularies, filter [][]string) (err error) {
	l.SourceWords, l.TargetWords = len(words.Source.Words), len(words.Target.Words)
	if l.Vocabularies, err = stage.Save(ctx, store.Join(dir, "words"), words); err != nil {
		return err
	}
	counts := frequencies{words.Source.Counts, words.Target.Counts}
	if l.Frequencies, err = stage.Save(ctx, store.Join(dir, "frequencies"), counts); err != nil || len(filter) == 0 {
		return err
	}
	l.Filter, err = stage.Save(ctx, store.Join(dir, "filter"), knownStretches(filter, words.Source))
	return err
}

// knownStretches returns sentences as ids, cut wherever a word is not in the vocabulary.
func knownStretches(sentences [][]string, v bitext.Vocabulary) (stretches [][]uint32) {
	ids := make(map[string]uint32, len(v.Words))
	for id, word := range v.Words {
		ids[word] = uint32(id)
	}
	for _, sentence := range sentences {
		var stretch []uint32
		for _, word := range sentence {
			if id, known := ids[word]; known {
				stretch = append(stretch, id)
			} else {
				stretches, stretch = append(stretches, stretch), nil
			}
		}
		stretches = append(stretches, stretch)
	}
	return stretches
}

var pickLayout = stage.Each("pick layout", func(_ none, s shard) []layout {
	if s.Number > 0 {
		return nil
	}
	return []layout{s.Layout}
})
