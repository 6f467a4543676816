package lmfile

import (
	"cmp"
	"context"
	"io"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/arpa"
	"github.com/wasl-nlp/wasl/io/store"
)

// WriteBinary writes a model in the form that Open maps, recording the given origin.
func WriteBinary(ctx context.Context, path string, model *ngram.Model, meta ngram.Meta) error {
	return write(ctx, path, model, func(w io.Writer) error { return model.Encode(w, meta) })
}

// WriteARPA writes a model as ARPA.
func WriteARPA(ctx context.Context, path string, model *ngram.Model) error {
	return write(ctx, path, model, func(w io.Writer) error { return encodeARPA(ctx, w, model) })
}

// write compresses the file if its name asks for that, and copies no damage.
func write(ctx context.Context, path string, model *ngram.Model, encode func(io.Writer) error) error {
	if err := model.Verify(); err != nil {
		return err
	}
	_, err := store.Write(ctx, path, func(file io.Writer) error {
		w := compression.ForName(path).NewWriter(file)
		return cmp.Or(encode(w), w.Close())
	})
	return err
}

func encodeARPA(ctx context.Context, w io.Writer, model *ngram.Model) error {
	const flushBytes = 256 << 10
	words := model.Words()
	text := []byte(arpa.Header(model.Counts()))
	var spelled []byte
	for order := 1; order <= model.Order(); order++ {
		text = append(text, arpa.Heading(order)...)
		for g := range model.Grams(order) {
			spelled = spelled[:0]
			for _, id := range g.Words {
				spelled = append(append(spelled, ' '), words[id]...)
			}
			text = arpa.AppendLine(text, spelled[1:], g.LogProb, g.Backoff, order < model.Order())
			if len(text) >= flushBytes {
				if _, err := w.Write(text); err != nil || ctx.Err() != nil {
					return cmp.Or(err, ctx.Err())
				}
				text = text[:0]
			}
		}
	}
	_, err := w.Write(append(text, arpa.Footer...))
	return err
}
