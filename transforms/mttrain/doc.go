// Package mttrain turns a tokenized parallel corpus into the tables of a phrase-based translation system.
//
// The corpus is cut into shards. In each round of EM a shard reads the rows of the last round's table that its
// words need, and sends its counts to the tasks that sum and prune the next table, each for some source words.
// Phrase pairs are then shuffled twice: by target, to count the targets, and by source, to be scored and written.
// A task holds the vocabularies, but no more than a part of anything else.
//
// It is for Wasl's own pipelines. Most programs need only [github.com/wasl-nlp/wasl] or, in a Beam pipeline,
// [github.com/wasl-nlp/wasl/transforms].
package mttrain
