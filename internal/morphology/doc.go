// Package morphology groups the splitting of Arabic words and their joining.
//
// Start at analyser, which chooses among the readings that clitic allows. It weighs them (linear) by what lists of
// lemmas predict (paradigm), corpus statistics (wordstats), diacritics (vowels), patterns of inflection (inflect) and
// an optional lexicon, and learns from a treebank. Package enrich restores the spelling of alif and ya, and iraqi
// splits by lists of affixes instead. Package scheme writes an analysis as tokens, shard stores the analyses of part of
// a corpus, and detok joins tokens into words again.
//
// It may import base and text, and lm/ngram for the detokenizer's language model.
package morphology
