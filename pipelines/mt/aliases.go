package mt

import (
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/tuning"
)

// A Decoder translates under fixed weights. It is safe for concurrent use.
type Decoder = decoder.Decoder

// Limits trade the search's speed against its errors.
type Limits = decoder.Limits

// A Translation is a tokenized sentence with the features of its best derivation.
type Translation = decoder.Translation

// TuningOptions say how the weights are tuned, and for how long.
type TuningOptions = tuning.Options

// A Tuner is a way to fit weights to n-best lists. The empty one is MIRA.
type Tuner = tuning.Tuner

// The tuners.
const (
	MIRA = tuning.MIRA
	MERT = tuning.MERT
)
