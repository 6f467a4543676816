package decoder

import (
	"cmp"
	"slices"

	"github.com/wasl-nlp/wasl/internal/mt/phrase"
)

// maxKeptChoices bounds what a weigher remembers between sentences.
const maxKeptChoices = 1 << 17

// A choice is an option with its features weighted.
type choice struct {
	option         *measured
	span           span
	words          []uint32 // the option's, at hand for the search
	own            float64  // the features that do not depend on the neighbours
	previous, next [phrase.NumOrientations]float64
	// estimate is the score to expect of the choice: with no history, and translated in order.
	estimate float64
	// nextClass is equal for choices whose next is equal.
	nextClass int32
}

// A weigher makes choices of options. It remembers those of the table's phrases, since the common phrases have the
// most translations and come again in nearly every sentence.
type weigher struct {
	*Decoder
	lm      *cachedModel
	classes map[phrase.Reordering]int32
	phrases map[string][]choice
	kept    int      // options behind the choices in phrases
	weighed []choice // scratch
}

func newWeigher(d *Decoder, lm *cachedModel) *weigher {
	return &weigher{Decoder: d, lm: lm, classes: map[phrase.Reordering]int32{}, phrases: map[string][]choice{}}
}

// trim bounds the memory. It invalidates classes, so it is called between sentences.
func (w *weigher) trim() {
	if w.kept+len(w.classes) > maxKeptChoices {
		clear(w.classes)
		clear(w.phrases)
		w.kept = 0
	}
}

// fromTable returns the best choices for a source phrase. They have no span yet.
func (w *weigher) fromTable(source string) []choice {
	choices, known := w.phrases[source]
	if known {
		return choices
	}
	options := w.models.lookUp(source, w.lm)
	if options == nil {
		return nil
	}
	choices = w.best(options)
	w.phrases[source] = choices
	w.kept += len(options)
	return choices
}

// fromOptions returns the best choices among one span's options.
func (w *weigher) fromOptions(options ...Option) []choice {
	all := make([]measured, len(options))
	for i := range options {
		all[i] = measure(&options[i], w.lm)
	}
	return w.best(all)
}

// best returns as many options as the limits allow, best estimate first.
func (w *weigher) best(options []measured) []choice {
	all, order := w.weighed[:0], make([]int, len(options))
	for i := range options {
		all, order[i] = append(all, w.weigh(&options[i])), i
	}
	w.weighed = all
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(all[b].estimate, all[a].estimate), a-b) })
	choices := make([]choice, min(len(options), w.limits.Options))
	for i := range choices {
		choices[i] = all[order[i]]
		choices[i].nextClass = w.classOf(choices[i].option.Next)
	}
	return choices
}

func (w *weigher) weigh(o *measured) choice {
	ch, features := choice{option: o, words: o.words}, o.features
	for i := range ch.previous {
		ch.previous[i] = w.weights[PreviousOrientation+i] * features[PreviousOrientation+i]
		ch.next[i] = w.weights[NextOrientation+i] * features[NextOrientation+i]
	}
	clear(features[PreviousOrientation:Distortion])
	ch.own = w.weights.Dot(&features)
	ch.estimate = ch.own + w.weights[LanguageModel]*o.logProb +
		ch.previous[phrase.Monotone] + ch.next[phrase.Monotone]
	return ch
}

func (w *weigher) classOf(next phrase.Reordering) int32 {
	class := w.classes[next]
	if class == 0 {
		class = int32(len(w.classes) + 1)
		w.classes[next] = class
	}
	return class
}
