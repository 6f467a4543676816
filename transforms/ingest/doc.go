// Package ingest is the first stage of every job. It reads corpora as people
// have them into chunks of clean lines, and accounts for every line on the way.
//
//	plan, err := ingest.NewPlan(ctx, params)   // at launch
//	chunks, summary := ingest.Read(s, job, plan, dir)
//
// It is for Wasl's own pipelines, and others that are written with package stage. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package ingest
