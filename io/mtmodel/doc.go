// Package mtmodel says how a translation model is stored, and opens one.
//
// A model is a build (see package builds) with some more kinds of file, so it is published, verified and
// used for segmenting and detokenizing as any other. Its tuned weights lie beside its manifest.
//
// It is for programs that read a translation model's tables and weights. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package mtmodel
