// Package kneserney estimates interpolated modified Kneser-Ney models (Chen and
// Goodman, 1998), with the conventions of KenLM, in independent partitions.
//
// N-grams are partitioned by their second-to-last word. An n-gram's left
// extensions, the n-grams that share its context, and its lower-order form then
// all lie in its own partition. Only the unigrams and the counts of counts are
// global, and both are small. The stages, a file each:
//
//  1. [Partition] cuts the vocabulary into ranges of about equal weight.
//  2. [Adjust] reads a partition's counts and writes the tree of its contexts,
//     each with its words and their adjusted counts.
//  3. [NewModel] finds discounts and unigrams from what all partitions report.
//  4. [Model.Interpolate] walks a partition's tree again for probabilities and
//     back-offs. An n-gram's own back-off is found in the partition of its last
//     word, so the probabilities are scattered by that word.
//  5. [Model.Walk] zips what arrived at a partition with its back-offs. The
//     scatter is stable, so the two are in the same order without a sort.
//
// Every stage streams: memory grows with the vocabulary, not with the corpus.
package kneserney

const (
	// batchSize is how many look-ups in a table of the whole vocabulary are
	// made together. Most miss the cache, and only then do the misses overlap.
	batchSize = 256

	streamBuffer = 64 << 10
)
