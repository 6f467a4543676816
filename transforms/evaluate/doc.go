// Package evaluate is the last stage of a build. It measures each scheme on held-out text,
// and writes the results as a page and as Parquet tables.
//
// It is for Wasl's own pipelines. Most programs need only [github.com/wasl-nlp/wasl] or, in a Beam pipeline,
// [github.com/wasl-nlp/wasl/transforms].
package evaluate
