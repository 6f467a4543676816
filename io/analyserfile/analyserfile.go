package analyserfile

import (
	"context"
	"encoding/json"
	"fmt"
	"os"

	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/io/store"
)

// Dialect names the embedded model for dialects, wherever a model's path is asked for.
const Dialect = "dialect"

// IsEmbedded reports whether a path names an embedded model. A file of the name [Dialect] comes before the model.
func IsEmbedded(path string) bool {
	if path != Dialect {
		return path == ""
	}
	file, err := os.Stat(path)
	return err != nil || file.IsDir()
}

// File returns the path of a model's file, or nothing for an embedded model.
func File(path string) string {
	if IsEmbedded(path) {
		return ""
	}
	return path
}

// Open reads the model at path. The empty path means the embedded model of the standard language.
func Open(ctx context.Context, path string) (*analyser.Model, error) {
	if path == "" {
		return analyser.Embedded()
	}
	if IsEmbedded(path) {
		return analyser.Dialect()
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
