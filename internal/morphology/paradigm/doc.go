// Package paradigm predicts how often each reading of a word should occur, from lists of lemmas and a corpus.
//
// A [List] inflects the lemmas. Its [Estimate] finds, without labels, how frequent each lemma is and which clitics each
// class of form takes. A reading's expected count is then the product of three things: the frequency of a lemma, the
// share of one of its forms, and the habits of that form's class. So فسنخبركم is expected although no corpus has it,
// and a name that merely looks inflected is far more frequent than expected. A [Table] stores the result.
package paradigm
