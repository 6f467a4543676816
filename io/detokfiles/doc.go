// Package detokfiles opens a detokenizer over its files: a build's, or a table and a model that are named one by one.
// It refuses files that were made for other tokens.
//
// It is for programs that try several methods over one set of files. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package detokfiles
