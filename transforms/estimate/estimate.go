package estimate

import (
	"cmp"
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Params says which model to estimate and where to write it. An empty path
// leaves that output out. Paths must be in the same store as the job's scratch.
type Params struct {
	// Order is from 1 to 9, and at most that of the counts.
	Order int
	// Prune leaves out the n-grams of order n that occur at most Prune[n-1]
	// times. The last threshold also holds for all higher orders.
	Prune []uint64
	// Words, unless empty, are the only ones that the model may have.
	// They are part of the pipeline's graph, so a long list belongs in WordsFile.
	Words []string
	// WordsFile, unless empty, is a UTF-8 file of more such words, with white space between them.
	WordsFile string
	// MostFrequent, unless 0, limits the model to that many words.
	MostFrequent int

	// ARPA is the model as text, compressed if its name ends in .gz or .zst.
	ARPA string
	// EscapeMoses writes the characters that Moses reserves as entities in ARPA.
	EscapeMoses bool
	// Binary is the model in Wasl's memory-mapped form.
	Binary string
	// Compact is that form quantized and bit-packed.
	Compact string
	// Table is a folder for the n-grams with their counts, as Parquet.
	Table string
	// Counts is the merged counts, from which other models can be estimated.
	Counts string

	// Memory is the number of bytes that one task may use; 0 means 1 GiB.
	Memory int64

	// PartitionTokens is the size of a file of the table, and of the work of a task. If it
	// is 0, a file has half a million, and the tasks follow from the job's slots.
	PartitionTokens uint64
}

// Validate refuses parameters that give no proper model.
func (p Params) Validate() error { return p.options().Validate() }

func (p Params) options() kneserney.Options {
	return kneserney.Options{Order: p.Order, Prune: p.Prune, Words: p.Words, MostFrequent: p.MostFrequent}
}

func (p Params) memory() int64 { return cmp.Or(p.Memory, 1<<30) }

// Result describes a finished model.
type Result struct {
	Sentences, Tokens, Types int64
	// Grams and Discounts have an entry for each order.
	Grams     []int64
	Discounts [][3]float64
	Warnings  []string
	// Files has the digest of every file written, by path.
	Files map[string]store.Digest
}

// Model estimates a model from runs of counts, and yields one Result. The job's
// scratch folder must be this model's own.
func Model(s beam.Scope, job stage.Job, params Params, runs stage.Items[Run]) stage.Items[Result] {
	s = s.Scope("estimate.Model")
	withWords := params
	params.Words = nil // only one step needs them

	plan, counts := partition(s, job, params, runs)
	var saved stage.Items[store.Digest]
	if params.Counts != "" {
		saved = save(s, job, params, counts)
		counts = stage.After(s, counts, saved) // since the later steps delete them
	}

	adjusted := adjustCounts.ApplyByKey(s, job, params, counts)
	trees := discardCounts.Apply(s, job, none{}, pickTree.Apply(s, job, none{}, adjusted))
	censuses := addCensuses.Narrow(s, job, pickCensus.Apply(s, job, none{}, adjusted))
	globals := findDiscounts.Apply(s, job, withWords, stage.Attach(s, censuses, plan))

	// Interpolating may take all of a task's memory, and writing more than half.
	// Writers wait on a disk too, since they take turns at a file.
	sorting, writing := job, job
	sorting.Waiting, writing.Waiting = 0, cmp.Or(job.Workers, job.Parallelism())/2
	scattered := interpolate.Apply(s, sorting, params, stage.Attach(s, trees, globals))
	tallies := addTallies.Narrow(s, job, pickTallies.Apply(s, job, none{}, scattered))
	placement := placeParts.Apply(s, job, none{}, stage.Attach(s, tallies, globals))
	probabilities := exchange.Relay(s, job, "probabilities", pickParcels.Apply(s, job, none{}, scattered), placement)

	written := discardProbabilities.Apply(s, job, none{}, writeParts.ApplyByKey(s, writing, params, probabilities))
	result := joinParts.Apply(s, job, params, stage.Attach(s, written, placement))
	if params.Compact != "" {
		result = compactModel.Apply(s, job, params, result)
	}
	if params.Counts != "" {
		result = listFile.Apply(s, job, params.Counts, stage.Attach(s, result, saved))
	}
	return result
}

// SaveCounts merges runs into the file params.Counts, estimates nothing, and yields the file's digest.
// It leaves the job's scratch folder for the caller to remove.
func SaveCounts(s beam.Scope, job stage.Job, params Params, runs stage.Items[Run]) stage.Items[store.Digest] {
	s = s.Scope("estimate.SaveCounts")
	_, counts := partition(s, job, params, runs)
	return save(s, job, params, counts)
}

// partition plans the partitions, and brings each its counts.
func partition(
	s beam.Scope, job stage.Job, p Params, runs stage.Items[Run],
) (stage.Items[planRef], stage.Items[countsDelivery]) {
	batches := batchRuns.Apply(s, job, p, runs)
	surveys := addSurveys.Narrow(s, job, surveyRuns.Apply(s, job, p, batches))
	plan := planPartitions.Apply(s, job, p, surveys)
	return plan, exchange.Relay(s, job, "counts", cutRuns.Apply(s, job, none{}, stage.Attach(s, batches, plan)), plan)
}

func save(s beam.Scope, job stage.Job, p Params, counts stage.Items[countsDelivery]) stage.Items[store.Digest] {
	return joinCounts.Apply(s, job, p, writeCounts.ApplyByKey(s, job, p, counts))
}

type none = struct{}

// Discard removes what a failed Model left beside its outputs.
func Discard(ctx context.Context, job stage.Job, params Params) error {
	return discardParts(ctx, params.outputs(job))
}
