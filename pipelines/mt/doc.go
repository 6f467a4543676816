// Package mt trains, tunes and runs phrase-based translation between Arabic and English.
//
// Training stands on the corpus build, which filters and segments the pairs and makes the Arabic
// language model and the detokenizer's files. The build knows nothing of this package.
//
// It is for programs that do the work of "wasl mt" themselves. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package mt
