// Package arpa reads and writes back-off language models in the ARPA text format.
//
// It is for programs that parse or produce ARPA text themselves. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
//
// # Faults in files
//
// N-grams may come in any order. The reader mends what other tools are known to write:
//
//   - Without <unk>, unknown words get the log10 probability -100, as in KenLM. The weight -inf is read as -99.
//   - The shorter parts of an n-gram that were pruned away get the probability that backing off gives them, which
//     changes no score.
//   - A log probability between 0 and 0.1, from IRSTLM's rounding, is read as 0, with a warning.
//   - Of two lines for <s>, </s> or <unk>, as a common speech recipe writes, the first whose log probability is
//     between -99 and 0 is used, with a warning. Any other repeated line is read once, with a warning.
//
// Probabilities that miss a sum of 1 by 2%, as edits leave them, draw a warning. That is checked in as many of the
// lowest orders as hold 3 million n-grams.
//
// A file is refused for wrong counts, an n-gram with two different weights, a blank word, a word with no unigram, or
// a missing <s>, </s> or \end\. So are KenLM's binary form and IRSTLM's iARPA and qARPA.
package arpa
