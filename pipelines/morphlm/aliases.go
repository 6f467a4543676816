package morphlm

import (
	"github.com/wasl-nlp/wasl/internal/eval/perplexity"
	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
)

// Training holds the options of the optimiser.
type Training = maxent.Training

// A Row is one model's scores in a comparison.
type Row = perplexity.Row
