// Package build is Wasl's main job. One Beam pipeline turns a corpus into
// segmented text, detokenization tables, n-gram tables and language models, for
// any number of schemes, and the result is published whole or not at all.
//
// It is for programs that run "wasl build" or "wasl lm build" as a function. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package build
