package jointlm

import (
	"context"
	"fmt"
	"log/slog"
	"math"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
	"github.com/wasl-nlp/wasl/io/jointfile"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// FitParams says how the weights are found and where the model goes.
type FitParams struct {
	Questions []string
	Training  maxent.Training
	Output    string
}

// Summary gives the sizes of a model and of its training text.
type Summary struct {
	Sentences, Words, Morphemes int64
	Vocabulary, Features        int
}

// Fit trains the model, on one worker, and writes it. The job is that which counted the features.
func Fit(
	s beam.Scope, job stage.Job, params FitParams, shards stage.Items[Shard], counts stage.Items[Counts],
) stage.Items[Summary] {
	s = s.Scope("jointlm.Fit")
	return fit.Apply(s, job, params, stage.Attach(s, listShards.Apply(s, job, struct{}{}, shards), counts))
}

var listShards = stage.Gather("list trees", func(
	_ context.Context, _ stage.Job, _ struct{}, shards []Shard,
) ([][]Shard, error) {
	return [][]Shard{shards}, nil
})

var fit = stage.Map("fit weights", func(
	ctx context.Context, job stage.Job, p FitParams, task stage.With[[]Shard, Counts],
) (Summary, error) {
	if len(task.Item) == 0 || len(task.Side) == 0 {
		return Summary{}, fault.Invalid.Errorf("fitting needs trees and the counts of their features")
	}
	if err := validateTraining(p.Training); err != nil {
		return Summary{}, err
	}
	model, err := train(ctx, job, p, task.Item, task.Side)
	if err != nil {
		return Summary{}, err
	}
	return publish(ctx, job, p.Output, model, task.Item[0].Origin)
})

func validateTraining(t maxent.Training) error {
	if t.Epochs < 1 || !(t.Rate > 0) || !(t.L2 >= 0) || math.IsInf(t.Rate+t.L2, 0) {
		return fault.Invalid.Errorf("epochs %d, rate %v, l2 %v: each must be finite, and above 0 but for l2",
			t.Epochs, t.Rate, t.L2)
	}
	return nil
}

func train(ctx context.Context, job stage.Job, p FitParams, shards []Shard, parts []Counts) (*joint.Model, error) {
	counted, err := stage.Stored[CountParams]{Path: questionsPath(job)}.Load(ctx)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(counted.Questions, p.Questions) {
		return nil, fault.Invalid.Errorf("the questions %q were counted, so %q cannot be fitted",
			counted.Questions, p.Questions)
	}
	extractor, err := loadExtractor(ctx, censusPath(job), p.Questions)
	if err != nil {
		return nil, err
	}
	counts, err := readCounts(ctx, parts)
	if err != nil {
		return nil, err
	}
	trainer, err := joint.NewTrainer(extractor, counts)
	if err != nil {
		return nil, err
	}
	for _, shard := range shards {
		if err := shard.eachTree(ctx, trainer.Add); err != nil {
			return nil, err
		}
	}
	return trainer.Train(ctx, p.Training, func(epoch int) {
		slog.InfoContext(ctx, fmt.Sprintf("epoch %d of %d done", epoch, p.Training.Epochs))
	})
}

func publish(
	ctx context.Context, job stage.Job, output string, model *joint.Model, originPath string,
) (Summary, error) {
	census, err := stage.Stored[joint.Census]{Path: censusPath(job)}.Load(ctx)
	if err != nil {
		return Summary{}, err
	}
	var origin *jointfile.Origin
	if originPath != "" {
		origin, err = stage.Stored[*jointfile.Origin]{Path: originPath}.Load(ctx)
		if err != nil {
			return Summary{}, err
		}
	}
	return Summary{
		Sentences: census.Sentences, Words: census.Words, Morphemes: census.Morphemes,
		Vocabulary: model.Outcomes(), Features: model.Features(),
	}, jointfile.Write(ctx, output, model, origin)
}
