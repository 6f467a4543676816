// Package wasl segments Arabic text, joins segmented text into words again, and
// scores text with n-gram models, inside a Go program.
//
// A [Segmenter] needs no files: its model is embedded. Detokenization tables and
// language models come from the wasl command, or from a pipeline of your own.
//
// It is for programs that work on one text at a time. For the same work on a corpus, inside an Apache Beam pipeline,
// see [github.com/wasl-nlp/wasl/transforms]. Most programs need no other package: those under io read and write one
// format each, and those under pipelines are the wasl command's jobs.
package wasl
