package jointfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"

	"github.com/parquet-go/parquet-go"

	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
)

var format = parquetfile.Format{Name: "joint morphological-lexical model", Version: 1}

// Origin says how a model's trees were made.
type Origin struct {
	joint.Segmentation
	// Analyser is the path of the analyser's model; empty means the embedded one.
	Analyser   string `json:"analyser,omitempty"`
	AnalyserID string `json:"analyser_id"`
}

// NewParser returns a parser of such trees for a model of the given form.
func (o *Origin) NewParser(ctx context.Context, form joint.Form) (*joint.Parser, error) {
	if _, err := form.Questions(); err != nil {
		return nil, err
	}
	if o.Scheme.Affixes && o.Affixes == nil {
		return nil, fmt.Errorf("scheme %s needs an affix segmenter, and there is none", o.Scheme.Name)
	}
	model, err := analyserfile.Open(ctx, o.Analyser)
	if err != nil {
		return nil, err
	}
	if id := model.ID(); id != o.AnalyserID {
		slog.Warn(fmt.Sprintf("the joint model was trained with analyser %s, not this one (%s), "+
			"so some words will be parsed otherwise",
			o.AnalyserID, id))
	}
	return joint.NewParser(model, o.Segmentation, form), nil
}

type meta struct {
	Questions []string `json:"questions"`
	Origin    *Origin  `json:"origin,omitempty"`
}

type row struct {
	Question string  `parquet:"question,dict"`
	Answers  string  `parquet:"answers"`
	Class    int32   `parquet:"class"`
	Morpheme string  `parquet:"morpheme,dict"`
	Value    float32 `parquet:"weight"`
}

const (
	batchRows = 4096
	groupRows = 1 << 20
)

// Write writes a model. The origin is nil if its trees were given ready-made.
func Write(ctx context.Context, path string, model *joint.Model, origin *Origin) error {
	if model == nil {
		return fmt.Errorf("there is no model to write to %s", path)
	}
	_, err := store.Write(ctx, path, func(file io.Writer) error {
		description := meta{Questions: model.Questions().Names(), Origin: origin}
		w, err := parquetfile.NewWriter[row](file, format, description, parquet.MaxRowsPerRowGroup(groupRows))
		if err != nil {
			return err
		}
		batch := make([]row, 0, batchRows)
		for weight := range model.Weights() {
			batch = append(batch, row(weight))
			if len(batch) == batchRows {
				if _, err := w.Write(batch); err != nil {
					return err
				}
				batch = batch[:0]
			}
		}
		_, err = w.Write(batch)
		return errors.Join(err, w.Close())
	})
	return err
}

// Read reads a model, and its origin if it has one.
func Read(ctx context.Context, path string) (*joint.Model, *Origin, error) {
	file, err := store.Open(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	var r reader
	if err := parquetfile.Read(path, file, file.Size(), format, &r.meta, func(rows []row) error {
		return errors.Join(r.add(rows), ctx.Err())
	}); err != nil {
		return nil, nil, err
	}
	if r.loader == nil {
		return nil, nil, fmt.Errorf("%s: the model has no weights", path)
	}
	model, err := r.loader.Model()
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if joint.GiveAnswersAway(model.Questions()) {
		slog.Warn(path + " is told each word before it predicts the word's morphemes, " +
			"so its scores hardly tell good text from bad: train it again")
	}
	return model, r.meta.Origin, nil
}

type reader struct {
	meta   meta
	loader *joint.Loader
	rows   int64
}

func (r *reader) add(rows []row) error {
	if r.loader == nil {
		questions, err := joint.ParseStoredQuestions(r.meta.Questions)
		if err != nil {
			return err
		}
		r.loader = joint.NewLoader(questions)
	}
	for _, weight := range rows {
		r.rows++
		if err := r.loader.Add(joint.Weight(weight)); err != nil {
			return fmt.Errorf("row %d: %w", r.rows, err)
		}
	}
	return nil
}

// Open reads a model for scoring plain text.
func Open(ctx context.Context, path string) (*joint.Scorer, error) {
	model, origin, err := Read(ctx, path)
	if err != nil {
		return nil, err
	}
	if origin == nil {
		return nil, fmt.Errorf("%s was trained on ready-made trees, so it scores only trees: "+
			"use wasl joint score --trees", path)
	}
	parser, err := origin.NewParser(ctx, model.Questions().Form())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &joint.Scorer{Model: model, Parser: parser}, nil
}

// Is tells a joint model from an n-gram model, which is never Parquet. It
// leaves every error for the reader of the one or the other to report.
func Is(ctx context.Context, path string) bool {
	file, err := store.Open(ctx, path)
	if err != nil {
		return false
	}
	defer file.Close()
	var magic [4]byte
	_, err = file.ReadAt(magic[:], 0)
	return err == nil && string(magic[:]) == "PAR1"
}
