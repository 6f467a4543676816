package wasl

import (
	"context"
	"fmt"
	"io/fs"
	"slices"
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
// plain or compressed, or the binary or compact form that wasl build and wasl lm
// convert write. Those two are memory-mapped and so open at once.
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
	scores, err := m.ScoreAll([]string{sentence}, ScoreOptions{})
	if err != nil {
		return Score{}, err
	}
	return scores[0], nil
}

// ScoreOptions say which sentence marks to leave out, to score a part of a sentence.
// A sentence that has its own <s> or </s> gets that mark once, whatever they say.
type ScoreOptions struct {
	NoBOS bool // the first token has no history, instead of following <s>
	NoEOS bool // </s> is not scored
}

// ScoreAll is Score for many sentences. It is faster, since their look-ups overlap.
func (m *LanguageModel) ScoreAll(sentences []string, options ScoreOptions) ([]Score, error) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	if m.closed {
		return nil, m.errClosed()
	}
	scores := make([]Score, 0, len(sentences))
	marks := ngram.Marks{NoBegin: options.NoBOS, NoEnd: options.NoEOS}
	for sentence := range ngram.ScoreLines(m.model, slices.Values(sentences), marks) {
		scores = append(scores, Score(ngram.Sum(sentence.Scores)))
	}
	if err := m.model.Err(); err != nil {
		return nil, err
	}
	return scores, nil
}

// Words returns the model's vocabulary in byte order, without <unk>, <s> and </s>.
func (m *LanguageModel) Words() ([]string, error) {
	m.mu.RLock()
	defer m.mu.RUnlock()
	if m.closed {
		return nil, m.errClosed()
	}
	return m.model.Words()[ngram.End+1:], nil
}

func (m *LanguageModel) errClosed() error { return fmt.Errorf("%s: %w", m.model.Name(), fs.ErrClosed) }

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
