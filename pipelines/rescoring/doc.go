// Package rescoring adds language models to n-best lists as features, and
// compares what each gains: Table 1 of Sarikaya and Deng (2007), for any lists.
//
// It is for programs that do the work of "wasl rescore" themselves. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package rescoring
