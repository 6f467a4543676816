// Package morphlm trains the joint model, and compares it
// with the n-gram models of a build.
//
// It is for programs that run "wasl joint train" or "wasl joint compare" as a function. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package morphlm
