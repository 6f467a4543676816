// Package eval groups the measurements: of translations (metrics), of segmentation schemes (schemes), and of language
// models over different tokens (perplexity). Package fit tells whether a text suits a model, and distribution sums
// up many scores.
//
// It may import every group but mt.
package eval
