package decoder

import (
	"math"
	"strings"

	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

// Where each feature lies in a Vector. Probabilities enter as natural logarithms.
const (
	PreviousOrientation = 0
	NextOrientation     = PreviousOrientation + int(phrase.NumOrientations)
	Distortion          = NextOrientation + int(phrase.NumOrientations) // minus the words jumped
	LanguageModel       = Distortion + 1
	WordPenalty         = LanguageModel + 1 // minus the words written
	PhrasePenalty       = WordPenalty + 1   // the phrases used
	TranslationModel    = PhrasePenalty + 1
	UnknownWords        = TranslationModel + phrase.NumScores
	Generalization      = UnknownWords + 1
	NumFeatures         = Generalization + 1
)

// unknownCost is the feature value of a word that is passed through.
const unknownCost = -20

// lowestLog stands for the logarithm of 0, as in Moses.
const lowestLog = -100

// A Vector holds a value or a weight for each feature.
type Vector [NumFeatures]float64

// A Group is a run of features under the name that Moses gives it.
type Group struct {
	Name       string
	Start, End int
}

// LanguageModelName is the name of the language model's feature.
const LanguageModelName = "LM0"

// Groups lists all features in order.
func Groups() []Group {
	return []Group{
		{"LexicalReordering0", PreviousOrientation, Distortion},
		{"Distortion0", Distortion, LanguageModel},
		{LanguageModelName, LanguageModel, WordPenalty},
		{"WordPenalty0", WordPenalty, PhrasePenalty},
		{"PhrasePenalty0", PhrasePenalty, TranslationModel},
		{"TranslationModel0", TranslationModel, UnknownWords},
		{"UnknownWordPenalty0", UnknownWords, Generalization},
		{"Generalization0", Generalization, NumFeatures},
	}
}

// DefaultWeights returns the weights of an untuned system, which are Moses's.
func DefaultWeights() Vector {
	return Vector{
		0.3, 0.3, 0.3, 0.3, 0.3, 0.3,
		Distortion: 0.3, LanguageModel: 0.5, WordPenalty: -1, PhrasePenalty: 0.2,
		TranslationModel: 0.2, 0.2, 0.2, 0.2,
		UnknownWords: 0.5, Generalization: 0.2,
	}
}

// Dot returns the weighted sum of features.
func (v *Vector) Dot(features *Vector) (sum float64) {
	for i, weight := range v {
		sum += weight * features[i]
	}
	return sum
}

// ownFeatures returns the features of an option that do not depend on its neighbours, and its log
// probability for every orientation, of which a translation counts only those that occur.
func (o *Option) ownFeatures() (v Vector) {
	for i, p := range o.Scores {
		v[TranslationModel+i] = logOf(p)
	}
	for i := range o.Previous {
		v[PreviousOrientation+i], v[NextOrientation+i] = logOf(o.Previous[i]), logOf(o.Next[i])
	}
	if o.Target != "" {
		v[WordPenalty] = -float64(strings.Count(o.Target, " ") + 1)
	}
	v[PhrasePenalty] = 1
	v[Generalization] = float64(o.Generalization)
	if o.unknown {
		v[UnknownWords] = unknownCost
	}
	return v
}

func logOf(p float32) float64 {
	if p > 0 {
		return math.Log(float64(p))
	}
	return lowestLog
}

// A span is the source words [start, end). That before the first phrase is the zero span.
type span struct{ start, end int32 }

// placeAfter says how s lies to the span translated before it, and how many words the jump is.
func (s span) placeAfter(last span) (phrase.Orientation, int32) {
	jump := max(s.start-last.end, last.end-s.start)
	switch {
	case jump == 0:
		return phrase.Monotone, 0
	case s.end == last.start:
		return phrase.Swap, jump
	}
	return phrase.Discontinuous, jump
}
