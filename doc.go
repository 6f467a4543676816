// Package wasl segments Arabic text, joins segmented text into words again, and
// scores text with n-gram models, inside a Go program.
//
// A [Segmenter] needs no files: its model is embedded. Detokenization tables and
// language models come from the wasl command. To segment inside an Apache Beam
// pipeline, see package [github.com/wasl-nlp/wasl/transforms].
package wasl
