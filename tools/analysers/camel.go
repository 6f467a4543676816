package main

import (
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Camel Morph lists a stem without the letters that endings change, and names those in a condition.
var (
	weakEnds = map[string]string{
		"#-ay": "ى", "#-aY": "ى", "#-aw": "ا", "#-aA": "ا", "#-A": "ا", "#-iy": "ي", "#-uw": "و",
		"#->ay": "أى", "#->~ay": "أى", "#-}iy": "ئي",
	}
	otherEnds = map[string]string{
		"#-a>": "أ", "#-u&": "ؤ", "#-A'": "اء", "#-iy'": "يء", "#-uw'": "وء", "#-ih": "ه",
		"#iy": "ي", "#A}iy": "ئي", "#aA": "ا", "#a>": "أ", "#A'": "ء", "#A'-w": "ء", "#A'@w": "ء", "#w'": "ء",
		"#o'-con": "ء", "#aY-Ap-y": "ى", "#aY-Ap-w": "ى", "#aA-Ap-y": "ا", "#aA-Ap-w": "ا",
	}
)

// camelRows yields the entries of a file, with the letters of each stem and its conditions.
func (r *reader) camelRows(name string, visit func(row map[string]string, stem string, conditions []string)) {
	for _, row := range r.rows(name+".csv", ',') {
		stem, conditions := letters(row["FORM"]), strings.Fields(row["COND-S"])
		for _, condition := range conditions {
			stem += weakEnds[condition] + otherEnds[condition]
		}
		if row["DEFINE"] == "LEXICON" && arabic.IsWord(stem) {
			visit(row, stem, conditions)
		}
	}
}

func (r *reader) addCamelVerbs(prefix string, spoken bool) {
	aspects := []paradigm.Kind{paradigm.Perfect, paradigm.Imperfect, paradigm.Imperative}
	for i, file := range []string{"PV", "IV", "CV"} {
		r.camelRows(prefix+"-Verb-LEX-"+file, func(row map[string]string, letters string, conditions []string) {
			stem := camelStem(row, letters, conditions)
			stem.Aspect, stem.Spoken = aspects[i], spoken
			r.list.AddStem(stem)
		})
	}
}

func camelStem(row map[string]string, stem string, conditions []string) paradigm.Stem {
	has := func(condition string) bool { return slices.Contains(conditions, condition) }
	s := paradigm.Stem{
		Lemma: letters(row["LEMMA"]), Letters: stem, Doubled: strings.HasSuffix(row["FORM"], "~") && has("gem"),
		BeforeVowel: row["COND-T"] != "c-suff", BeforeConsonant: !strings.Contains(row["COND-T"], "v-suff"),
		Weak: slices.ContainsFunc(conditions, func(condition string) bool { return weakEnds[condition] != "" }),
	}
	switch {
	case has(">-#") && has("u-#"):
		s.Letters = "ؤ" + stem
	case has(">-#"):
		s.Letters = "أ" + stem
	case has("yA-#"):
		s.Letters = "ا" + stem
	}
	switch {
	case has("ditrans"):
		s.Objects = paradigm.Transitive | paradigm.Ditransitive
	case has("trans"):
		s.Objects = paradigm.Transitive
	}
	return s
}

func (r *reader) addCamelNominals() {
	for _, file := range []string{"Adj", "Adj-Comp", "Adj-Num", "Noun-Num", "Noun-Quant"} {
		r.camelRows("camel-morph/msa/MSA-"+file+"-LEX", func(row map[string]string, stem string, _ []string) {
			n := paradigm.Nominal{Form: camelSingular(row, stem), Lemma: letters(row["LEMMA"]), Kind: paradigm.Noun}
			if file == "Adj" && n.Form == n.Lemma {
				n.Kind = adjectiveKind(row["LEMMA"])
			}
			r.list.AddNominal(n)
		})
	}
	r.camelRows("camel-morph/msa/MSA-Noun-Prop-LEX", func(row map[string]string, _ string, _ []string) {
		if name := letters(row["LEMMA"]); arabic.IsWord(name) {
			r.list.AddWord(name, paradigm.Name)
			if strings.Contains(row["PATTERN"], "NTWS") { // not derived from an Arabic root
				r.names = append(r.names, name)
			}
		}
	})
}

// camelSingular adds the feminine ending to a stem that never goes without it.
func camelSingular(row map[string]string, stem string) string {
	if strings.HasPrefix(row["COND-T"], "FS") {
		return stem + "ة"
	}
	return stem
}
