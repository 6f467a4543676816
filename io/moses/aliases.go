package moses

import "github.com/wasl-nlp/wasl/internal/mt/nbest"

// An NBestList holds the translations of one sentence, the decoder's choice first.
type NBestList = nbest.List

// A Hypothesis is one translation in an NBestList.
type Hypothesis = nbest.Hypothesis

// A Feature is a named group of values, such as the four phrase scores.
type Feature = nbest.Feature
