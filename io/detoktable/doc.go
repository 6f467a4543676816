// Package detoktable stores detokenization tables: as Parquet, and as a map for SRILM's disambig.
//
// It is for programs that inspect or convert such tables. Most programs need only [github.com/wasl-nlp/wasl]
// or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package detoktable
