// Package countfile stores n-gram counts: one sorted run with its own
// vocabulary. The same format holds a shard's counts in scratch space and the
// counts that a user saves.
//
// A file is the run's records, the size of each word's records, the vocabulary,
// a JSON description, and a footer that locates them and has their checksum.
//
// It is for Wasl's own pipelines, and programs that inspect saved counts. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package countfile
