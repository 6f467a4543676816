package wasl

import (
	"context"
	"fmt"
	"io/fs"
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/detokfiles"
)

// DetokenizerOptions say what a [Detokenizer] reads and what it may consult.
// The zero value joins TB tokens by rules. Paths may be gs:// ones.
type DetokenizerOptions struct {
	Scheme string // of the tokens; TB if empty
	Norm   string // of the tokens: raw, enr or red; if empty, the build's or raw
	Method string // C, R, T, T+C, T+R, T+LM or T+R+LM; if empty, the best that the files allow
	Enrich string // joint or after, to write reduced tokens in their full spelling

	Build         string // an output folder of wasl build, which supplies the files below
	Table         string // a detokenization table
	LanguageModel string // a model of unsegmented text, ARPA or binary
	Model         string // the analyser's model, for enrichment; by default the build's or the embedded one

	Punctuation bool // space punctuation as people write it
}

// A Detokenizer joins segmented Arabic into correctly spelt words. It is safe for concurrent use.
type Detokenizer struct {
	mu     sync.RWMutex // keeps Close from unmapping the model under a caller
	joiner *detokfiles.Detokenizer
	closed bool
}

// NewDetokenizer opens the files that the method needs. It refuses a table or
// model that was made for another scheme or norm.
func NewDetokenizer(ctx context.Context, options DetokenizerOptions) (*Detokenizer, error) {
	joiner, err := detokfiles.Open(ctx, detokfiles.Settings(options))
	if err != nil {
		return nil, err
	}
	return &Detokenizer{joiner: joiner}, nil
}

// Detokenize joins the tokens of each line of text; nothing is joined across lines.
// An error means that the Detokenizer is closed or that its language model is damaged.
func (d *Detokenizer) Detokenize(text string) (string, error) {
	d.mu.RLock()
	defer d.mu.RUnlock()
	if d.closed {
		return "", fmt.Errorf("detokenizer: %w", fs.ErrClosed)
	}
	joined := make([]byte, 0, len(text))
	for line := range strings.Lines(text) {
		tokens := strings.TrimRight(line, "\r\n")
		joined = append(d.joiner.Append(joined, clean.String(tokens)), line[len(tokens):]...)
	}
	if err := d.joiner.Err(); err != nil {
		return "", err
	}
	return string(joined), nil
}

// Repairs counts, by kind, the impossible sequences of clitics that have been mended so far.
func (d *Detokenizer) Repairs() map[string]int64 {
	counts := map[string]int64{}
	for repair, count := range d.joiner.Repairs() {
		if count > 0 {
			counts[detok.Repair(repair).String()] = count
		}
	}
	return counts
}

// Close releases the language model.
func (d *Detokenizer) Close() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.closed = true
	return d.joiner.Close()
}
