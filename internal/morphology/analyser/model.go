package analyser

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/enrich"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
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
	paradigms  paradigm.Table   // empty in a model of format 1
}

type meta struct {
	Grammar clitic.Grammar `json:"grammar"`
	// CliticTags gives the tag of each proclitic before a verb and before other words.
	CliticTags map[string]scheme.POS `json:"clitic_tags"`
	// Doubts lists, in order, the labelled words whose readings are scored however clearly one is expected.
	Doubts []hashtable.Fingerprint `json:"doubts,omitempty"`
}

// hasParadigms tells the two formats apart. What format 2 added applies only where it holds, so that a model of
// format 1 analyses as it always has.
func (m *Model) hasParadigms() bool { return !m.paradigms.IsEmpty() }

// IsDialectal reports whether the model knows clitics that the standard language lacks.
func (m *Model) IsDialectal() bool {
	return len(m.meta.Grammar.Particles) > len(clitic.Standard().Particles)
}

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
	if m.hasParadigms() {
		adapted.paradigms = m.paradigms.WithNames(m.namesIn(wordCounts))
	}
	return &adapted
}

// namesIn returns the words that the paradigms would take a proclitic from, but that take several themselves.
func (m *Model) namesIn(wordCounts map[string]int64) map[string]int64 {
	names := map[string]int64{}
	for word, count := range wordCounts {
		proclitics := 0
		for _, proclitic := range [...]string{"و", "ب", "ل", clitic.Article} {
			proclitics += int(min(wordCounts[proclitic+word], 1))
		}
		if proclitics < 2 || !isAnalysable(word) || strings.HasPrefix(word, clitic.Article) {
			continue
		}
		e := m.evidenceOf(word, asWritten)
		if best := &e.readings[e.best]; best.Host != word && e.expected[0] == unexpected && best.Pronoun == "" {
			names[word] = count
		}
		e.release()
	}
	return names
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
