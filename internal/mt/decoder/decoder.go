package decoder

import (
	"fmt"
	"slices"
	"strings"
	"sync"
)

const (
	maxDistortion = 60   // bound by the width of a coverage's bitmap
	maxWords      = 1000 // of one search, which takes about 10 KB a word
)

// Limits trade the search's speed against its errors.
type Limits struct {
	// Beam is the number of partial translations kept for each number of words covered.
	Beam int `yaml:"beam"`
	// Distortion is the longest jump between phrases, in source words; 0 keeps their order.
	Distortion int `yaml:"distortion"`
	// Options is the number of translations tried for each source phrase.
	Options int `yaml:"options"`
}

// DefaultLimits returns the limits that Wasl translates with.
func DefaultLimits() Limits { return Limits{Beam: 50, Distortion: 6, Options: 20} }

// Validate says what is wrong with the limits.
func (l Limits) Validate() error {
	switch {
	case l.Beam < 1:
		return fmt.Errorf("the beam is %d; it must be at least 1", l.Beam)
	case l.Options < 1:
		return fmt.Errorf("the number of options is %d; it must be at least 1", l.Options)
	case l.Distortion < 0 || l.Distortion > maxDistortion:
		return fmt.Errorf("the distortion limit is %d; it must be from 0 to %d", l.Distortion, maxDistortion)
	}
	return nil
}

// A Decoder translates under fixed weights. It is safe for concurrent use.
type Decoder struct {
	models   *Models
	source   Source
	weights  Vector
	limits   Limits
	searches sync.Pool
}

// New returns a decoder that chooses among the options of the table, and of a source unless that is nil.
// The limits must be valid.
func New(models *Models, weights Vector, limits Limits, source Source) *Decoder {
	d := &Decoder{models: models, source: source, weights: weights, limits: limits}
	d.searches.New = func() any { return newSearch(d) }
	return d
}

// A Translation is a tokenized sentence with the features of its best derivation.
type Translation struct {
	Text     string
	Features Vector
	Score    float64
}

// Translate returns up to n different translations of a tokenized sentence, best first. There is
// always one. A line of more than maxWords is translated in pieces, and gets just that one.
func (d *Decoder) Translate(words []string, n int) []Translation {
	if len(words) > maxWords {
		return []Translation{d.translateInPieces(words)}
	}
	s := d.searches.Get().(*search)
	defer d.searches.Put(s)
	s.lm.trim()
	s.weigher.trim()
	s.chart.fill(s.weigher, words)
	s.run(int32(len(words)))
	return s.best(n)
}

func (d *Decoder) translateInPieces(words []string) (whole Translation) {
	var texts []string
	for piece := range slices.Chunk(words, maxWords) {
		t := d.Translate(piece, 1)[0]
		texts, whole.Score = append(texts, t.Text), whole.Score+t.Score
		for i, value := range t.Features {
			whole.Features[i] += value
		}
	}
	whole.Text = strings.Join(texts, " ")
	return whole
}
