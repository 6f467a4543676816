package decoder

import (
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

// maxKeptOptions bounds what Models remember, at about 300 bytes each.
const maxKeptOptions = 1 << 19

// Models are what decoders with different weights share. They remember the features of the phrases that were looked
// up, since tuning translates the same sentences many times. They are safe for concurrent use.
type Models struct {
	lm    *ngram.Model
	table *phrase.Table

	mutex   sync.Mutex
	phrases map[string][]measured
	kept    int // options in phrases
}

// NewModels returns the models of a language model and a table.
func NewModels(lm *ngram.Model, table *phrase.Table) *Models {
	return &Models{lm: lm, table: table, phrases: map[string][]measured{}}
}

// A measured option has all that is known of it before the weights are.
type measured struct {
	phrase.Entry
	words    []uint32 // the target, as the language model's ids
	features Vector   // as ownFeatures gives them
	logProb  float64  // of the words, with no history
}

func measure(o *Option, lm *cachedModel) measured {
	m := measured{Entry: o.Entry, features: o.ownFeatures(), words: make([]uint32, 0, strings.Count(o.Target, " ")+1)}
	for word := range strings.FieldsSeq(o.Target) {
		m.words = append(m.words, lm.index(word))
	}
	m.logProb, _ = lm.score(noHistory, m.words...)
	return m
}

// lookUp returns the table's translations of a source phrase.
func (m *Models) lookUp(source string, lm *cachedModel) []measured {
	m.mutex.Lock()
	options, known := m.phrases[source]
	m.mutex.Unlock()
	if known {
		return options
	}
	entries := m.table.Lookup(nil, source)
	if len(entries) == 0 {
		return nil
	}
	options = make([]measured, len(entries))
	for i, entry := range entries {
		options[i] = measure(&Option{Entry: entry}, lm)
	}
	m.remember(source, options)
	return options
}

func (m *Models) remember(source string, options []measured) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.kept > maxKeptOptions {
		clear(m.phrases)
		m.kept = 0
	}
	m.phrases[source] = options
	m.kept += len(options)
}
