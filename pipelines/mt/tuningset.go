package mt

import (
	"context"
	"fmt"
	"log/slog"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
)

// checkTuningSet refuses a set that runs the other way, and warns of one that the model was trained on.
func (t *Translator) checkTuningSet(ctx context.Context, set Set) error {
	intoArabic := t.model.Direction == mtmodel.IntoArabic
	if len(set.References) > 0 &&
		(metrics.IsArabic(set.Source) == intoArabic || metrics.IsArabic(set.References[0]) != intoArabic) {
		return fault.Invalid.Errorf("the model translates %s, but the tuning set is not in those scripts: "+
			"check that its source and its references have not changed places", t.model.Direction)
	}
	seen, err := t.countTrainedOn(ctx, set.Source)
	if 5*seen > len(set.Source) {
		slog.Warn(fmt.Sprintf("%d of the %d tuning sentences are in the training corpus, "+
			"so BLEU will be too high and the weights will not suit new text", seen, len(set.Source)))
	}
	return err
}

func (t *Translator) countTrainedOn(ctx context.Context, lines []string) (seen int, _ error) {
	path, found := t.model.Build.Find(mtmodel.SourceText.Kind, mtmodel.SourceText.Scheme)
	if !found {
		return 0, nil
	}
	copies := map[string]int{}
	for _, line := range lines {
		copies[strings.Join(t.Tokenize([]byte(line)), " ")]++
	}
	training, err := corpus.Open(ctx, path, mtmodel.Tokens)
	if err != nil {
		return 0, err
	}
	defer training.Close()
	for training.Scan() {
		if count := copies[string(training.Bytes())]; count > 0 {
			seen += count
			delete(copies, training.Text())
		}
	}
	return seen, training.Err()
}
