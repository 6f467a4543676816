package inflect

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Inflection is what a base's own letters say.
type Inflection struct {
	Lemma          string
	Gender         scheme.Gender
	Number         scheme.Number
	Prefix, Suffix string // of the base in its free-standing spelling
}

// Inflect analyses a base by rule. Where the rules offer several lemmas, the
// corpus decides between them.
func Inflect(base string, pos scheme.POS, stats wordstats.Table) Inflection {
	if !arabic.IsWord(base) {
		return Inflection{Lemma: base}
	}
	switch pos {
	case scheme.Verb, scheme.Auxiliary:
		return inflectVerb(base, stats)
	case scheme.Noun, scheme.Adjective:
		return inflectNominal(base, pos == scheme.Adjective, stats)
	case scheme.ProperNoun:
		return Inflection{Lemma: base, Gender: genderOf(base), Number: scheme.Singular}
	default:
		return Inflection{Lemma: base}
	}
}

// Cuts returns where the five parts of a word lie in its surface: see scheme.Word.
func (in *Inflection) Cuts(surface string, r *clitic.Reading) [4]uint8 {
	host := r.Host
	if r.Base == "" {
		host = r.Particle + host // the preposition is the stem of له
	}
	proclitics := len(r.Conj) + len(r.Negation) + len(r.Particle)*min(1, len(r.Base))
	if r.Question {
		proclitics += len(clitic.Question)
	}
	host = host[max(0, len(host)-len(surface)+proclitics):] // للذي spells less of its host than الذي
	enclitics := len(r.Host) - len(r.Bound())
	bound := len(host) - enclitics
	stemEnd := len(r.Base) - len(in.Suffix)
	suffix := 0
	if in.Suffix != "" && stemEnd < bound {
		suffix = bound - stemEnd
	}
	return [4]uint8{uint8(len(surface) - len(host)), uint8(len(in.Prefix)), uint8(suffix), uint8(enclitics)}
}

// cutEnding removes an ending if that leaves at least two letters.
func cutEnding(word, ending string) (string, bool) {
	if stem, ok := strings.CutSuffix(word, ending); ok && arabic.Len(stem) >= 2 {
		return stem, true
	}
	return word, false
}

// likeliest returns the first candidate with the highest score, and that score.
func likeliest(score func(string) int, candidates ...string) (string, int) {
	best, top := candidates[0], score(candidates[0])
	for _, candidate := range candidates[1:] {
		if s := score(candidate); s > top {
			best, top = candidate, s
		}
	}
	return best, top
}

var lightEndings = [...]string{"يات", "يين", "يون", "ية", "ات", "ون", "ين", "وا", "نا", "يا", "ة", "ي", "ت", "ا"}

// LightStem drops what looks like an inflectional ending, so that relatives share a key.
func LightStem(base string) string {
	for _, ending := range lightEndings {
		if stem := len(base) - len(ending); stem >= 3*arabic.LetterSize && base[stem:] == ending {
			return base[:stem]
		}
	}
	return base
}
