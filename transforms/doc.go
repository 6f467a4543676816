// Package transforms offers Wasl's work as Apache Beam transforms over plain PCollections, for Go programs
// that have pipelines of their own. They run on any runner. Outside a pipeline, use [github.com/wasl-nlp/wasl].
//
//	Read ─▶ lines ─▶ Segment ─▶ tokens ─┬─▶ EstimateModel ─▶ a model
//	          │                         ├─▶ CountNGrams ─▶ EstimateFromCounts
//	          └─▶ CountTable            ├─▶ Score
//	                                    └─▶ Detokenize
//
// A transform that writes a file yields a PCollection<string> with the file's path, once the file is whole.
// [After] makes other steps wait for that. Wrong options fail the pipeline when it runs, with an error that says why.
//
// The transforms that read or write files are the stages of "wasl build". They keep their bulk data in a
// folder of their own below Scratch, which they remove when they succeed. On a cluster, every worker must reach
// Scratch and the other paths, and Slots should be the number of the workers' cores.
//
// A failed pipeline leaves that folder behind, and may leave hidden drafts or an incomplete folder of n-grams.
//
// A PCollection has no order, so [Segment], [Score] and [Detokenize] also take key-value pairs, and keep the keys.
// Run the pipeline with Beam's beamx, or with [github.com/wasl-nlp/wasl/pipelines/runner.Run], which checks the
// runner's flags and reports a task's own error.
package transforms
