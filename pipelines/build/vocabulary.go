package build

import (
	"context"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/estimate"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// params returns the parameters of a model of the given order, but for its outputs and its list of words.
func (p Pruning) params(order int, taskBytes int64) estimate.Params {
	return estimate.Params{Order: order, Prune: p.Prune, MostFrequent: p.VocabularySize, Memory: taskBytes}
}

// A wordList is the only tokens that a model may have; an empty one allows all.
type wordList []string

func (p Pruning) readVocabulary(ctx context.Context) (wordList, error) {
	if p.Vocabulary == "" {
		return nil, nil
	}
	lines, err := corpus.ReadLines(ctx, p.Vocabulary, corpus.Options{Verbatim: true, Format: corpus.Text})
	words := strings.Fields(strings.Join(lines, " "))
	if err == nil && len(words) == 0 {
		err = fault.Invalid.Errorf("the vocabulary %s is empty: list the tokens that the model may have", p.Vocabulary)
	}
	return words, err
}

// path returns where a job's workers find the list, or "" if it is empty.
func (w wordList) path(job stage.Job) string {
	if len(w) == 0 {
		return ""
	}
	return store.Join(job.Scratch, "vocabulary")
}

// stage copies the list to its path. The user's own file may be out of the workers' reach.
func (w wordList) stage(ctx context.Context, job stage.Job) error {
	if len(w) == 0 {
		return nil
	}
	_, err := store.WriteFile(ctx, w.path(job), []byte(strings.Join(w, "\n")))
	return err
}
