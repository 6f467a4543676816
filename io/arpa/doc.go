// Package arpa reads and writes back-off language models in the ARPA text format.
//
// It is for programs that parse or produce ARPA text themselves. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package arpa
