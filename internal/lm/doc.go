// Package lm groups the language models.
//
// An n-gram model is made in this order: vocab numbers the words, counts sorts and merges their n-grams, and kneserney
// estimates the probabilities. Package ngram holds the finished model and scores with it, mixture interpolates several,
// and prune and quantize make one smaller. Package joint is the joint model, which predicts both morphemes and words
// from a parse tree.
//
// It may import base. Only joint, which parses text, may also import text and morphology.
package lm
