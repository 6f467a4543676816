// Package treebank holds labelled sentences, and finds the readings of a word
// that agree with its labels whatever the treebank's conventions.
package treebank

import "github.com/wasl-nlp/wasl/internal/morphology/scheme"

// Treebank is sentences labelled under one set of conventions.
type Treebank []Sentence

// Sentence is the written words and punctuation of one sentence.
type Sentence []Token

// Token is a written word and the segments it was split into, one at least.
// Neither holds diacritics.
type Token struct {
	Surface  string
	Segments []Segment
}

// Forms returns the forms of the token's segments.
func (t Token) Forms() []string {
	forms := make([]string, len(t.Segments))
	for i, segment := range t.Segments {
		forms[i] = segment.Form
	}
	return forms
}

// Segment is a clitic or a base. Only Form is always known.
type Segment struct {
	Form, Lemma string
	POS         scheme.POS
	Gender      scheme.Gender
	Number      scheme.Number
}

// Surfaces returns the sentence's tokens as they were written.
func (s Sentence) Surfaces() []string {
	surfaces := make([]string, len(s))
	for i, token := range s {
		surfaces[i] = token.Surface
	}
	return surfaces
}

// Fold holds out every nth sentence, starting with sentence k.
func (t Treebank) Fold(k, n int) (kept, heldOut Treebank) {
	for i, sentence := range t {
		if i%n == k {
			heldOut = append(heldOut, sentence)
		} else {
			kept = append(kept, sentence)
		}
	}
	return kept, heldOut
}
