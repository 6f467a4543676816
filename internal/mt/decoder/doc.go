// Package decoder translates tokenized sentences by phrase-based beam search (Koehn, 2004).
//
// Partial translations are kept in stacks by the number of source words that they cover. A stack is
// filled best first: extensions are ranked by an estimate that ignores the language model's context,
// and only the most promising are scored in full. With a wide enough beam the search is exact.
package decoder
