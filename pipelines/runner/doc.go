// Package runner runs a Beam pipeline on this machine or on a cluster, and
// refuses within seconds what could only fail later.
//
// A program that sends pipelines to a cluster is also their worker, so its main
// function starts with [ServeIfWorker].
//
// It is for programs that choose and check a runner as the wasl command does. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package runner
