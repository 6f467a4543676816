// Package ngram holds a back-off language model in a form that serves both in
// memory and memory-mapped from disk, and scores text with it.
//
// The model is a reverse trie. Each order is an array of fixed-width records
// in suffix order: by last word, then by the word before it, and so on. The
// left extensions of an n-gram therefore lie side by side in the next array,
// and one walk from a word back through its history finds the longest match.
//
//	unigrams   a     b         c
//	           |     |    \    |
//	bigrams    c a   a b  b b  b c
//	                           |
//	trigrams                   a b c
//
// To score c after "a b", the walk starts at c, finds b among its extensions,
// and then finds a among those of "b c".
//
// In the plain form, a record's place follows from its index alone, so a model
// can be written in pieces and in parallel: see [Layout]. The compact form is the
// same trie with rounded weights and packed bits: see [EncodeCompact].
//
// A look-up mostly waits for memory, so [ScoreLines] takes each step for a thousand tokens at once. After enough text
// it also builds an index of the bigrams and trigrams, which takes a byte of memory for each.
package ngram
