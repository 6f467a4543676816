package inflect

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Form is a base in one part of speech.
type Form struct {
	Base string // reduced
	POS  scheme.POS
}

// FormOf returns the form of a base in any spelling.
func FormOf(base string, pos scheme.POS) Form { return Form{arabic.Reduce(base), pos} }

// Exceptions holds what a treebank says of the forms that the rules get wrong.
type Exceptions map[Form]Inflection

// Encode writes a line for each form, in order.
func (e Exceptions) Encode() []byte {
	lines := make([]string, 0, len(e))
	for form, in := range maps.All(e) {
		lines = append(lines,
			fmt.Sprintf("%s %s %c%c%c\n", form.Base, in.Lemma, 'a'+form.POS, 'a'+in.Gender, 'a'+in.Number))
	}
	slices.Sort(lines)
	return []byte(strings.Join(lines, ""))
}

// DecodeExceptions is the inverse of Exceptions.Encode.
func DecodeExceptions(data []byte) (Exceptions, error) {
	e := Exceptions{}
	for line := range strings.Lines(string(data)) {
		fields := strings.Fields(line)
		if len(fields) != 3 || len(fields[2]) != 3 {
			return nil, fmt.Errorf("bad inflection %q", line)
		}
		codes := fields[2]
		in := Inflection{Lemma: fields[1], Gender: scheme.Gender(codes[1] - 'a'), Number: scheme.Number(codes[2] - 'a')}
		if in.Gender > scheme.Feminine || in.Number > scheme.Plural {
			return nil, fmt.Errorf("bad inflection %q", line)
		}
		e[Form{fields[0], scheme.POS(codes[0] - 'a')}] = in
	}
	return e, nil
}

// Correct replaces the rules' lemma, gender and number if the form is an exception.
func (e Exceptions) Correct(in *Inflection, form Form) {
	if known, ok := e[form]; ok {
		if arabic.Reduce(known.Lemma) == form.Base && in.Suffix != "ة" {
			in.Prefix, in.Suffix = "", ""
		}
		in.Lemma, in.Gender, in.Number = known.Lemma, known.Gender, known.Number
	}
}
