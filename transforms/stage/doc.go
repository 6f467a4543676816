// Package stage is how Wasl's jobs are written on Beam.
//
// Beam's cost for an element is far above that of counting a word, so a job's
// elements are coarse tasks: a shard, a packed block, a reference to a file. A
// step is a plain typed function from such tasks to results. Applying it deals
// the tasks into groups, and a DoFn works through a group on all cores: one
// group on a laptop, many on a cluster.
//
//	func count(ctx context.Context, job stage.Job, p Params, path string) (int, error) { … }
//
//	var countLines = stage.Map("count lines", count)
//
//	counts := countLines.Apply(s, job, params, stage.Create(s, paths...))
//
// Steps are package-level variables, so that workers know them by name. Their
// parameters, tasks and results travel as gob. Results keep their tasks' order.
// No task of a step starts before all tasks of the step before have ended.
// [From] and [Items.PCollection] lead in and out of plain PCollections.
//
// It is for those who write new steps for Wasl's pipelines. Most programs need only [github.com/wasl-nlp/wasl]
// or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package stage
