package generalize

import (
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
)

// A feature is something in which a word may differ from its example. What is
// not one must be equal: part of speech, aspect, voice, person, number, object
// pronouns, the genitive, and the gender of nouns. This is the paper's Figure 4.
type feature uint8

const (
	// These need the English rewritten. They are in the order that English has them.
	conjunction feature = iota
	preposition
	subject
	negation
	determiner // the article or a possessive pronoun

	// These leave the English as it is.
	gender
	grammaticalCase
	mood

	numFeatures
	numRewritten = gender
)

func (f feature) String() string {
	return [...]string{"conjunction", "preposition", "subject", "negation", "determiner", "gender", "case", "mood"}[f]
}

const definite = "DET"

// A reading is an analysis, sorted into what may change and what may not.
type reading struct {
	lemma  string
	fixed  string
	values [numFeatures]string // empty where the word does not show the feature

	adjective, imperfect, thirdSingular bool
}

func newReading(a lexicon.Analysis) reading {
	r := reading{lemma: a.LemmaID}
	// A broken plural has its singular's lemma and tags: only the gloss shows its number.
	fixed := []string{a.Gloss}
	if strings.Contains(a.Stem.Category, "Pass") {
		fixed = append(fixed, "PASSIVE")
	}
	morphemes := strings.Split(a.Tag, "+")
	host := ""
	for i, morpheme := range morphemes {
		form, tag, _ := strings.Cut(morpheme, "/")
		hosted := i+1 < len(morphemes) && !strings.Contains(morphemes[i+1], "/PRON")
		if hosted && r.takeProclitic(form, tag) {
			continue
		}
		if rest := r.takeInflection(tag, host); rest != "" {
			fixed, host = append(fixed, rest), tag
		}
	}
	r.fixed = strings.Join(fixed, " ")
	return r
}

func (r *reading) takeProclitic(form, tag string) bool {
	switch {
	case tag == "CONJ" && (form == "wa" || form == "fa"):
		r.values[conjunction] = form
	case tag == "PREP" && (form == "bi" || form == "li" || form == "ka"):
		r.values[preposition] = form
	case tag == definite:
		r.values[determiner] = definite
	default:
		return false
	}
	return true
}

// takeInflection notes the features in a tag that follows host, and returns what is fixed of it.
func (r *reading) takeInflection(tag, host string) (fixed string) {
	head, rest, _ := strings.Cut(tag, "_")
	switch {
	case head == "POSS":
		r.values[determiner] = strings.TrimPrefix(rest, "PRON_")
	case head == "PRON" && host != "" && host != "PREP": // the subject after إن and its sisters
		r.values[subject] = rest
	case head == "NSUFF":
		return r.takeNounSuffix(rest)
	case head == "CASE" && strings.HasSuffix(rest, "_GEN"):
		return "GEN"
	case head == "CASE":
		r.values[grammaticalCase] = rest
	case head == "IVSUFF" && !strings.HasPrefix(rest, "DO:"): // the prefix has given the subject
		_, r.values[mood], _ = strings.Cut(rest, "MOOD:")
	case strings.HasPrefix(tag, "IV") && len(tag) <= len("IV3MS"):
		r.imperfect = true
		return r.takeAgreement(tag[len("IV"):])
	case strings.HasPrefix(rest, "SUBJ:"):
		return r.takeAgreement(rest[len("SUBJ:"):])
	default:
		r.adjective = r.adjective || tag == "ADJ"
		return tag
	}
	return ""
}

// takeNounSuffix reads tags such as FEM_DU_NOM_POSS.
func (r *reading) takeNounSuffix(tag string) (fixed string) {
	for part := range strings.SplitSeq(tag, "_") {
		switch {
		case part == "FEM" && r.adjective:
			r.values[gender] = part
		case part == "FEM", part == "DU", part == "PL":
			fixed += part
		case part == "NOM", part == "ACC", part == "ACCGEN":
			r.values[grammaticalCase] = part
		}
	}
	return fixed
}

// takeAgreement reads a verb's subject, such as 3FS. English shows its gender
// only in "he" and "she".
func (r *reading) takeAgreement(tag string) (personAndNumber string) {
	personAndNumber = strings.ReplaceAll(strings.ReplaceAll(tag, "M", ""), "F", "")
	r.thirdSingular = personAndNumber == "3S"
	if r.thirdSingular {
		r.values[subject] = tag
	} else if strings.Contains(tag, "F") {
		r.values[gender] = "FEM"
	}
	return personAndNumber
}

// negated returns the reading of an imperfect verb together with the particle before it.
func (r reading) negated(particle reading) reading {
	r.values[conjunction], r.values[negation] = particle.values[conjunction], "NEG"
	if r.thirdSingular {
		r.values[negation] = "NEG_3S"
	}
	return r
}

// A change turns a feature of the example's word into that of the input's.
type change struct {
	feature  feature
	from, to string
	// silent is set where English has nothing to change.
	silent bool
}

// isArticle reports whether the change only adds or removes the article.
func (c change) isArticle() bool { return c.from+c.to == definite }

// compare returns the fewest changes that turn a reading of the example's word
// into one of the input's, and false if the two are no forms of one word.
func compare(example, input []reading) (fewest []change, ok bool) {
	for _, from := range example {
		for _, to := range input {
			if from.lemma != to.lemma || from.fixed != to.fixed {
				continue
			}
			if changes := from.changesTo(to); !ok || len(changes) < len(fewest) {
				fewest, ok = changes, true
			}
		}
	}
	return fewest, ok
}

func (r reading) changesTo(other reading) []change {
	var changes []change
	for f := range numFeatures {
		if from, to := r.values[f], other.values[f]; from != to {
			c := change{feature: f, from: from, to: to}
			c.silent = f >= numRewritten || r.adjective && c.isArticle()
			changes = append(changes, c)
		}
	}
	return changes
}

// kind names a change for its weight: +conjunction, -definite, ~preposition.
func (c change) kind() string {
	name := func(value string) string {
		switch {
		case c.feature != determiner:
			return c.feature.String()
		case value == definite:
			return "definite"
		}
		return "possessive"
	}
	switch {
	case c.feature >= numRewritten:
		return "~" + c.feature.String()
	case c.from == "":
		return "+" + name(c.to)
	case c.to == "":
		return "-" + name(c.from)
	case name(c.from) == name(c.to):
		return "~" + name(c.to)
	}
	return "-" + name(c.from) + "+" + name(c.to)
}
