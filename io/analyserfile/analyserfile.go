package analyserfile

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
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

// OpenAffixes reads the affix segmenter that a build wrote at path.
func OpenAffixes(ctx context.Context, path string) (*iraqi.Segmenter, error) {
	data, err := store.ReadFile(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("reading the affix segmenter: %w", err)
	}
	segmenter := new(iraqi.Segmenter)
	if err := json.Unmarshal(data, segmenter); err != nil {
		return nil, fmt.Errorf("%s is not an affix segmenter, or is damaged: %w", path, err)
	}
	return segmenter, nil
}
