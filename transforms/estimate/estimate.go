package estimate

import (
	"cmp"
	"context"
	"errors"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/store"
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
	Words []string
	// MostFrequent, unless 0, limits the model to that many words.
	MostFrequent int

	// ARPA is the model as text, compressed if its name ends in .gz or .zst.
	ARPA string
	// EscapeMoses writes the characters that Moses reserves as entities in ARPA.
	EscapeMoses bool
	// Binary is the model in Wasl's memory-mapped form.
	Binary string
	// Table is a folder for the n-grams with their counts, as Parquet.
	Table string
	// Counts is the merged counts, from which other models can be estimated.
	Counts string

	// Memory is the number of bytes that one task may use; 0 means 1 GiB.
	Memory int64

	// PartitionTokens is the size of a partition, and so of a file of the
	// table; 0 means half a million.
	PartitionTokens uint64
}

// Validate refuses parameters that give no proper model.
func (p Params) Validate() error { return p.settings().Validate() }

func (p Params) settings() kneserney.Settings {
	return kneserney.Settings{Order: p.Order, Prune: p.Prune, Words: p.Words, MostFrequent: p.MostFrequent}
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
	fewRuns := mergeRuns.Apply(s, job, params, groupRuns.Apply(s, job, params, runs))
	partitions := planPartitions.Apply(s, job, params, fewRuns)
	trees := adjustCounts.Apply(s, job, params, partitions)
	discounted := findDiscounts.Apply(s, job, params, trees)
	scattered := interpolate.Apply(s, job, params, discounted)
	placed := placeParts.Apply(s, job, params, scattered)
	written := writeParts.Apply(s, job, params, placed)
	return joinParts.Apply(s, job, params, written)
}

// Discard removes what a failed Model left beside its outputs.
func Discard(ctx context.Context, job stage.Job, params Params) error {
	var err error
	for _, output := range params.assemblies(job) {
		err = errors.Join(err, output.Discard(ctx))
	}
	return err
}
