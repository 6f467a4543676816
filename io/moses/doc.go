// Package moses reads and writes the text formats of the Moses toolkit.
//
// It is for programs that exchange phrase tables and n-best lists with Moses. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package moses
