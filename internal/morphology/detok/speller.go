package detok

import (
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
	"github.com/wasl-nlp/wasl/internal/morphology/enrich"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A Speller knows the full spelling of reduced words. The analyser is one.
type Speller interface {
	// Enrich appends a line in its full spelling.
	Enrich(dst, line []byte) []byte
	// Weigh visits the spellings of the words at some places in a line, with their scores in nats.
	Weigh(words []string, places []int, visit func(place int, spelling []byte, score float32))
}

// These were set on held-out news and translations.
const (
	spellerWeight = 0.8 // against the language model
	annaWeight    = 3   // more for أن or إن, which depend on words out of an n-gram's reach
	unlistedDoubt = 8   // in nats, of a spelling that the speller does not offer
	// formBeam is how far a form may lag behind the best, in log10, and still be shown to the language model.
	// It settles most doubtful words, which is what keeps joint enrichment fast.
	formBeam = 1
)

// A shortlist narrows the forms of a line's words to those that table and speller together find likely.
type shortlist struct {
	words  []string
	places []int
	offers []offer
	forms  []form // copies, since the table's own are shared
}

type offer struct {
	place    int
	spelling []byte
	score    float32
}

func (l *shortlist) narrow(slots []slot, speller Speller) {
	l.words, l.places, l.offers, l.forms = l.words[:0], l.places[:0], l.offers[:0], l.forms[:0]
	for i := range slots {
		l.words = append(l.words, slots[i].surface)
		if len(slots[i].forms) > 1 {
			l.places = append(l.places, i)
		}
	}
	if len(l.places) == 0 {
		return
	}
	speller.Weigh(l.words, l.places, l.note)
	for offers := range adjacent.Runs(l.offers, func(o *offer) int { return o.place }) {
		l.keepLikely(&slots[offers[0].place], offers)
	}
}

func (l *shortlist) note(place int, spelling []byte, score float32) {
	l.offers = append(l.offers, offer{place, spelling, score})
}

func (l *shortlist) keepLikely(s *slot, offers []offer) {
	weight := float32(spellerWeight)
	if enrich.IsInna(s.surface) {
		weight = annaWeight
	}
	l.forms = append(l.forms, s.forms...)
	forms, best := l.forms[len(l.forms)-len(s.forms):], float32(math.Inf(-1))
	for i := range forms {
		f := &forms[i]
		f.doubt = weight * math.Log10E * doubt(f.surface, offers)
		if f.prior() > best {
			best, s.surface = f.prior(), f.surface
		}
	}
	s.forms = slices.DeleteFunc(forms, func(f form) bool { return f.prior() < best-formBeam })
}

// doubt returns how far a surface is behind the best offer, in nats.
func doubt(surface string, offers []offer) float32 {
	top, own := offers[0].score, float32(math.Inf(-1))
	for _, o := range offers {
		top = max(top, o.score)
		if string(o.spelling) == surface {
			own = o.score
		}
	}
	if math.IsInf(float64(own), -1) && arabic.Key(surface) != arabic.Key(string(offers[0].spelling)) {
		return 0 // it differs in more than the speller judges, such as a hamza's seat
	}
	return min(top-own, unlistedDoubt)
}
