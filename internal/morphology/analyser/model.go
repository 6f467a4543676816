package analyser

import (
	"crypto/sha256"
	_ "embed"
	"encoding/hex"
	"sync"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/enrich"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
)

// Model is all that an analyser has learnt. It is immutable.
type Model struct {
	meta       meta
	stats      wordstats.Table
	splits     linear.Weights
	tags       linear.Weights
	spelling   enrich.Model
	exceptions inflect.Exceptions
	lexicon    *lexicon.Lexicon // or nil
}

type meta struct {
	Grammar clitic.Grammar `json:"grammar"`
	// CliticTags gives the tag of each proclitic before a verb and before other words.
	CliticTags map[string]scheme.POS `json:"clitic_tags"`
}

//go:generate go run ../../../cmd/wasl train --treebank $WASL_DATA/gold/pud.conllu --corpus $WASL_DATA/mono/wikipedia.txt.zst --output embedded.model

//go:embed embedded.model
var embeddedModel []byte

var embedded = sync.OnceValues(func() (*Model, error) { return Decode("the embedded model", embeddedModel) })

// Embedded returns the model that ships with Wasl, made from Arabic Wikipedia,
// the PUD treebank and this package's examples.
func Embedded() (*Model, error) { return embedded() }

// ID returns a digest of the model: the start of the SHA-256 of its file.
// It takes some milliseconds.
func (m *Model) ID() string {
	digest := sha256.New()
	_ = m.Encode(digest) // a hash cannot fail
	return hex.EncodeToString(digest.Sum(nil)[:8])
}

// Adapt returns the model with a corpus's word counts added to its statistics,
// so that it recognises that corpus's names and terms.
func (m *Model) Adapt(wordCounts map[string]int64) *Model {
	adapted := *m
	adapted.stats = m.stats.Add(wordCounts)
	return &adapted
}

// Knows reports whether the model's corpus or lexicon attests a word, in any
// spelling, as a word of its own or after the article.
func (m *Model) Knows(word string) bool {
	levels := m.stats.Profile(word).Levels
	return levels[wordstats.Bare] > 0 || levels[wordstats.Definite] > 0 ||
		m.lexicon != nil && len(m.lexicon.Analyses(word)) > 0
}

// CliticPOS returns the tag that the model's treebanks give a proclitic before a
// base with the given tag.
func (m *Model) CliticPOS(proclitic string, base scheme.POS) scheme.POS {
	if pos := m.meta.CliticTags[cliticContext(proclitic, base)]; pos != 0 && pos <= scheme.Other {
		return pos
	}
	switch {
	case clitic.IsConj(proclitic):
		return scheme.Coordinator
	case base == scheme.Verb || base == scheme.Auxiliary:
		return scheme.Particle
	}
	return scheme.Adposition
}

func cliticContext(proclitic string, base scheme.POS) string {
	if base == scheme.Verb || base == scheme.Auxiliary {
		return proclitic + "+VERB"
	}
	return proclitic + "+"
}
