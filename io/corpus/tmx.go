package corpus

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// These elements hold the formatting codes of the original document.
var tmxCodes = []string{"bpt", "ept", "it", "ph", "ut"}

// tmxDialect reads translation memories: a line, or a pair, for each unit.
type tmxDialect struct {
	*reader
	variants  []variant // of the current unit
	language  string
	passage   passage
	inSegment bool
	codes     int
}

type variant struct {
	language string
	text     []byte
}

func (d *tmxDialect) open(e *element) error {
	switch {
	case e.name == "tuv":
		d.language = e.attribute("xml:lang", "lang")
	case e.name == "seg":
		d.inSegment = true
	case slices.Contains(tmxCodes, e.name):
		d.codes++
	}
	return nil
}

func (d *tmxDialect) wantsText() bool { return d.inSegment && d.codes == 0 }

func (d *tmxDialect) text(line int, text []byte) error {
	return d.passage.add(d.reader, line, text)
}

func (d *tmxDialect) close(e *element) error {
	switch {
	case e.name == "seg":
		_, text := d.passage.take()
		d.variants, d.inSegment = append(d.variants, variant{d.language, text}), false
	case slices.Contains(tmxCodes, e.name):
		d.codes--
	case e.name == "tu":
		err := d.emitUnit(e.line)
		d.variants = d.variants[:0]
		return err
	}
	return nil
}

func (d *tmxDialect) emitUnit(line int) error {
	wanted := cmp.Or(d.options.Field, "ar")
	text, english := d.find(wanted), -1
	if text < 0 {
		return d.lacks(line, wanted, "--field")
	}
	var translation []byte
	if d.options.Pairs {
		wanted = cmp.Or(d.options.EnglishField, "en")
		english = d.find(wanted)
		if english < 0 {
			return d.lacks(line, wanted, "--english-field")
		}
		translation = d.variants[english].text
	}
	d.leaveOutVariants(text, english)
	return d.emit(line, d.variants[text].text, translation)
}

func (d *tmxDialect) leaveOutVariants(but ...int) {
	for i, v := range d.variants {
		if !slices.Contains(but, i) {
			d.account.leaveOut(v.language, v.text)
		}
	}
}

// find returns the index of a variant, or -1. It lets "ar" stand for ar-SA, AR_eg, ara and arb.
func (d *tmxDialect) find(language string) int {
	for i, v := range d.variants {
		base, _, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(v.language), "_", "-"), "-")
		if strings.EqualFold(v.language, language) || strings.EqualFold(base, language) ||
			language == "ar" && slices.Contains(arabicNames, base) ||
			language == "en" && slices.Contains(englishNames, base) {
			return i
		}
	}
	return -1
}

func (d *tmxDialect) lacks(line int, language, flag string) error {
	var languages, texts []string
	for _, v := range d.variants {
		languages, texts = append(languages, v.language), append(texts, string(v.text))
	}
	return d.fault(line, []byte(strings.Join(texts, "\t")), MissingField,
		fmt.Sprintf("the unit has no text in language %q, only in %q; %s picks the language",
			language, languages, flag))
}

func (d *tmxDialect) finish() error {
	d.leaveOutVariants() // they are in no unit
	return nil
}
