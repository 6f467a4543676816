package mttrain

import (
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/mt/align"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Params say what to train on and where the results go.
type Params struct {
	// Source and Target are files of tokens, line for line.
	Source, Target string
	// Alignments replace Wasl's own: one file of links, or one for each direction. All have the source
	// position first.
	Alignments []string
	// PhraseLength is the most words on either side of a phrase pair.
	PhraseLength int
	// Filter, unless empty, is tokenized source sentences. The tables keep only their phrases.
	Filter [][]string
	// IndexOnly leaves out the tables as text and as Parquet, which only other tools read.
	IndexOnly bool
	// Dir receives the files that [Result] lists.
	Dir string
	// ShardTokens is about how many tokens go into a shard, and into a part of the tables; 0 lets Wasl choose.
	ShardTokens int64
	// TaskBytes is the memory of one task; 0 means 1 GiB. It never changes what is written.
	TaskBytes int64
}

func (p Params) validate() error {
	switch {
	case p.Source == "" || p.Target == "" || p.Dir == "":
		return fault.Invalid.Errorf("training needs a source file, a target file and a folder for its results")
	case p.PhraseLength < 1 || p.PhraseLength > phrase.MaxLength:
		return fault.Invalid.Errorf("the phrase length is %d; give 1 to %d", p.PhraseLength, phrase.MaxLength)
	case len(p.Alignments) > 2:
		return fault.Invalid.Errorf("there are %d files of alignments; give one or two", len(p.Alignments))
	case p.TaskBytes < 0:
		return fault.Invalid.Errorf("a task cannot have %d bytes", p.TaskBytes)
	case p.ShardTokens < 0:
		return fault.Invalid.Errorf("a shard cannot have %d tokens", p.ShardTokens)
	}
	return nil
}

// Result describes what was written.
type Result struct {
	// Pairs are those that were learned from; Skipped ones have an empty side or one too long to align.
	Pairs, Skipped int64
	PhrasePairs    int64
	Files          []builds.File
}

// Train adds the stage to a pipeline. There is one result.
func Train(s beam.Scope, job stage.Job, p Params) stage.Items[Result] {
	s = s.Scope("train translation model")
	shards := splitCorpus.Apply(s, job, p, stage.Create(s, none{}))
	p.Filter = nil // the shards' layout has it from here on
	if len(p.Alignments) == 0 {
		shards = alignWords(s, job, shards)
	}
	alignment := finishAlignment.Apply(s, job, p, writeAlignment.Apply(s, job, p, shards))
	links := job.Within("lexicon")
	lexicon := sumWordPairs(s, links, sumParams{}, countLinks.Apply(s, links, none{}, shards))

	layouts := pickLayout.Apply(s, job, none{}, shards)
	byTarget := extractPhrases.Apply(s, job, p, stage.Attach(s, shards, lexicon))
	bySource := countTargets.ApplyByKey(s, job, none{}, exchange.Relay(s, job, "targets", byTarget, layouts))
	layouts = dropByTarget.Apply(s, job, none{}, stage.After(s, layouts, bySource))
	parts := scorePhrases.ApplyByKey(s, job, p, exchange.Relay(s, job, "sources", bySource, layouts))
	return finishTables.Apply(s, job, p, stage.Attach(s, alignment, parts))
}

// alignWords returns the shards with links.
func alignWords(s beam.Scope, job stage.Job, shards stage.Items[shard]) stage.Items[shard] {
	table := stage.Create[wordTable](s) // none before the first round
	params := sumParams{Expected: true}
	for i, kind := range align.Schedule() {
		round := job.Within(fmt.Sprint("round ", i+1))
		s := s.Scope(round.Label)
		table = sumWordPairs(s, round, params, expectLinks.Apply(s, round, kind, stage.Attach(s, shards, table)))
		params.Spent = tableDir(round)
	}
	return chooseLinks.Apply(s, job, none{}, stage.Attach(s, shards, table))
}

type none struct{}
