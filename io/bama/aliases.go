package bama

import "github.com/wasl-nlp/wasl/internal/morphology/lexicon"

// A Lexicon is an indexed Source. It is safe for concurrent use.
type Lexicon = lexicon.Lexicon

// A Source is the three dictionaries and the three compatibility tables.
type Source = lexicon.Source

// An Entry is a line of a dictionary.
type Entry = lexicon.Entry

// A Pair is two categories that may occur in one word.
type Pair = lexicon.Pair

// An Analysis is one way in which the lexicon makes a word.
type Analysis = lexicon.Analysis

// An Outline is the clitics of an analysis and the tag of its base.
type Outline = lexicon.Outline
