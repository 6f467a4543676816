// Package parquetfile writes and reads the Parquet files of Wasl.
//
// Each file is stamped with the name and version of its format and with a JSON
// description of its content. Reading checks the stamp and the file's structure
// first, so that a foreign, newer or damaged file gives an error that says so.
//
// It is for Wasl's own formats, and programs that read their stamps. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package parquetfile
