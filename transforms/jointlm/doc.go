// Package jointlm holds the Beam transforms that train the joint model:
// they parse a corpus, count its features and fit
// their weights. Trees and counts stay in files; Beam moves the references.
//
// It is for Wasl's own pipelines. Most programs need only [github.com/wasl-nlp/wasl] or, in a Beam pipeline,
// [github.com/wasl-nlp/wasl/transforms].
package jointlm
