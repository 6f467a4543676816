// Package eval groups the measurements: of translations (metrics), of segmentation schemes (schemes), and of language
// models over different tokens (perplexity).
//
// It may import every group but mt.
package eval
