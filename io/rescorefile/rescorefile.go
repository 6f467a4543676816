package rescorefile

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/mt/rescore"
	"github.com/wasl-nlp/wasl/io/store"
)

const (
	format  = "wasl-rescoring-weights"
	version = 1
)

type file struct {
	Format  string          `json:"format"`
	Version int             `json:"version"`
	Weights rescore.Weights `json:"weights"`
}

// Write stores weights.
func Write(ctx context.Context, path string, weights rescore.Weights) error {
	data, err := json.MarshalIndent(file{format, version, weights}, "", "  ")
	if err == nil {
		_, err = store.WriteFile(ctx, path, append(data, '\n'))
	}
	return err
}

// Read returns the weights that Write stored.
func Read(ctx context.Context, path string) (rescore.Weights, error) {
	data, err := store.ReadFile(ctx, path)
	if err != nil {
		return nil, err
	}
	var f file
	err = json.Unmarshal(data, &f)
	switch {
	case f.Format == format && f.Version > version:
		return nil, fmt.Errorf("%s has weights of version %d, but this program reads up to version %d: upgrade Wasl",
			path, f.Version, version)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged, or was not written by wasl rescore --save-weights: %w", path, err)
	case f.Format != format:
		return nil, fmt.Errorf("%s was not written by wasl rescore --save-weights", path)
	}
	return f.Weights, nil
}
