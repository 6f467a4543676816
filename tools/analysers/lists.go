package main

import (
	_ "embed"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

var (
	//go:embed standard.txt
	standardWords string
	//go:embed dialects.txt
	dialectWords string
)

// A reader adds the files of a folder to a list, and keeps their errors.
type reader struct {
	dir   string
	list  paradigm.List
	names []string
	err   error
}

func readLists(s *analyser.Sources, dir string) error {
	standard, dialect := reader{dir: dir}, reader{dir: dir}
	for _, r := range []*reader{&standard, &dialect} {
		r.list.AddFunctionWords()
		r.addOwnWords(standardWords)
		r.addCamelVerbs("camel-morph/msa/MSA", false)
		r.addCamelNominals()
		r.addChainBank()
		r.addWordNet()
	}
	dialect.addCamelVerbs("camel-morph/egy/EGY", true)
	dialect.addUniMorph()
	dialect.addOwnWords(dialectWords)
	s.List, s.DialectList, s.Names = &standard.list, &dialect.list, standard.names
	return errors.Join(standard.err, dialect.err)
}

// rows reads a table whose first line names the columns, unless columns are given.
func (r *reader) rows(name string, separator rune, columns ...string) (rows []map[string]string) {
	data, err := os.ReadFile(filepath.Join(r.dir, name))
	table := csv.NewReader(strings.NewReader(string(data)))
	table.Comma, table.FieldsPerRecord, table.LazyQuotes = separator, -1, true
	records, tableErr := table.ReadAll()
	if err := errors.Join(err, tableErr); err != nil {
		r.err = errors.Join(r.err, fmt.Errorf("%s: %w", name, err))
	}
	for _, record := range records {
		if columns == nil {
			columns = record
			continue
		}
		row := map[string]string{}
		for i, value := range record[:min(len(record), len(columns))] {
			row[columns[i]] = value
		}
		rows = append(rows, row)
	}
	return rows
}

// letters turns a vowelled word in Buckwalter's transliteration, with or without a suffix such as -u or _1, into
// Arabic letters.
func letters(buckwalter string) string {
	word, _, _ := strings.Cut(strings.ReplaceAll(buckwalter, "-", "_"), "_")
	return arabic.StripMarks(arabic.FromBuckwalter(strings.NewReplacer("{", "A", "#", "").Replace(word)))
}

// adjectiveKind tells the adjectives in يّ from the others.
func adjectiveKind(buckwalter string) paradigm.Kind {
	if strings.Contains(buckwalter, "iy~") && strings.HasSuffix(letters(buckwalter), "ي") {
		return paradigm.Nisba
	}
	return paradigm.Adjective
}

func (r *reader) addChainBank() {
	for _, row := range r.rows("chainbank-lemmas.csv", ',') {
		lemma, tags := letters(row["LEMMA"]), []string{row["POS"], row["FUNCTION"]}
		switch kind := adjectiveKind(row["LEMMA"]); {
		case slices.Contains(tags, "ADJ"), slices.Contains(tags, "NOUN") && kind == paradigm.Nisba:
			r.list.AddNominal(paradigm.Nominal{Form: lemma, Lemma: lemma, Kind: kind})
		case slices.Contains(tags, "NOUN"):
			r.list.AddNominal(paradigm.Nominal{Form: lemma, Lemma: lemma, Kind: paradigm.Noun})
		}
	}
}

// addWordNet adds the broken plurals, each of which follows its singular. The other lemmas include too many names.
func (r *reader) addWordNet() {
	singular := ""
	for _, row := range r.rows("arabic-wordnet.tab", '\t', "synset", "relation", "word") {
		word := arabic.StripMarks(row["word"])
		if row["relation"] == "arb:lemma" {
			singular = word
		}
		if row["relation"] == "arb:lemma:brokenplural" && arabic.IsWord(singular) && arabic.IsWord(word) {
			r.list.AddNominal(paradigm.Nominal{Form: singular, Lemma: singular, Kind: paradigm.Noun})
			r.list.AddNominal(paradigm.Nominal{Form: word, Lemma: singular, Kind: paradigm.Noun})
		}
	}
}

// addUniMorph adds the Gulf's verbs, nouns and adjectives.
func (r *reader) addUniMorph() {
	for _, row := range r.rows("unimorph-afb.tsv", '\t', "lemma", "form", "features") {
		lemma, form := arabic.StripMarks(row["lemma"]), arabic.StripMarks(row["form"])
		has := func(feature string) bool { return slices.Contains(strings.Split(row["features"], ";"), feature) }
		switch {
		case has("V"):
			r.list.AddVerbForm(lemma, form, uniMorphClass(has))
		case !has("INDF") || has("DU") || has("PL") && strings.HasPrefix(form, strings.TrimSuffix(lemma, "ة")):
		case has("N"):
			r.list.AddNominal(paradigm.Nominal{Form: form, Lemma: lemma, Kind: paradigm.Noun})
		case has("MASC"):
			r.list.AddNominal(paradigm.Nominal{Form: form, Lemma: lemma, Kind: paradigm.Adjective})
		}
	}
}

func uniMorphClass(has func(feature string) bool) paradigm.Class {
	kind := paradigm.Imperfect
	switch {
	case has("IMP"):
		kind = paradigm.Imperative
	case has("PFV") && has("1") && has("PL"):
		kind = paradigm.PerfectWe
	case has("PFV"):
		kind = paradigm.Perfect
	}
	class := paradigm.Class(kind) | paradigm.Transitive // the list does not say
	if has("1") || has("2") && (kind != paradigm.Imperfect || !has("MASC") || !has("SG")) {
		class |= paradigm.Personal
	}
	return class
}

var kindsByName = map[string]paradigm.Kind{
	"noun": paradigm.Noun, "adjective": paradigm.Adjective, "participle": paradigm.Participle,
	"bound": paradigm.Bound, "unbound": paradigm.Unbound, "name": paradigm.Name, "preposition": paradigm.Preposition,
	"governor": paradigm.Governor, "particle": paradigm.Particle, "pronoun": paradigm.Pronoun,
}

// addOwnWords adds the words of standard.txt or dialects.txt.
func (r *reader) addOwnWords(list string) {
	for fields := range inflect.Records(list) {
		kind, known := kindsByName[fields[0]]
		for _, word := range fields[1:] {
			switch {
			case fields[0] == "verb":
				r.addOwnVerb(strings.Split(word, "/"))
			case !known:
				r.err = errors.Join(r.err, fmt.Errorf("%s is of the unknown kind %s", word, fields[0]))
			case kind <= paradigm.Participle:
				r.list.AddNominal(paradigm.Nominal{Form: word, Lemma: word, Kind: kind})
			default:
				r.list.AddWord(word, kind)
			}
		}
	}
}

// addOwnVerb adds a dialect's verb, given its perfect, its perfect before a consonant, and its imperfect's stem.
func (r *reader) addOwnVerb(stems []string) {
	add := func(letters string, aspect paradigm.Kind, beforeVowel, beforeConsonant bool) {
		r.list.AddStem(paradigm.Stem{
			Lemma: stems[0], Letters: letters, Aspect: aspect, Objects: paradigm.Transitive, Spoken: true,
			BeforeVowel: beforeVowel, BeforeConsonant: beforeConsonant,
			Weak: beforeVowel && strings.ContainsAny(arabic.Last(letters, 1), "ىي"),
		})
	}
	add(stems[0], paradigm.Perfect, true, false)
	add(stems[1], paradigm.Perfect, false, true)
	add(stems[2], paradigm.Imperfect, true, true)
	add(stems[2], paradigm.Imperative, true, true)
}
