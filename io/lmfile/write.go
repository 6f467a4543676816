package lmfile

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"sync"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/base/ordered"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/arpa"
	"github.com/wasl-nlp/wasl/io/store"
)

// WriteBinary writes a model in the form that Open maps, recording the given origin.
func WriteBinary(ctx context.Context, path string, model *ngram.Model, meta ngram.Meta) error {
	_, err := write(ctx, path, model, compressed(path, func(w io.Writer) error { return model.Encode(w, meta) }))
	return err
}

// WriteCompact is WriteBinary with rounded weights and packed bits, in about two fifths of the size.
func WriteCompact(ctx context.Context, path string, model *ngram.Model, meta ngram.Meta) error {
	_, err := writeCompact(ctx, path, model, meta)
	return err
}

// Compact writes the compact form of a stored binary model. Its memory grows with
// the vocabulary, and by about a bit for each n-gram.
func Compact(ctx context.Context, binaryPath, compactPath string) (store.Digest, error) {
	model, err := OpenToConvert(ctx, binaryPath, arpa.Options{})
	if err != nil {
		return store.Digest{}, err
	}
	defer model.Close()
	return writeCompact(ctx, compactPath, model, model.Meta())
}

func writeCompact(ctx context.Context, path string, model *ngram.Model, meta ngram.Meta) (store.Digest, error) {
	return write(ctx, path, model, compressed(path, func(w io.Writer) error {
		return ngram.EncodeCompact(w, model, meta)
	}))
}

// WriteARPA writes a model as ARPA.
func WriteARPA(ctx context.Context, path string, model *ngram.Model) error {
	_, err := write(ctx, path, model, func(w io.Writer) error {
		return encodeARPA(w, model, compression.ForName(path))
	})
	return err
}

// write copies no damage.
func write(ctx context.Context, path string, model *ngram.Model, encode func(io.Writer) error) (store.Digest, error) {
	if err := model.Verify(); err != nil {
		return store.Digest{}, err
	}
	return store.Write(ctx, path, func(w io.Writer) error { return encode(interruptibleWriter{ctx, w}) })
}

type interruptibleWriter struct {
	ctx context.Context
	io.Writer
}

func (w interruptibleWriter) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}

// compressed compresses what encode writes, if the file's name asks for that.
func compressed(path string, encode func(io.Writer) error) func(io.Writer) error {
	return func(file io.Writer) error {
		w := compression.ForName(path).NewWriter(file)
		return cmp.Or(encode(w), w.Close())
	}
}

// encodeARPA formats and compresses pieces of each order on all cores.
func encodeARPA(w io.Writer, model *ngram.Model, format compression.Format) error {
	const pieceGrams = 1 << 15
	words, texts := model.Words(), sync.Pool{New: func() any { return new([]byte) }}
	heading := arpa.Header(model.Counts())
	for order := 1; order <= model.Order(); order++ {
		if _, err := w.Write(appendCompressed(nil, []byte(heading+arpa.Heading(order)), format)); err != nil {
			return err
		}
		heading = ""
		err := ordered.Write(w, model.Count(order), pieceGrams, func(dst []byte, from, to int64) []byte {
			text := texts.Get().(*[]byte)
			defer texts.Put(text)
			*text = (*text)[:0]
			var spelled []byte
			for g := range model.GramRange(order, from, to) {
				spelled = spelled[:0]
				for _, id := range g.Words {
					spelled = append(append(spelled, ' '), words[id]...)
				}
				*text = arpa.AppendLine(*text, spelled[1:], g.LogProb, g.Backoff, order < model.Order())
			}
			return appendCompressed(dst, *text, format)
		})
		if err != nil {
			return err
		}
	}
	_, err := w.Write(appendCompressed(nil, []byte(arpa.Footer), format))
	return err
}

func appendCompressed(dst, text []byte, format compression.Format) []byte {
	buffer := bytes.NewBuffer(dst)
	w := format.NewWriter(buffer)
	_, _ = w.Write(text) // a buffer takes everything
	_ = w.Close()
	return buffer.Bytes()
}
