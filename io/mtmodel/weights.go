package mtmodel

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"

	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/generalize"
	"github.com/wasl-nlp/wasl/io/store"
)

const weightsVersion = 1

// Weights are what tuning finds.
type Weights struct {
	Features decoder.Vector
	// Generalization is nil unless tuning had a lexicon.
	Generalization generalize.Weights
}

// storedWeights name the features as n-best lists do.
type storedWeights struct {
	Version        int                  `json:"version"`
	Model          string               `json:"model"`
	Features       map[string][]float64 `json:"features"`
	Generalization generalize.Weights   `json:"generalization,omitempty"`
}

// WeightsPath returns where the model's tuned weights are kept.
func (m *Model) WeightsPath() string { return store.Join(m.Dir, "weights.json") }

// WriteWeights keeps tuned weights with the model.
func (m *Model) WriteWeights(ctx context.Context, w Weights) error {
	stored := storedWeights{weightsVersion, m.ID, map[string][]float64{}, w.Generalization}
	for _, group := range decoder.Groups() {
		stored.Features[group.Name] = w.Features[group.Start:group.End]
	}
	data, err := json.MarshalIndent(stored, "", "  ")
	if err == nil {
		_, err = store.WriteFile(ctx, m.WeightsPath(), append(data, '\n'))
	}
	return err
}

// ReadWeights returns the model's tuned weights, or the default ones if it has none.
func (m *Model) ReadWeights(ctx context.Context) (Weights, error) {
	path := m.WeightsPath()
	data, err := store.ReadFile(ctx, path)
	if errors.Is(err, fs.ErrNotExist) {
		return Weights{Features: decoder.DefaultWeights()}, nil
	}
	if err != nil {
		return Weights{}, err
	}
	w, model, err := parseWeights(data)
	if err != nil {
		return Weights{}, fmt.Errorf("%s: %w", path, err)
	}
	if model != m.ID {
		slog.Warn(path + " was tuned before the model was last trained; run wasl mt tune again")
	}
	return w, nil
}

func parseWeights(data []byte) (w Weights, model string, err error) {
	var stored storedWeights
	if err := json.Unmarshal(data, &stored); err != nil {
		return w, "", fmt.Errorf("%w; mend it, or run wasl mt tune again", err)
	}
	if stored.Version > weightsVersion {
		return w, "", fmt.Errorf("weights of version %d, but this program reads up to version %d: upgrade Wasl",
			stored.Version, weightsVersion)
	}
	for _, group := range decoder.Groups() {
		values := stored.Features[group.Name]
		if len(values) != group.End-group.Start {
			return w, "", fmt.Errorf("feature %s has %d weights; want %d",
				group.Name, len(values), group.End-group.Start)
		}
		copy(w.Features[group.Start:], values)
	}
	w.Generalization = stored.Generalization
	return w, stored.Model, nil
}
