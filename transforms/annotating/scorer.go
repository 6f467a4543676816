package annotating

import (
	"bytes"
	"context"
	"errors"
	"math"
	"runtime"
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/io/lmfile"
	"github.com/wasl-nlp/wasl/io/segmentation"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/shared"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// OpenModel opens a model until release is called. Tasks that run in this process meanwhile use the same copy.
func OpenModel(ctx context.Context, file store.Info) (model *lmfile.Model, release func() error, _ error) {
	return shared.Acquire(file, func() (*ngram.Model, error) { return lmfile.Open(ctx, file.Path) })
}

// A scorer segments and scores texts. All tasks of a process share one.
type scorer struct {
	format   scheme.Format
	analyser *analyser.Analyser
	models   []*ngram.Model // the model, and perhaps the general one
}

func (s Scoring) scorer(ctx context.Context) (*scorer, error) {
	return stage.Shared(stage.Key("scorer", s), func() (*scorer, error) {
		setup, err := segmentation.Open(ctx, s.Segmentation)
		if err != nil {
			return nil, err
		}
		options := analyser.Options{Norm: setup.Norm, CacheBytes: s.CacheBytes}.Serving(setup.Format.Scheme)
		made := &scorer{format: setup.Format, analyser: analyser.New(setup.Model, options)}
		for _, file := range []store.Info{s.Model, s.General} {
			if file.Path == "" {
				continue
			}
			model, release, err := OpenModel(ctx, file)
			if err != nil {
				return nil, err
			}
			// No task knows that it is a worker's last, so the models go when the scorer does.
			runtime.AddCleanup(made, func(release func() error) { _ = release() }, release)
			made.models = append(made.models, model)
		}
		return made, nil
	})
}

// A document is the text of a record, and what the models make of it.
type document struct {
	text      []byte
	segmented string // each sentence with its line end
	sentences int
	tallies   [2]ngram.Tally // by model
}

// difference is the cross-entropy under the model less that under the general one, in bits a token.
func (d *document) difference() float64 {
	return (d.tallies[1].LogProb - d.tallies[0].LogProb) / float64(d.tallies[0].Tokens) / math.Log10(2)
}

// score takes all sentences of many documents at once, so that their look-ups overlap.
func (s *scorer) score(documents []*document) error {
	defer runtime.KeepAlive(s)
	text := s.segment(documents)
	var err error
	for i, model := range s.models {
		current, done := 0, 0
		for sentence := range ngram.ScoreLines(model, strings.Lines(text), ngram.Marks{}) {
			for done == documents[current].sentences {
				current, done = current+1, 0
			}
			documents[current].tallies[i].Add(ngram.Sum(sentence.Scores))
			done++
		}
		err = errors.Join(err, model.Err())
	}
	return err
}

// segment returns the sentences of all documents. A line without a token is none.
func (s *scorer) segment(documents []*document) string {
	text := make([]byte, 0, 2*batchBytes)
	var words []*scheme.Word
	ends := make([]int, len(documents))
	for i, d := range documents {
		for line := range bytes.SplitSeq(d.text, []byte("\n")) {
			words = s.analyser.Analyse(words[:0], line)
			if len(words) > 0 {
				text = append(s.format.AppendLine(text, words), '\n')
				d.sentences++
			}
		}
		ends[i] = len(text)
	}
	all, start := string(text), 0
	for i, d := range documents {
		d.segmented, start = all[start:ends[i]], ends[i]
	}
	return all
}
