// Package ingest is the first stage of a build. It reads corpora as people
// have them into chunks of clean lines, and accounts for every line on the way.
//
//	plan, err := ingest.NewPlan(ctx, params)   // at launch
//	chunks, summary := ingest.Read(s, job, plan, dir)
//
// It is for Wasl's own pipelines, and others that are written with package stage. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
//
// # Chunks
//
// Chunks change how the work is spread, never what is written. They have at most 16 MiB. With more than four slots they
// shrink to about one for each slot, but not below 256 KiB. Parquet is cut at its row groups, and the two plain files
// of a parallel corpus after a parallel pass that counts their lines. More than 64 files of at most half a chunk
// are read in groups of up to 512, which share a chunk and a cache entry. A file is read once however often it is
// matched or linked, except that an Arabic file is read once for each of its translations.
//
// De-duplication shuffles a 128-bit fingerprint of each normalised line, and spares empty lines. Holding out a count
// of lines gathers the hashes of about four times as many, whatever the size of the corpus.
package ingest
