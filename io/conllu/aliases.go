package conllu

import (
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
)

// A Treebank is sentences labelled under one set of conventions.
type Treebank = treebank.Treebank

// A Sentence is the written words and punctuation of one sentence.
type Sentence = treebank.Sentence

// A Token is a written word and the segments that it was split into.
type Token = treebank.Token

// A Segment is a clitic or a base.
type Segment = treebank.Segment

// Gold is a token's segments, sorted into the places of the clitic grammar.
type Gold = treebank.Gold

// Conventions are what treebanks do differently.
type Conventions = treebank.Conventions

// A Grammar lists the particles and pronouns of a language variety.
type Grammar = clitic.Grammar

// A Reading is one way to cut a word.
type Reading = clitic.Reading

// A Rule is the spelling rule that a Reading undoes to get its base.
type Rule = clitic.Rule

// The spelling rules.
const (
	NoRule      = clitic.NoRule
	TaMarbuta   = clitic.TaMarbuta
	AlifMaqsura = clitic.AlifMaqsura
	HamzaSeat   = clitic.HamzaSeat
	PluralWaw   = clitic.PluralWaw
	Preposition = clitic.Preposition
	SharedLam   = clitic.SharedLam
)
