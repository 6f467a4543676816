package arpa

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/extsort"
	"github.com/wasl-nlp/wasl/internal/base/spool"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

// Options say where a model is put together.
type Options struct {
	// Scratch is a local folder for temporary files. If it is empty, the model is made in memory.
	Scratch string
	// Memory is the bytes that sorting may take, 1 GiB by default.
	Memory int64
}

const defaultMemory = 1 << 30

// Read reads a model into memory, as Wasl, KenLM, SRILM and IRSTLM write them.
// Errors begin with name and the line. Memory grows with what the file holds,
// never with what its header claims.
func Read(name string, r io.Reader) (*ngram.Model, error) {
	return ReadWith(context.Background(), name, r, Options{})
}

// ReadWith is Read with options. It parses and sorts on all cores. The caller closes the model.
func ReadWith(ctx context.Context, name string, r io.Reader, options Options) (*ngram.Model, error) {
	p := &parser{lines: newLines(r), memory: int(cmp.Or(options.Memory, defaultMemory)), space: &extsort.Space{}}
	var image image = &memoryImage{}
	if options.Scratch != "" {
		runs, err := spool.Create(options.Scratch)
		if err != nil {
			return nil, err
		}
		defer runs.Close()
		p.space.File = runs
		if image, err = spool.Create(options.Scratch); err != nil {
			return nil, err
		}
	}
	model, err := p.read(ctx, name, image)
	if err != nil {
		image.Close()
		return nil, err
	}
	for _, warning := range p.warnings {
		slog.WarnContext(ctx, name+": "+warning)
	}
	return model, nil
}

// An image takes the bytes of a model and gives them back.
type image interface {
	io.WriteCloser
	Map() (data []byte, release func() error, err error)
}

type memoryImage struct{ bytes.Buffer }

func (m *memoryImage) Close() error { return nil }

func (m *memoryImage) Map() ([]byte, func() error, error) { return m.Bytes(), m.Close, nil }

func (p *parser) read(ctx context.Context, name string, image image) (*ngram.Model, error) {
	if err := p.parse(ctx); err != nil {
		return nil, locate(name, err)
	}
	assembled, err := p.assembler.Finish(ctx, image, ngram.Meta{})
	if err != nil {
		return nil, locate(name, err)
	}
	if repeats := assembled.Repeats + p.repeats; repeats > 0 {
		p.warnf("%d of its n-grams are listed again with the same weights, and were read once", repeats)
	}
	data, release, err := image.Map()
	if err != nil {
		return nil, err
	}
	model, err := p.load(name, data, release, assembled.Gaps > 0)
	if err != nil {
		return nil, errors.Join(err, release())
	}
	return model, nil
}

func (p *parser) load(name string, data []byte, release func() error, hasGaps bool) (*ngram.Model, error) {
	if hasGaps {
		if err := ngram.FillGaps(name, data); err != nil {
			return nil, err
		}
	}
	model, err := ngram.Load(name, data, release)
	if err != nil {
		return nil, err
	}
	return model, p.checkSums(model)
}

// locate begins an error with the file and, if it has one, its line.
func locate(name string, err error) error {
	if bad, ok := errors.AsType[*lineError](err); ok {
		return fmt.Errorf("%s:%d: %w", name, bad.line, bad.err)
	}
	if conflict, ok := errors.AsType[*ngram.ConflictError](err); ok {
		return fmt.Errorf("%s:%d: %w", name, conflict.Line, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// checkSums warns of probabilities that do not sum to 1, as edits by hand leave them.
// It looks at as many of the lowest orders as take a moment and little memory.
func (p *parser) checkSums(model *ngram.Model) error {
	const (
		tolerance    = 0.02 // far above any tool's rounding
		mostGrams    = 3_000_000
		bytesPerGram = 64
	)
	orders, grams := 1, model.Count(1)
	for ; orders < model.Order(); orders++ {
		if grams += model.Count(orders + 1); grams > min(mostGrams, int64(p.memory/bytesPerGram)) {
			break
		}
	}
	count, worst, err := ngram.Imbalances(model, orders, tolerance)
	if count == 0 {
		return err
	}
	which := "of the unigrams"
	if len(worst.Context) > 0 {
		which = fmt.Sprintf("after %q", strings.Join(worst.Context, " "))
	}
	if count > 1 {
		which += fmt.Sprintf(", the worst of %d contexts,", count)
	}
	p.warnf("the probabilities %s sum to %.3g and not to 1, so perplexities do not compare with other models'; "+
		"instead of editing the file, add words with wasl lm interpolate and drop n-grams with wasl lm prune",
		which, worst.Sum)
	return nil
}
