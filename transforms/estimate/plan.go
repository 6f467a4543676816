package estimate

import (
	"cmp"
	"context"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// plan is what the partitions of the counts have in common.
type plan struct {
	Runs  inventory
	Words *vocab.Vocabulary
	Parts kneserney.Plan
	Route exchange.Route // of the counts, from batches to partitions
}

type planRef = stage.Stored[*plan]

// The sizes of sections and partitions, in tokens.
const (
	// fixedSection is the size of a file of the table, and of a stream within a compressed file.
	fixedSection = 500_000
	// A partition is worth a task from leastPartition on, and is done fastest up to quickPartition.
	leastPartition, quickPartition = 32 << 10, 512 << 10
	// bytesPerToken is the memory that a partition needs.
	bytesPerToken = 256
	// mostPartitions bounds the messages of an exchange, whose number is the square of it.
	mostPartitions = 4096
)

var planPartitions = stage.Gather("plan partitions", planFromSurveys)

func planFromSurveys(
	ctx context.Context, job stage.Job, p Params, terms []exchange.Term[storedSurvey],
) ([]planRef, error) {
	surveys := exchange.Values(terms)
	ref, err := stage.Once(ctx, job, "plan", func(dir string) (planRef, error) {
		s, err := loadSurveys(ctx, surveys, job.Parallelism())
		if err != nil {
			return planRef{}, err
		}
		if s.grams.Words.Tokens() == 0 {
			return planRef{}, errNoWords
		}
		parts := p.divide(job, s.grams)
		route := exchange.NewRoute(job, "counts", s.Batches, parts.Partitions(), s.RecordBytes, p.memory()/2)
		return stage.Broadcast(ctx, store.Join(dir, "plan"), &plan{s.inventory, s.grams.Words, parts, route})
	})
	if err != nil {
		return nil, err
	}
	return []planRef{ref}, removeSurveys(ctx, surveys)
}

func (p Params) divide(job stage.Job, survey *kneserney.Survey) kneserney.Plan {
	tokens := survey.Words.Tokens()
	partitions := p.partitions(job, int64(tokens))
	if p.showsSections() {
		section := max(cmp.Or(p.PartitionTokens, fixedSection), tokens/mostPartitions)
		sizes := kneserney.Sizes{Section: section, Hot: section * 3 / 2, Partitions: partitions}
		return kneserney.NewPlan(survey, p.Order, sizes)
	}
	// The finer the sections, the more even the partitions.
	size := tokens/uint64(partitions) + 1
	return kneserney.NewPlan(survey, p.Order, kneserney.Sizes{Section: size / 8, Hot: size, Partitions: partitions})
}

// partitions returns as many as the slots and the memory call for.
func (p Params) partitions(job stage.Job, tokens int64) int {
	// The pieces of an exchange grow with the square of the partitions, and in a bucket each costs a request.
	const few = 192
	wanted := max(quickPartition, tokens/few)
	if !store.IsLocal(job.Scratch) {
		wanted = max(wanted, 2*quickPartition)
	}
	least, most := int64(leastPartition), min(max(p.memory()/bytesPerToken, leastPartition), wanted)
	if p.PartitionTokens > 0 {
		least, most = int64(p.PartitionTokens), int64(p.PartitionTokens)
	}
	return min(job.Tasks(tokens, least, most), mostPartitions)
}

// showsSections reports whether an output starts anew with each section.
// Sections must then follow from the counts alone, or the bytes would depend on the slots.
func (p Params) showsSections() bool {
	return p.Table != "" || p.Counts != "" || compression.ForName(p.ARPA) != compression.None
}

func (p Params) smallestSection() uint64 {
	return min(cmp.Or(p.PartitionTokens, fixedSection), leastPartition)
}

// result returns what is known of the model from its counts.
func (p *plan) result() Result {
	result := Result{
		Sentences: int64(p.Words.Sentences()), Tokens: int64(p.Words.Tokens()), Types: int64(p.Words.Types()),
	}
	if n := p.Runs.Description.Reserved; n > 0 {
		result.Warnings = []string{ReservedWarning(n) + ", and were left out of the counts"}
	}
	if p.Runs.MixesAnalysers {
		result.Warnings = append(result.Warnings, "the counts were made with different analysers, "+
			"which split some words differently: build them again with one to mend that")
	}
	return result
}

// ReservedWarning tells a user that the text has n reserved words.
func ReservedWarning(n int64) string {
	return fmt.Sprintf("the text has %d literal <s>, </s> or <unk>, which are reserved for the model's own use", n)
}
