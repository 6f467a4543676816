package analyserfile

import (
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
)

// A Model is all that an analyser has learnt. It is immutable.
type Model = analyser.Model

// An AffixSegmenter splits words under scheme IRAQI. It is safe for concurrent use.
type AffixSegmenter = iraqi.Segmenter

// An AffixConfig says how an AffixSegmenter is learnt.
type AffixConfig = iraqi.Config
