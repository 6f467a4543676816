// Package rescorefile stores the weights of n-best rescoring as JSON.
//
// It is for programs that keep the weights of a rescorer between runs. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package rescorefile
