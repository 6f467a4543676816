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
	case e.Data == "tuv":
		d.language = e.attribute("xml:lang", "lang")
	case e.Data == "seg":
		d.inSegment = true
	case slices.Contains(tmxCodes, e.Data):
		d.codes++
	}
	return nil
}

func (d *tmxDialect) text(line int, text []byte) error {
	if !d.inSegment || d.codes > 0 {
		return nil
	}
	return d.passage.add(d.reader, line, text)
}

func (d *tmxDialect) close(e *element) error {
	switch {
	case e.Data == "seg":
		_, text := d.passage.take()
		d.variants, d.inSegment = append(d.variants, variant{d.language, text}), false
	case slices.Contains(tmxCodes, e.Data):
		d.codes--
	case e.Data == "tu":
		err := d.emitUnit(e.line)
		d.variants = d.variants[:0]
		return err
	}
	return nil
}

func (d *tmxDialect) emitUnit(line int) error {
	wanted := cmp.Or(d.options.Field, "ar")
	text, found := d.find(wanted)
	if !found {
		return d.lacks(line, wanted, "--field")
	}
	if !d.options.Pairs {
		return d.emit(line, text, nil)
	}
	wanted = cmp.Or(d.options.EnglishField, "en")
	english, found := d.find(wanted)
	if !found {
		return d.lacks(line, wanted, "--english-field")
	}
	return d.emit(line, text, english)
}

// find lets "ar" stand for ar-SA, AR_eg, ara and arb.
func (d *tmxDialect) find(language string) ([]byte, bool) {
	for _, v := range d.variants {
		base, _, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(v.language), "_", "-"), "-")
		if strings.EqualFold(v.language, language) || strings.EqualFold(base, language) ||
			language == "ar" && slices.Contains(arabicNames, base) || language == "en" && slices.Contains(englishNames, base) {
			return v.text, true
		}
	}
	return nil, false
}

func (d *tmxDialect) lacks(line int, language, flag string) error {
	var languages, texts []string
	for _, v := range d.variants {
		languages, texts = append(languages, v.language), append(texts, string(v.text))
	}
	return d.fault(line, []byte(strings.Join(texts, "\t")), MissingField,
		fmt.Sprintf("the unit has no text in language %q, only in %q; %s picks the language", language, languages, flag))
}

func (d *tmxDialect) finish() error { return nil }
