// Package ngramtable writes and reads a model's n-grams, with their counts, as
// Parquet. A table is a folder of files, each with the n-grams of all orders
// that end in one range of words.
//
// It is for programs that go through a model's n-grams. Most programs need only [github.com/wasl-nlp/wasl] or,
// in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package ngramtable
