// Package mttrain turns a tokenized parallel corpus into the tables of a phrase-based translation system.
//
// The corpus is cut into shards. Each round of EM counts every shard under the last round's model and
// sums the counts. Phrase pairs are then shuffled twice through the job's scratch folder: by target, to
// count the targets, and by source, to be scored and written.
//
// It is for Wasl's own pipelines. Most programs need only [github.com/wasl-nlp/wasl] or, in a Beam pipeline,
// [github.com/wasl-nlp/wasl/transforms].
package mttrain
