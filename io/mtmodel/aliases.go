package mtmodel

import (
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/generalize"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

// A Corpus is a whole parallel corpus in memory.
type Corpus = bitext.Corpus

// A Vocabulary lists the words of one side by falling frequency; a word's id is its index.
type Vocabulary = bitext.Vocabulary

// A Pair is a sentence and its translation.
type Pair = bitext.Pair

// A Link says that the words at two positions translate each other.
type Link = bitext.Link

// A Table finds the translations of source phrases. It is safe for concurrent use.
type Table = phrase.Table

// An Entry is one translation of a source phrase.
type Entry = phrase.Entry

// A Row is a scored phrase pair with the evidence for it.
type Row = phrase.Row

// Links are the links inside a phrase pair.
type Links = phrase.Links

// Reordering holds the probability of each orientation.
type Reordering = phrase.Reordering

// A Vector holds a value or a weight for each of the decoder's features.
type Vector = decoder.Vector

// GeneralizationWeights say how far each kind of generalized match is trusted.
type GeneralizationWeights = generalize.Weights
