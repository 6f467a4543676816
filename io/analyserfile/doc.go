// Package analyserfile reads what segments text, on disk or in Cloud Storage: the
// analyser's model, and the affix segmenter of scheme IRAQI.
//
// It is for programs that inspect or adapt an analyser. Most programs need only [github.com/wasl-nlp/wasl] or,
// in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package analyserfile
