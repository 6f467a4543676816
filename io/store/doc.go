// Package store is the one way in which Wasl touches files. A path is local or
// names an object in Cloud Storage (gs://bucket/name), and every write is
// atomic: a file appears whole or not at all.
//
// It is for Wasl's own packages, and programs that handle the same paths. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package store
