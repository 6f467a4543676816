package jointfile

import (
	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
)

// A Model scores parse trees. It is safe for concurrent use.
type Model = joint.Model

// A Weight is one of a model's features with its value.
type Weight = joint.Weight

// Questions are what a model asks about a token's context.
type Questions = joint.Questions

// A Parser makes parse trees of plain Arabic. It is safe for concurrent use.
type Parser = joint.Parser

// A Segmentation says how words become morphemes.
type Segmentation = joint.Segmentation

// A Scorer scores plain Arabic with a model and its parser. It is safe for concurrent use.
type Scorer = joint.Scorer

// A Tree is a parsed sentence.
type Tree = parsetree.Tree

// A Word is a lexical item of a Tree.
type Word = parsetree.Word

// A Morpheme is a leaf of a Tree.
type Morpheme = parsetree.Morpheme

// A Form is a ready-made set of questions.
type Form = joint.Form

// The forms.
const (
	Backward = joint.Backward
	Parent   = joint.Parent
)

// A Role is a morpheme's place in its word.
type Role = parsetree.Role

// The roles.
const (
	Prefix = parsetree.Prefix
	Stem   = parsetree.Stem
	Suffix = parsetree.Suffix
)
