// Package estimate turns n-gram counts into an interpolated modified Kneser-Ney
// model, as Beam transforms.
//
// The counts and probabilities travel as files in the job's scratch folder, and
// Beam groups the references to them. Each stage deletes what it has used up.
// The outputs depend on the counts alone: not on how they were sharded, nor on
// the memory, the slots or the runner.
//
// It is for Wasl's own pipelines, and others that are written with package stage. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
//
// # Partitions
//
// The n-gram table, saved counts and compressed ARPA start a new file or stream about every 500,000 tokens, whatever
// the slots, so a model with one of those outputs has a partition for at most each such stretch. Plain ARPA and the
// binary model can be cut anywhere, down to 32,768 tokens a partition. ARPA numbers have a fixed width, so on disk
// each partition writes straight to its place in the file.
package estimate
