// Package testset reads the references of a test set and the translations that
// are scored against them, and pairs their segments: by line in plain text, and
// by document and segment id in NIST SGML.
//
// It is for programs that score translations. Most programs need only [github.com/wasl-nlp/wasl] or, in a Beam
// pipeline, [github.com/wasl-nlp/wasl/transforms].
package testset
