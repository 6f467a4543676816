package generalize

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/wasl-nlp/wasl/internal/text/english"
)

//go:embed rules.yaml
var englishRules string

// A rulebook has the rule of each feature that shows in English.
type rulebook [numRewritten]rule

type rule struct {
	Insert          insertion  `yaml:"insert"`
	BeforeVowel     []string   `yaml:"before_vowel"`
	BeforeConsonant []string   `yaml:"before_consonant"`
	Paradigms       []paradigm `yaml:"paradigms"`
}

// An insertion says where a form goes that replaces silence.
type insertion string

const (
	atStart         insertion = "start"
	beforeModifiers insertion = "modifiers"
	beforeHead      insertion = "head"
)

// A paradigm has the English forms of each value of a feature.
type paradigm map[string][]form

// A form is some tokens as the corpus has them, or none for silence.
type form []string

// UnmarshalYAML reads keys that list several values, and forms as plain English.
func (p *paradigm) UnmarshalYAML(node *yaml.Node) error {
	var written map[string][]string
	if err := node.Decode(&written); err != nil {
		return err
	}
	*p = paradigm{}
	for values, texts := range written {
		forms := make([]form, len(texts))
		for i, text := range texts {
			forms[i] = strings.Fields(string(english.AppendTokens(nil, []byte(text))))
		}
		for value := range strings.FieldsSeq(values) {
			if value == "none" {
				value = ""
			}
			(*p)[value] = forms
		}
	}
	return nil
}

func parseRules(text string) (*rulebook, error) {
	var byName map[string]rule
	reader := yaml.NewDecoder(strings.NewReader(text))
	reader.KnownFields(true)
	if err := reader.Decode(&byName); err != nil {
		return nil, fmt.Errorf("rewrite rules: %w", err)
	}
	var book rulebook
	for f := range numRewritten {
		book[f] = byName[f.String()]
		if !slices.Contains([]insertion{atStart, beforeModifiers, beforeHead}, book[f].Insert) {
			return nil, fmt.Errorf("rewrite rules: %s needs insert: %s, %s or %s",
				f, atStart, beforeModifiers, beforeHead)
		}
	}
	return &book, nil
}

// says reports whether a word is, on its own, one of the rule's forms.
func (r *rule) says(word string) bool {
	for _, p := range r.Paradigms {
		for _, forms := range p {
			if slices.ContainsFunc(forms, func(f form) bool { return len(f) == 1 && f[0] == word }) {
				return true
			}
		}
	}
	return false
}

// fits reports whether a form may stand before the rest of a translation.
func (r *rule) fits(f form, rest draft) bool {
	if len(f) == 0 || len(rest) == 0 {
		return true
	}
	if strings.ContainsAny(rest[0].text[:1], "aeiou") {
		return !slices.Contains(r.BeforeConsonant, f[len(f)-1])
	}
	return !slices.Contains(r.BeforeVowel, f[len(f)-1])
}
