package countfile

import (
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
)

// A Catalog describes a sorted run of counts.
type Catalog = counts.Catalog

// A Vocabulary is a list of words with their counts.
type Vocabulary = vocab.Vocabulary
