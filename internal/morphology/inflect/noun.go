package inflect

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

//go:embed plurals.txt
var pluralList string

var irregularPlurals = sync.OnceValue(func() map[string]string {
	singulars := map[string]string{}
	for fields := range Records(pluralList) {
		for pair := range slices.Chunk(fields, 2) {
			singulars[pair[0]], singulars[arabic.Reduce(pair[0])] = pair[1], pair[1]
		}
	}
	return singulars
})

// IsIrregularPlural reports whether Inflect knows a base's singular from its own list.
func IsIrregularPlural(base string) bool { return irregularPlurals()[base] != "" }

// pluralPatterns gives the singulars that a broken plural may have. A digit is a radical.
var pluralPatterns = [...]struct {
	plural    string
	singulars []string
}{
	{"أ12ا3", []string{"123", "1ا23", "12ي3"}},
	{"أ123ة", []string{"12ا3"}},
	{"123اء", []string{"12ي3", "1ا23"}},
	{"12و3", []string{"123"}},
	{"12ائ3", []string{"12ي3ة", "12ا3ة", "12ي3"}},
	{"1وا23", []string{"1ا23ة", "1ا23", "1و23"}},
	{"12ا3ي4", []string{"123ي4", "123و4", "123ا4", "123و4ة"}},
	{"م1ا23", []string{"م123", "م123ة"}},
	{"12ا34", []string{"1234", "1234ة"}},
}

func genderOf(singular string) scheme.Gender {
	switch arabic.Reduce(singular) {
	case "ارض", "حرب", "شمس", "نار", "ريح", "دار", "يد", "عين", "اذن", "ساق", "نفس", "روح", "سماء", "صحراء",
		"كهرباء", "سوق", "بئر", "كاس", "ام", "اخت", "بنت", "انثي", "اخري", "اولي", "كبري", "صغري", "عظمي",
		"عليا", "دنيا":
		return scheme.Feminine
	}
	if strings.HasSuffix(singular, "ة") {
		return scheme.Feminine
	}
	return scheme.Masculine
}

func inflectNominal(base string, adjective bool, stats wordstats.Table) Inflection {
	if singular, ok := irregularPlurals()[base]; ok {
		return Inflection{Lemma: singular, Gender: genderOf(singular), Number: scheme.Plural}
	}
	in, ok := soundEnding(base, stats)
	if !ok {
		in = Inflection{Lemma: base, Gender: genderOf(base), Number: scheme.Singular}
		if singular, ok := brokenPlural(base, stats); ok && !adjective {
			return Inflection{Lemma: singular, Gender: genderOf(singular), Number: scheme.Plural}
		}
		if _, feminine := cutEnding(base, "ة"); feminine {
			in.Suffix = "ة"
		}
	}
	if adjective {
		in.Lemma, _ = cutEnding(in.Lemma, "ة")
	}
	return in
}

// nounLevel is how often a form is seen with the article.
func nounLevel(stats wordstats.Table) func(string) int {
	return func(form string) int { return int(stats.Profile(form).Levels[wordstats.Definite]) }
}

// soundEndings are the endings of number and case. A word is taken to have one
// if the corpus has the rest as a noun, at most slack octaves rarer than the word.
var soundEndings = [...]struct {
	letters, restore string
	number           scheme.Number
	slack            int
}{
	{"تان", "ة", scheme.Dual, 0}, {"تين", "ة", scheme.Dual, 0}, {"تي", "ة", scheme.Dual, -2},
	{"تا", "ة", scheme.Dual, -2},
	{"ون", "", scheme.Plural, 5}, {"ين", "", scheme.Plural, 5}, {"و", "", scheme.Plural, -3},
	{"ان", "", scheme.Dual, -3}, {"ا", "", scheme.Singular, -2},
}

// soundEnding removes a plural, dual or accusative ending.
func soundEnding(base string, stats wordstats.Table) (Inflection, bool) {
	level := nounLevel(stats)
	if stem, ok := cutEnding(base, "ات"); ok && !endsInOwnAt(base) {
		lemma := stem + "ة"
		if level(stem) > level(lemma)+4*wordstats.Octave || level(lemma) == 0 && level(stem) > 0 {
			lemma = stem
		}
		return Inflection{Lemma: lemma, Gender: genderOf(lemma), Number: scheme.Plural, Suffix: "ات"}, true
	}
	for _, e := range soundEndings {
		stem, ok := cutEnding(base, e.letters)
		lemma, number := stem+e.restore, e.number
		if !ok || level(lemma) <= max(0, level(base)-e.slack*wordstats.Octave) ||
			arabic.Len(lemma) < 3 && e.letters != "ا" {
			continue
		}
		if e.letters == "ين" && level(stem+"ون") <= level(stem+"ان") && !strings.HasSuffix(stem, "ي") {
			// No nominative plural is in use, so this is a dual or a singular such as تحسين.
			number = scheme.Dual
			if level(lemma) < level(base) || arabic.Len(base) == 5 && strings.HasPrefix(base, "ت") {
				continue
			}
		}
		return Inflection{Lemma: lemma, Gender: genderOf(lemma), Number: number, Suffix: e.letters}, true
	}
	return Inflection{}, false
}

// endsInOwnAt picks out the words whose ات is part of the stem.
func endsInOwnAt(base string) bool {
	return slices.Contains([]string{"نبات", "ثبات", "اثبات", "اصوات", "اوقات", "ابيات", "اموات", "رفات"},
		arabic.Reduce(base))
}

// brokenPlural finds a singular that fits the base's pattern and is in the corpus.
func brokenPlural(base string, stats wordstats.Table) (string, bool) {
	level, letters := nounLevel(stats), []rune(base)
	for _, p := range pluralPatterns {
		radicals, ok := match(p.plural, letters)
		if !ok {
			continue
		}
		singulars := make([]string, len(p.singulars))
		for i, pattern := range p.singulars {
			singulars[i] = fill(pattern, radicals)
		}
		singular, seen := likeliest(level, singulars...)
		return singular, seen > max(0, level(base)-6*wordstats.Octave) && !isSingularLookalike(base, p.plural)
	}
	return "", false
}

// isSingularLookalike picks out singulars that fit a plural's pattern: تعاون, دراسة, نهائي.
func isSingularLookalike(base, pattern string) bool {
	return pattern == "12ا34" && strings.HasPrefix(base, "ت") ||
		pattern != "أ123ة" && strings.Contains("ةي", arabic.Last(base, 1))
}

func match(pattern string, letters []rune) (radicals [4]rune, ok bool) {
	i := 0
	for _, want := range pattern {
		switch {
		case i == len(letters):
			return radicals, false
		case want <= '4':
			radicals[want-'1'] = letters[i]
		case want != letters[i] && arabic.ReduceLetter(want) != letters[i]:
			return radicals, false
		}
		i++
	}
	return radicals, i == len(letters)
}

func fill(pattern string, radicals [4]rune) string {
	return strings.Map(func(r rune) rune {
		if r <= '4' {
			return radicals[r-'1']
		}
		return r
	}, pattern)
}
