// Package kneserney estimates interpolated modified Kneser-Ney models (Chen and
// Goodman, 1998), with the conventions of KenLM, in independent partitions.
//
// N-grams are partitioned by their second-to-last word. An n-gram's left
// extensions, the n-grams that share its context, and its lower-order form then
// all lie in its own partition. Only the unigrams and the counts of counts are
// global, and both are small.
//
// A word too frequent for one partition, such as the article, is split by the
// words before it. The few contexts that such a cut runs through are shared:
// each partition reports its part of their counts, as it does for the unigrams,
// and gets back the sum. The stages:
//
//  1. [NewSurvey] samples the counts, and [NewPlan] cuts them into parts of about equal weight.
//  2. [Plan.Adjust] reads a partition's counts and makes the tree of its contexts,
//     each with its words and their adjusted counts.
//  3. [NewModel] finds discounts, unigrams and shared contexts from what all partitions report.
//  4. [Model.Interpolate] walks a partition's tree again for probabilities and
//     back-offs. An n-gram's own back-off is found in the partition that has it as a
//     context, so the probabilities are scattered by their last words.
//  5. [Model.Walk] zips what arrived at a partition with its back-offs. The
//     scatter is stable, so the two are in the same order without a sort.
//
// Memory grows with the vocabulary and with the size of a partition, not with the corpus.
package kneserney

const (
	// batchSize is how many look-ups in a table of the whole vocabulary are
	// made together. Most miss the cache, and only then do the misses overlap.
	batchSize = 256

	streamBuffer = 64 << 10
)
