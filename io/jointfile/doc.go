// Package jointfile stores the joint model of Sarikaya and Deng (2007) as one Parquet
// file: a row for each weight, and in the footer all that is needed to parse
// text as the training text was parsed.
//
// It is for programs that score text with such a model, or inspect its weights. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package jointfile
