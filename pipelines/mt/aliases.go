package mt

import (
	"github.com/wasl-nlp/wasl/internal/mt/decoder"
	"github.com/wasl-nlp/wasl/internal/mt/mert"
)

// A Decoder translates under fixed weights. It is safe for concurrent use.
type Decoder = decoder.Decoder

// Limits trade the search's speed against its errors.
type Limits = decoder.Limits

// A Translation is a tokenized sentence with the features of its best derivation.
type Translation = decoder.Translation

// TuningOptions say how long tuning goes on.
type TuningOptions = mert.Options
