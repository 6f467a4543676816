package estimate

import (
	"context"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/countfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// inventory describes some runs.
type inventory struct {
	Description    countfile.Description
	Example        string // the path of one, for messages
	RecordBytes    int64
	Batches        int
	Disposable     []string
	MixesAnalysers bool
}

// survey is an inventory with the runs' words and a sample of their n-grams.
type survey struct {
	inventory
	grams *kneserney.Survey
}

// storedSurvey is a survey on its way to the next step.
type storedSurvey struct {
	Inventory inventory
	Grams     stage.Stored[*kneserney.Survey]
}

var surveyRuns = stage.Map("survey runs", surveyBatch)

func surveyBatch(ctx context.Context, job stage.Job, p Params, b batch) (exchange.Term[storedSurvey], error) {
	stored, err := stage.Once(ctx, job, fmt.Sprint("survey-", b.Index), func(dir string) (storedSurvey, error) {
		var spent []string
		for _, run := range b.Items {
			spent = append(spent, run.Spent...)
		}
		if err := store.RemoveEach(ctx, spent); err != nil {
			return storedSurvey{}, err
		}
		sampled := len(b.Items)
		if !p.showsSections() {
			sampled = 1 // the sample only balances the tasks, so one run can speak for its batch
		}
		var sum survey
		err := openRuns(ctx, b.Items, sampled, func(runs []openRun) (err error) {
			sum, err = addInTree(runs, 1, p.survey)
			return err
		})
		if err != nil {
			return storedSurvey{}, err
		}
		sum.Batches = 1
		return sum.save(ctx, dir)
	})
	return exchange.Term[storedSurvey]{Index: b.Index, Value: stored}, err
}

func (p Params) survey(run openRun) (s survey, err error) {
	if run.Order < p.Order {
		const problem = "counts of order %d cannot give a model of order %d: count the text again at that order"
		return s, fmt.Errorf(problem, run.Order, p.Order)
	}
	s.inventory = inventory{Description: run.Description, Example: run.Path, RecordBytes: run.recordBytes}
	if run.Disposable {
		s.Disposable = []string{run.Path}
	}
	if run.records == nil {
		s.grams = &kneserney.Survey{Words: run.words}
		return s, nil
	}
	records := counts.NewMerger(run.Order, []counts.Source{run.source(nil)})
	s.grams, err = kneserney.NewSurvey(records, run.words, p.Order, p.smallestSection())
	if err != nil {
		return s, fmt.Errorf("%s: %w", run.Path, err)
	}
	return s, nil
}

var addSurveys = exchange.NewSum("join vocabularies",
	func(ctx context.Context, job stage.Job, index int, parts []storedSurvey) (storedSurvey, error) {
		stored, err := stage.Once(ctx, job, fmt.Sprint("survey-", index), func(dir string) (storedSurvey, error) {
			sum, err := loadSurveys(ctx, parts, 1)
			if err != nil {
				return storedSurvey{}, err
			}
			return sum.save(ctx, dir)
		})
		if err != nil {
			return stored, err
		}
		return stored, removeSurveys(ctx, parts)
	})

func (s survey) save(ctx context.Context, dir string) (storedSurvey, error) {
	grams, err := stage.Save(ctx, store.Join(dir, "survey"), s.grams)
	return storedSurvey{s.inventory, grams}, err
}

// loadSurveys returns the sum of stored surveys.
func loadSurveys(ctx context.Context, parts []storedSurvey, workers int) (survey, error) {
	return addInTree(parts, workers, func(part storedSurvey) (survey, error) {
		grams, err := part.Grams.Load(ctx)
		return survey{part.Inventory, grams}, err
	})
}

func removeSurveys(ctx context.Context, parts []storedSurvey) error {
	var paths []string
	for _, part := range parts {
		paths = append(paths, part.Grams.Path)
	}
	return store.RemoveEach(ctx, paths)
}

// addInTree adds up the surveys of one or more items in a balanced tree, so each worker holds only a few at a time.
func addInTree[T any](items []T, workers int, surveyOf func(T) (survey, error)) (survey, error) {
	if len(items) == 1 {
		return surveyOf(items[0])
	}
	var halves errgroup.Group
	halves.SetLimit(min(workers, 2))
	var sums [2]survey
	for i, half := range [][]T{items[:len(items)/2], items[len(items)/2:]} {
		halves.Go(func() (err error) {
			sums[i], err = addInTree(half, max(workers/2, 1), surveyOf)
			return err
		})
	}
	if err := halves.Wait(); err != nil {
		return survey{}, err
	}
	return sums[0].add(sums[1])
}

func (s survey) add(other survey) (_ survey, err error) {
	if !mergeable(other.Description.Settings, s.Description.Settings) {
		return s, mismatch(other.Example, other.Description.Settings, s.Example, s.Description.Settings)
	}
	s.MixesAnalysers = s.MixesAnalysers || other.MixesAnalysers || other.Description.Analyser != s.Description.Analyser
	s.Description.Reserved += other.Description.Reserved
	s.RecordBytes += other.RecordBytes
	s.Batches += other.Batches
	s.Disposable = append(s.Disposable, other.Disposable...)
	s.grams, err = s.grams.Add(other.grams)
	return s, err
}
