// Package segmenting holds the Beam transforms that analyse a corpus once and
// then write it under any number of schemes: as text, as detokenization tables
// and as n-gram counts.
//
// It is for Wasl's own pipelines, and others that are written with package stage. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package segmenting
