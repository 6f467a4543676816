// Package lmfile opens and writes n-gram models, whatever their form and
// wherever they are stored.
//
// It is for programs that score word by word, as a decoder does, or convert models. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package lmfile
