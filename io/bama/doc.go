// Package bama reads a lexicon in the format of the Buckwalter Arabic
// Morphological Analyzer: three dictionaries and three compatibility tables.
//
// It is for programs that look words up in such a lexicon. Most programs need only [github.com/wasl-nlp/wasl]
// or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package bama
