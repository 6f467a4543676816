// Package analyserfile reads and writes analyser models, on disk or in Cloud Storage.
package analyserfile

import (
	"context"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/analyser"
	"github.com/wasl-nlp/wasl/io/store"
)

// Open reads the model at path. The empty path means the embedded model.
func Open(ctx context.Context, path string) (*analyser.Model, error) {
	if path == "" {
		return analyser.Embedded()
	}
	data, err := store.ReadFile(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("reading the analyser model: %w", err)
	}
	return analyser.Decode(path, data)
}

// Write writes a model whole or not at all.
func Write(ctx context.Context, path string, m *analyser.Model) (store.Digest, error) {
	return store.Write(ctx, path, m.Encode)
}
