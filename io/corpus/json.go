package corpus

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/transform"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

// maxFields bounds the fields to choose from, since some files have a key for each text.
const maxFields = 1000

// jsonReader reads the text of JSON records. It holds the first ones back until they show which field has it.
type jsonReader struct {
	*reader
	walker jsonWalker

	held      []heldRecord
	heldBytes int
	enough    int // how many held records are worth an attempt to choose
	columns   map[string]*column

	settled bool
	// inHeader is true above the first record that has the field.
	inHeader       bool
	texts, english [][]byte // of the current record
}

type heldRecord struct {
	number int
	raw    []byte
}

func (r *reader) readJSON(text stream, head []byte) error {
	j := &jsonReader{reader: r, enough: sampleLines, columns: map[string]*column{}, inHeader: true}
	if text.live { // the writer may be waiting for an answer
		j.enough = min(sampleLines, len(headLines(head)))
	}
	err := r.eachJSONRecord(text, head, j.take)
	if err == nil && len(j.held) > 0 {
		return j.settle()
	}
	return err
}

func (j *jsonReader) take(number int, raw []byte) error {
	if j.settled {
		return j.emitRecord(number, raw)
	}
	j.hold(number, raw)
	switch {
	case j.heldBytes >= sampleBytes:
		return j.settle()
	case len(j.held) < j.enough:
		return nil
	case j.hasSeenText():
		return j.settle()
	}
	j.enough = 2 * len(j.held)
	return nil
}

func (j *jsonReader) hold(number int, raw []byte) {
	j.held, j.heldBytes = append(j.held, heldRecord{number, bytes.Clone(raw)}), j.heldBytes+len(raw)
	values, _ := j.parse(raw) // a bad record is reported in its turn
	for _, value := range values {
		if j.columns[value.field] == nil && value.isText &&
			(len(j.columns) < maxFields || value.field == j.options.Field) {
			j.columns[value.field] = &column{name: value.field}
		}
		if c := j.columns[value.field]; c != nil {
			c.see(value.text)
		}
	}
}

func (j *jsonReader) sortedColumns() (columns []column) {
	for _, name := range slices.Sorted(maps.Keys(j.columns)) {
		columns = append(columns, *j.columns[name])
	}
	return columns
}

func (j *jsonReader) hasSeenText() bool {
	if j.options.Field != "" {
		_, err := findColumn(j.sortedColumns(), j.options.Field, "--field")
		return err == nil
	}
	return slices.ContainsFunc(j.sortedColumns(), func(c column) bool { return c.isCalled(textNames...) || c.phrases })
}

// settle chooses the fields and reads the records that were held back.
func (j *jsonReader) settle() error {
	held, columns := j.held, j.sortedColumns()
	j.held, j.heldBytes = nil, 0
	chosen, err := j.chooseColumns(columns)
	if _, absent := errors.AsType[noFieldError](err); absent || len(columns) == 0 {
		return j.giveUp(held, err)
	}
	if err != nil {
		return err
	}
	j.settled, j.columns = true, nil
	if j.options.Pairs {
		j.englishField = columns[chosen.english].name
	}
	for _, record := range held {
		if err := j.emitRecord(record.number, record.raw); err != nil {
			return err
		}
	}
	return nil
}

// giveUp makes bad lines of records among which the field was not found.
func (j *jsonReader) giveUp(held []heldRecord, cause error) error {
	for _, record := range held {
		_, err := j.parse(record.raw)
		if err != nil {
			err = j.badRecord(record.number, record.raw, err)
		} else {
			err = j.fault(record.number, record.raw, MissingField, cause.Error())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

var (
	errNotUTF8  = errors.New("not UTF-8")
	errNoRecord = errors.New("a bare number or truth value")
)

func (j *jsonReader) parse(raw []byte) ([]jsonValue, error) {
	if !clean.Valid(raw) { // encoding/json would hide it
		return nil, errNotUTF8
	}
	if !json.Valid(raw) {
		raw, _, _ = transform.Bytes(new(nonFiniteAsNull), raw)
		if err := json.Unmarshal(raw, new(json.RawMessage)); err != nil {
			return nil, err
		}
	}
	values := j.walker.walk(raw)
	if len(values) == 1 && values[0].field == bareField && !values[0].isText {
		return nil, errNoRecord
	}
	for _, pattern := range []string{j.options.Field, j.options.EnglishField} {
		if strings.Contains(pattern, wildcard) {
			renameMatches(values, pattern)
		}
	}
	return values, nil
}

// renameMatches makes one field of all that match a pattern in which a wildcard stands for any key.
func renameMatches(values []jsonValue, pattern string) {
	keys := strings.Split(pattern, ".")
	matches := func(key, found string) bool { return key == wildcard || key == found }
	for i, value := range values {
		if slices.EqualFunc(keys, strings.Split(value.field, "."), matches) {
			values[i].field = pattern
		}
	}
}

func (j *jsonReader) badRecord(number int, raw []byte, cause error) error {
	switch {
	case errors.Is(cause, errNotUTF8):
		return j.undecodable(number, raw)
	case strings.Contains(cause.Error(), "exceeded max depth"):
		return j.errorAt(number, "the JSON is nested deeper than the limit of 10,000 levels")
	}
	detail := fmt.Sprintf("not a JSON object (%v); if the file is plain text, say --format text", cause)
	return j.fault(number, raw, Malformed, detail)
}

func (j *jsonReader) emitRecord(number int, raw []byte) error {
	values, err := j.parse(raw)
	if err != nil {
		return j.badRecord(number, raw, err)
	}
	j.texts, j.english = textsOf(j.texts[:0], values, j.form.Field), textsOf(j.english[:0], values, j.englishField)
	switch {
	case len(j.texts) > 0 && j.options.Pairs && len(j.english) == 0:
		return j.lacks(number, raw, j.englishField)
	case len(j.texts) > 0:
		j.inHeader = false
	case j.mayLackText(values):
		j.noteOnce(fmt.Sprintf("a record without field %q is read as an empty line", j.form.Field))
		j.texts, j.english = append(j.texts, nil), append(j.english[:0], bytes.Join(j.english, []byte(" ")))
	default:
		return j.lacks(number, raw, j.form.Field)
	}
	for _, value := range values {
		if value.field != j.form.Field && value.field != j.englishField {
			j.account.leaveOut(value.field, value.text)
		}
	}
	j.keepRaw(raw)
	return j.emitValues(number, j.texts, j.english)
}

func textsOf(texts [][]byte, values []jsonValue, field string) [][]byte {
	for _, value := range values {
		if value.isText && value.field == field {
			texts = append(texts, value.text)
		}
	}
	return texts
}

// mayLackText reports whether a record without the field is an ordinary one: a header, or one whose
// writer omits nulls. A later record that has its Arabic somewhere else is not.
func (j *jsonReader) mayLackText(values []jsonValue) bool {
	return j.options.Whole || !slices.ContainsFunc(values, func(value jsonValue) bool {
		return value.field == j.form.Field || !j.inHeader && clean.HasArabic(value.text)
	})
}

func (j *jsonReader) lacks(number int, raw []byte, field string) error {
	return j.fault(number, raw, MissingField, fmt.Sprintf("the record has no text in field %q", field))
}
