package paradigm

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Stem is one stem of a verb, as it is written with no ending.
type Stem struct {
	Lemma, Letters string
	Aspect         Kind  // Perfect, Imperfect or Imperative
	Objects        Class // Transitive, with Ditransitive or not, or neither
	// A hollow or doubled verb has one stem before vowels and another before consonants.
	BeforeVowel, BeforeConsonant bool
	Weak                         bool // its last letter is a long vowel, which endings drop or change
	Doubled                      bool // its last letter has a shadda
	Spoken                       bool // it takes a dialect's endings
}

// A joint is what an ending starts with.
type joint uint8

const (
	nothing joint = iota
	feminineTa
	alif
	waw
	ya
	emphaticNun
	consonant
	jussive
)

// A cell is a place in the conjugation. Its share is model-written, and the same for all verbs.
type cell struct {
	prefix, ending string
	joint          joint
	class          Class
	share          float64
}

const (
	past     = Class(Perfect)
	present  = Class(Imperfect)
	command  = Class(Imperative) | Personal
	emphatic = Class(Energetic)
)

var standardCells = []cell{
	{"", "", nothing, past, 26}, {"", "ت", feminineTa, past, 11}, {"", "وا", waw, past, 2.5},
	{"", "ا", alif, past, .2}, {"", "تا", feminineTa, past, .05}, {"", "ن", consonant, past, .1},
	{"", "ت", consonant, past | Personal, 2.5}, {"", "نا", consonant, Class(PerfectWe) | Personal, 1.5},
	{"", "تم", consonant, past | Personal, .3}, {"", "تما", consonant, past | Personal, .02},
	{"", "تن", consonant, past | Personal, .01},

	{"ي", "", nothing, present, 22}, {"ت", "", nothing, present, 14},
	{"ن", "", nothing, present | Personal, 2.2}, {"أ", "", nothing, present | Personal, 2.2},
	{"ي", "", jussive, present, 1.5}, {"ت", "", jussive, present, 1},
	{"ن", "", jussive, present | Personal, .15}, {"أ", "", jussive, present | Personal, .25},
	{"ي", "ون", waw, present, 2.5}, {"ي", "وا", waw, present, .9},
	{"ت", "ون", waw, present | Personal, .35}, {"ت", "وا", waw, present | Personal, .25},
	{"ي", "ان", alif, present, .2}, {"ت", "ان", alif, present, .08},
	{"ي", "ا", alif, present, .06}, {"ت", "ا", alif, present, .02},
	{"ت", "ين", ya, present | Personal, .12}, {"ت", "ي", ya, present | Personal, .08},
	{"ي", "ن", consonant, present, .15}, {"ت", "ن", consonant, present | Personal, .02},
	{"ي", "ن", emphaticNun, emphatic, .03}, {"ت", "ن", emphaticNun, emphatic, .04},
	{"ن", "ن", emphaticNun, emphatic | Personal, .02}, {"أ", "ن", emphaticNun, emphatic | Personal, .03},

	{"", "", jussive, command, 1}, {"", "وا", waw, command, .3}, {"", "ي", ya, command, .1},
	{"", "ا", alif, command, .015}, {"", "ن", consonant, command, .005},
}

var spokenCells = []cell{
	{"", "", nothing, past, 14}, {"", "ت", feminineTa, past, 6}, {"", "وا", waw, past, 2}, {"", "و", waw, past, 1},
	{"", "ت", consonant, past | Personal, 8}, {"", "تي", consonant, past | Personal, 1},
	{"", "نا", consonant, Class(PerfectWe) | Personal, 2.5},
	{"", "توا", consonant, past | Personal, .4}, {"", "تو", consonant, past | Personal, .4},

	{"ي", "", nothing, present, 18}, {"ت", "", nothing, present, 14}, {"ن", "", nothing, present | Personal, 5},
	{"ا", "", nothing, present | Personal, 10}, {"", "", nothing, Class(Elided) | Personal, 4},
	{"ي", "وا", waw, present, 2.5}, {"ي", "و", waw, present, 1.5}, {"ي", "ون", waw, present, 2.5},
	{"ت", "وا", waw, present | Personal, .8}, {"ت", "و", waw, present | Personal, .6},
	{"ت", "ون", waw, present | Personal, 1}, {"ت", "ي", ya, present | Personal, 1.5},
	{"ت", "ين", ya, present | Personal, 1},

	{"", "", nothing, command, 5}, {"", "ي", ya, command, 1}, {"", "وا", waw, command, .7}, {"", "و", waw, command, .5},
}

func (c *cell) aspect() Kind {
	switch kind := c.class.Kind(); kind {
	case PerfectWe:
		return Perfect
	case Elided, Energetic:
		return Imperfect
	default:
		return kind
	}
}

// AddStem adds the forms of a verb that have the stem.
func (l *List) AddStem(s Stem) {
	verb, cells := l.lexeme(s.Lemma, Perfect, s.Lemma), standardCells
	if s.Spoken {
		cells = spokenCells
	}
	for _, c := range cells {
		if c.aspect() != s.Aspect || !s.takes(c.joint) {
			continue
		}
		for _, stem := range s.before(c.joint) {
			verb.add(conjugate(c.prefix, stem, c.ending), c.class|s.Objects, c.share)
		}
	}
	if passive := s.passive(); passive != "" {
		for _, c := range standardCells {
			if c.aspect() == s.Aspect && c.joint == nothing {
				verb.add(conjugate(c.prefix, passive, c.ending), c.class, c.share/20)
			}
		}
	}
}

// AddVerbForm adds one inflected form of a verb.
func (l *List) AddVerbForm(lemma, form string, class Class) {
	const share = 2
	l.lexeme(lemma, Perfect, lemma).add(form, class, share)
}

func (s *Stem) takes(j joint) bool {
	if j == jussive && s.Doubled {
		return true // لم يحبّ beside لم يحبب
	}
	return j >= consonant && s.BeforeConsonant || j < consonant && s.BeforeVowel
}

// before returns the ways to write the stem before a joint.
func (s *Stem) before(j joint) []string {
	last := arabic.Last(s.Letters, 1)
	body := strings.TrimSuffix(s.Letters, last)
	switch {
	case j == nothing:
		return []string{s.Letters}
	case s.Weak:
		return []string{body + weakLetter(last, j)}
	case s.Doubled && s.Spoken && j == consonant:
		return []string{s.Letters + "ي"} // حبيت
	case last == "أ" && j == waw:
		return []string{body + "ؤ", s.Letters}
	case last == "ء" && j >= consonant: // the long vowel shortens into the hamza's seat: يجيء, لم يجئ
		vowel := arabic.Last(body, 1)
		return []string{strings.TrimSuffix(body, vowel) + map[string]string{"ا": "أ", "و": "ؤ", "ي": "ئ"}[vowel]}
	case last == "ء" && j == waw:
		return []string{s.Letters, body + "ؤ", body + "ئ"}
	case strings.Contains("أؤء", last) && j == ya:
		return []string{body + "ئ"}
	}
	return []string{s.Letters}
}

// weakLetter returns what becomes of a stem's last long vowel before a joint.
func weakLetter(last string, j joint) string {
	switch {
	case j == waw, j == ya, j == jussive, j == feminineTa && last != "ي":
		return ""
	case last == "ا", last == "و":
		return "و"
	}
	return "ي"
}

// passive returns the stem of the passive, if that is spelt otherwise: قيل, يقال, دعي, يدعى.
func (s *Stem) passive() string {
	if s.Objects == 0 || s.Spoken || !s.BeforeVowel || s.Aspect == Imperative {
		return ""
	}
	letters := []rune(s.Letters)
	end, hollow := len(letters)-1, !s.BeforeConsonant && !s.Doubled && len(letters) > 2
	switch {
	case s.Weak && s.Aspect == Perfect:
		letters[end] = 'ي'
	case s.Weak:
		letters[end] = 'ى'
	case hollow && s.Aspect == Perfect:
		letters[end-1] = 'ي'
	case hollow:
		letters[end-1] = 'ا'
	case s.Aspect == Imperfect && strings.HasPrefix(s.Lemma, "و") && len(letters) == 2:
		return s.Lemma
	}
	if string(letters) == s.Letters {
		return ""
	}
	return string(letters)
}

// conjugate joins the parts of a form, and writes once what is sounded twice.
func conjugate(prefix, stem, ending string) string {
	if rest, ok := strings.CutPrefix(stem, "أ"); ok && prefix == "أ" {
		prefix, stem = "آ", rest
	}
	if prefix == "ا" {
		stem = strings.TrimPrefix(stem, "ا")
	}
	switch last, first := arabic.Last(stem, 1), arabic.First(ending, 1); {
	case last == "أ" && first == "ا":
		return prefix + strings.TrimSuffix(stem, last) + "آ" + ending[len(first):]
	case last == first && last == "ن":
		ending = ending[len(first):]
	}
	return prefix + stem + ending
}
