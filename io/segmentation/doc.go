// Package segmentation turns a user's choice of scheme, norm, model and build
// into all that is needed to segment text that way.
//
// It is for programs that need each word's whole analysis, and not only its tokens. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package segmentation
