package rescorefile

import "github.com/wasl-nlp/wasl/internal/mt/rescore"

// Weights hold, by feature name, a weight for each of the feature's values.
type Weights = rescore.Weights
