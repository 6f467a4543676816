// Package experiment compares translation systems: it trains, tunes, runs and scores each that a config
// lists, and writes a report.
//
// Every step is kept under a digest of all that it depends on. So a stopped run resumes, and systems
// that differ only in a late step share the earlier ones.
//
// It is for programs that run "wasl experiment" as a function. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package experiment
