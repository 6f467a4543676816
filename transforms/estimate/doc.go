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
package estimate
