package wasl

import (
	"context"
	"fmt"
	"io/fs"
	"sync"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/lmfile"
)

// A LanguageModel is an n-gram model. It is safe for concurrent use.
type LanguageModel struct {
	mu     sync.RWMutex // keeps Close from unmapping the file under a caller
	model  *ngram.Model
	closed bool
}

// OpenLanguageModel opens a model on disk or at a gs:// path: an ARPA file,
// plain or compressed, or the binary form that wasl build and wasl lm convert
// write. A binary file on disk is memory-mapped and so opens at once.
func OpenLanguageModel(ctx context.Context, path string) (*LanguageModel, error) {
	model, err := lmfile.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	return &LanguageModel{model: model}, nil
}

// Score scores one sentence, between <s> and </s>. Its tokens are separated by
// white space and taken as they stand, so segment it as the model's text was.
// An error means that the model is closed or that its file is damaged.
func (m *LanguageModel) Score(sentence string) (Score, error) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	if m.closed {
		return Score{}, fmt.Errorf("%s: %w", m.model.Name(), fs.ErrClosed)
	}
	tally := ngram.ScoreSentence(m.model, ngram.Tokens(sentence))
	if err := m.model.Err(); err != nil {
		return Score{}, err
	}
	return Score(tally), nil
}

// Close releases the model's memory or mapping.
func (m *LanguageModel) Close() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.closed = true
	return m.model.Close()
}

// A Score is what a language model makes of one sentence, or of several added up.
type Score struct {
	LogProb    float64 // log10 of the probability of all tokens
	OOVLogProb float64 // the part of LogProb that falls to unknown tokens
	Tokens     int64   // counting each sentence's </s>
	OOVs       int64   // the tokens that the model does not know
}

// Add adds another score to s.
func (s *Score) Add(other Score) { (*ngram.Tally)(s).Add(ngram.Tally(other)) }

// Perplexity is per token, with unknown tokens scored as <unk>.
func (s Score) Perplexity() float64 { return ngram.Tally(s).Perplexity() }

// PerplexityWithoutOOVs is per known token.
func (s Score) PerplexityWithoutOOVs() float64 { return ngram.Tally(s).PerplexityWithoutOOVs() }
