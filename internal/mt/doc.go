// Package mt groups phrase-based translation.
//
// Training reads sentence pairs (bitext), links their words (align) and extracts a table (phrase). Package decoder
// translates with that table, generalize adds matches of other inflections, and tuning finds the weights. Package
// rescore ranks a decoder's lists (nbest) again. Both fit weights to lists with mira.
//
// It may import every other group, and none imports it.
package mt
