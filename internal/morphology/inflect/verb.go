package inflect

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

type verbEnding struct {
	letters string
	gender  scheme.Gender
	number  scheme.Number
}

var (
	perfectEndings = [...]verbEnding{
		{"", scheme.Masculine, scheme.Singular}, {"ت", scheme.Feminine, scheme.Singular},
		{"وا", scheme.Masculine, scheme.Plural}, {"نا", 0, scheme.Plural}, {"تم", scheme.Masculine, scheme.Plural},
		{"تا", scheme.Feminine, scheme.Dual}, {"ا", scheme.Masculine, scheme.Dual},
		{"ن", scheme.Feminine, scheme.Plural},
	}
	imperfectEndings = [...]verbEnding{
		{"", 0, 0}, {"ون", scheme.Masculine, scheme.Plural}, {"وا", scheme.Masculine, scheme.Plural},
		{"ان", 0, scheme.Dual}, {"ين", scheme.Feminine, scheme.Singular}, {"ا", 0, scheme.Dual},
		{"ن", scheme.Feminine, scheme.Plural},
	}
)

// inflectVerb tries the base as each person of each tense. The best guess is the
// one whose other forms the corpus has seen most; the lemma is the perfect.
func inflectVerb(base string, stats wordstats.Table) Inflection {
	c := conjugator{stats: stats, best: Inflection{Lemma: base, Gender: scheme.Masculine, Number: scheme.Singular}}
	if strings.HasPrefix(base, "ي") && arabic.Len(base) > 2 {
		c.best.Prefix = "ي"
	} else {
		c.tryPerfect(base)
	}
	if prefix := arabic.First(base, 1); strings.Contains("يتنأا", prefix) && arabic.Len(base) > 2 {
		c.tryImperfect(prefix, base[len(prefix):])
	}
	return c.best
}

type conjugator struct {
	stats wordstats.Table
	best  Inflection
	top   int
}

func (c *conjugator) level(form string) int { return int(c.stats.Profile(form).Levels[wordstats.Bare]) }

func (c *conjugator) offer(in Inflection, score int) {
	if score > c.top {
		c.best, c.top = in, score
	}
}

// perfectLevel is the evidence that a form is a perfect: it and its feminine both occur.
func (c *conjugator) perfectLevel(lemma string) int {
	stem := strings.TrimRight(lemma, "ىا")
	if arabic.Len(stem) < 2 {
		return 0
	}
	return min(c.level(lemma), c.level(stem+"ت"))
}

func (c *conjugator) tryPerfect(base string) {
	for _, e := range perfectEndings {
		stem, ok := cutEnding(base, e.letters)
		if !ok {
			continue
		}
		lemmas := []string{stem}
		if e.letters != "" {
			lemmas = append(lemmas, weakPerfects(stem)...)
		}
		lemma, score := likeliest(c.perfectLevel, lemmas...)
		if e.letters == "ت" || e.letters == "وا" {
			score++ // few verbs end so by themselves
		}
		c.offer(Inflection{Lemma: lemma, Gender: e.gender, Number: e.number, Suffix: e.letters}, score)
	}
}

// weakPerfects restores the long vowel that an ending drops: انتهت, دعوا, قلنا.
func weakPerfects(stem string) []string {
	lemmas := []string{strings.TrimSuffix(stem, "ي") + "ى"}
	if arabic.Len(stem) == 2 {
		lemmas = append(lemmas, stem+"ا", arabic.First(stem, 1)+"ا"+arabic.Last(stem, 1))
	}
	return lemmas
}

func (c *conjugator) tryImperfect(prefix, rest string) {
	for _, e := range imperfectEndings {
		stem, ok := cutEnding(rest, e.letters)
		if !ok {
			continue
		}
		in := Inflection{Gender: e.gender, Number: e.number, Prefix: prefix, Suffix: e.letters}
		in.agreeWithPrefix()
		score := min(c.level("ي"+stem), c.level("ت"+stem))
		if prefix == "ي" {
			score += 2 // nothing else explains the prefix
		} else if prefix != "ت" {
			score -= 3 * wordstats.Octave // the first person is rare in print
		}
		if score > c.top {
			in.Lemma, _ = likeliest(c.perfectLevel, perfectsOf(stem)...)
			c.offer(in, score)
		}
	}
}

func (in *Inflection) agreeWithPrefix() {
	if in.Number == 0 {
		in.Number = scheme.Singular
		if in.Prefix == "ن" {
			in.Number = scheme.Plural
		}
	}
	if in.Gender == 0 && in.Prefix == "ي" {
		in.Gender = scheme.Masculine
	} else if in.Gender == 0 && in.Prefix == "ت" {
		in.Gender = scheme.Feminine
	}
}

// perfectsOf lists the perfects that an imperfect stem may belong to, the default first.
func perfectsOf(stem string) []string {
	n, last := arabic.Len(stem), arabic.Last(stem, 1)
	body := stem[:len(stem)-len(last)]
	forms := []string{stem}
	switch {
	case stem == "رى":
		return []string{"رأى"}
	case last == "ي" || last == "ى":
		forms = []string{body + "ى"}
	case last == "و":
		forms = []string{body + "ا"}
	case n > 2 && strings.Contains("وي", arabic.Last(body, 1)):
		hollow := body[:len(body)-len(last)] + "ا" + last
		forms = []string{hollow, stem}
		if n == 3 {
			forms = forms[:1]
		}
	}
	if strings.HasPrefix(stem, "ؤ") {
		forms[0] = "أ" + forms[0][len(last):]
	}
	switch first := forms[0]; {
	case n == 2:
		forms = append(forms, "و"+first, "أ"+first, arabic.First(stem, 1)+"ا"+last)
	case n == 3:
		forms = append(forms, "أ"+first)
	case strings.HasPrefix(stem, "ست") || strings.HasPrefix(stem, "ن") || strings.HasSuffix(arabic.First(stem, 2), "ت"):
		forms = append([]string{"ا" + first}, forms...)
	}
	return forms
}
