package segmentation

import (
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// An Analyser analyses lines of text. It is safe for concurrent use.
type Analyser = analyser.Analyser

// A Scheme says which clitics become tokens.
type Scheme = scheme.Scheme

// Features selects the features that follow a stem in a scheme of five parts.
type Features = scheme.Features

// A Format is a scheme and the way its tokens are printed.
type Format = scheme.Format

// An AffixSplitter cuts words by what it has learnt from a corpus.
type AffixSplitter = scheme.AffixSplitter

// A Word is the analysis of one written word.
type Word = scheme.Word

// Parts are a word's proclitics, prefix, stem, suffix and enclitic.
type Parts = scheme.Parts

// A Norm is a way to spell alif and final ya.
type Norm = arabic.Norm

// The norms: letters as written, their right forms, and bare alif with dotted ya.
const (
	Raw      = arabic.Raw
	Enriched = arabic.Enriched
	Reduced  = arabic.Reduced
)

// A PronounForm is how a scheme writes an enclitic pronoun.
type PronounForm = scheme.PronounForm

// The forms of pronouns.
const (
	Attached   = scheme.Attached
	AsWritten  = scheme.AsWritten
	AsFeatures = scheme.AsFeatures
)

// A Style is a way to mark the tokens of one word.
type Style = scheme.Style

// The styles, named after the tools that write them.
const (
	MADAMIRA = scheme.MADAMIRA
	CAMeL    = scheme.CAMeL
)

// A Kind says which neighbour a token joins.
type Kind = scheme.Kind

// The kinds of token.
const (
	Plain     = scheme.Plain
	Proclitic = scheme.Proclitic
	Enclitic  = scheme.Enclitic
)

// Gender is grammatical gender. The zero value is for words that have none.
type Gender = scheme.Gender

// The genders.
const (
	Masculine = scheme.Masculine
	Feminine  = scheme.Feminine
)

// Number is grammatical number. The zero value is for words that have none.
type Number = scheme.Number

// The numbers.
const (
	Singular = scheme.Singular
	Dual     = scheme.Dual
	Plural   = scheme.Plural
)

// POS is a part of speech of Universal Dependencies. The zero value is untagged.
type POS = scheme.POS

// The parts of speech.
const (
	Adjective    = scheme.Adjective
	Adposition   = scheme.Adposition
	Adverb       = scheme.Adverb
	Auxiliary    = scheme.Auxiliary
	Coordinator  = scheme.Coordinator
	Determiner   = scheme.Determiner
	Interjection = scheme.Interjection
	Noun         = scheme.Noun
	Numeral      = scheme.Numeral
	Particle     = scheme.Particle
	Pronoun      = scheme.Pronoun
	ProperNoun   = scheme.ProperNoun
	Punctuation  = scheme.Punctuation
	Subordinator = scheme.Subordinator
	Symbol       = scheme.Symbol
	Verb         = scheme.Verb
	Other        = scheme.Other
)
