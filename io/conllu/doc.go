// Package conllu reads treebanks and writes analyses in the CoNLL-U format of
// Universal Dependencies.
//
// It is for programs that exchange analyses with treebank tools. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package conllu
