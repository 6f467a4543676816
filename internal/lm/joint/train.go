package joint

import (
	"context"
	"sort"

	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
)

// A Trainer fits a model to the trees whose features were counted.
type Trainer struct {
	model  *Model
	events *maxent.Trainer
}

// DropRare removes from summed counts, in place, the contexts seen fewer than
// least times. It spares the first question, whose counts give the classes.
func DropRare(counts []maxent.Count, least int64) []maxent.Count {
	spared := sort.Search(len(counts), func(i int) bool { return counts[i].Context.Question > clusteringQuestion })
	return counts[:spared+len(maxent.DropRare(counts[spared:], least))]
}

// NewTrainer finds the output classes and lays out a weight for each of the
// summed counts of the extractor's events, which it reorders.
func NewTrainer(extractor *Extractor, counts []maxent.Count) (*Trainer, error) {
	weights, err := maxent.Untrained(maxent.Cluster(extractor.outcomes, counts, clusteringQuestion), counts)
	if err != nil {
		return nil, err
	}
	return &Trainer{model: &Model{extractor, weights}, events: maxent.NewTrainer(weights)}, nil
}

// Add adds a sentence of the corpus that the extractor was made for.
func (t *Trainer) Add(tree parsetree.Tree) {
	for contexts, outcome := range t.model.extractor.Events(tree) {
		t.events.Add(contexts, outcome)
	}
}

// Train returns the fitted model. It calls epochDone after each pass over the sentences.
func (t *Trainer) Train(ctx context.Context, settings maxent.Training, epochDone func(epoch int)) (*Model, error) {
	if err := t.events.Train(ctx, settings, epochDone); err != nil {
		return nil, err
	}
	return t.model, nil
}
