package corpus

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

// A column is a place where a table, a JSON record or a Parquet file may keep its text.
type column struct {
	name string
	// What a sample of its values holds.
	arabic                   int // letters
	letters, phrases, binary bool
}

func (c *column) see(value []byte) {
	if !clean.Valid(value) {
		c.binary = c.arabic == 0 && !c.letters
		return
	}
	c.arabic += clean.CountArabic(value)
	if bytes.ContainsFunc(value, unicode.IsLetter) {
		c.letters, c.binary = true, false
		c.phrases = c.phrases || bytes.ContainsRune(bytes.TrimSpace(value), ' ')
	}
}

var (
	textNames    = []string{"text", "sentence", "النص", "نص", "الجملة"}
	arabicNames  = []string{"ar", "ara", "arb", "arabic", "العربية"}
	englishNames = []string{"en", "eng", "english", "الإنجليزية"}
)

func sameName(a, b string) bool { return strings.EqualFold(clean.String(a), clean.String(b)) }

// isCalled also matches the last part of a nested name, as in translation.ar.
func (c column) isCalled(names ...string) bool {
	last := c.name[strings.LastIndexByte(c.name, '.')+1:]
	return slices.ContainsFunc(names, func(name string) bool { return sameName(last, name) })
}

// sides holds the indexes of the chosen columns; english is -1 unless pairs are read.
type sides struct{ text, english int }

// chooseColumns finds the columns that the options name, or else the only ones that fit.
func (r *reader) chooseColumns(columns []column) (chosen sides, err error) {
	chosen.english = -1
	chosen.text, err = chooseColumn(columns, r.options.Field, "--field", "text",
		func(c column) bool { return c.arabic > 0 && c.isCalled(arabicNames...) },
		func(c column) bool { return c.arabic > 0 && c.isCalled(textNames...) },
		func(c column) bool { return c.arabic > 0 },
		func(c column) bool { return c.isCalled(textNames...) || len(columns) == 1 },
		func(c column) bool { return c.phrases })
	if err != nil {
		return chosen, err
	}
	r.form.Field, r.account.guessed = columns[chosen.text].name, r.options.Field == ""
	if r.account.guessed && len(columns) > 1 {
		if err := checkSample(columns, chosen.text); err != nil {
			return chosen, err
		}
		r.notef("the text is read from field %q; --field picks another", r.form.Field)
	}
	if r.options.Pairs {
		chosen.english, err = r.chooseEnglish(columns, chosen.text)
	}
	return chosen, err
}

// checkSample refuses a bad guess before any text is read.
func checkSample(columns []column, chosen int) error {
	sample := account{guessed: true, read: columns[chosen].arabic}
	for _, c := range byArabic(slices.Concat(columns[:chosen], columns[chosen+1:])) {
		if c.arabic > 0 {
			sample.unread, sample.leftOut = sample.unread+c.arabic, append(sample.leftOut, c.name)
		}
	}
	return sample.checkGuess(columns[chosen].name)
}

func (r *reader) chooseEnglish(columns []column, text int) (int, error) {
	english, err := chooseColumn(columns, r.options.EnglishField, "--english-field", "English",
		func(c column) bool { return c.isCalled(englishNames...) },
		func(c column) bool { return c.phrases && c.arabic == 0 },
		func(c column) bool { return c.letters && c.arabic == 0 },
		func(c column) bool { return len(columns) == 2 && c != columns[text] })
	switch {
	case err != nil:
		return 0, err
	case english == text:
		return 0, fmt.Errorf("both sides would be read from field %q; set --field and --english-field",
			columns[text].name)
	case r.options.EnglishField == "":
		r.notef("the English is read from field %q; --english-field picks another", columns[english].name)
	}
	return english, nil
}

// chooseColumn goes by the first clue that fits any column; it must fit only one.
func chooseColumn(columns []column, field, flag, what string, clues ...func(column) bool) (int, error) {
	if field != "" {
		return findColumn(columns, field, flag)
	}
	for _, fits := range clues {
		i := slices.IndexFunc(columns, fits)
		if i < 0 {
			continue
		}
		if slices.ContainsFunc(columns[i+1:], fits) {
			break
		}
		return i, nil
	}
	return 0, fmt.Errorf("cannot tell which field holds the %s; pick one with %s: %s", what, flag, listNames(columns))
}

// noFieldError says that a field which the options name is not there.
type noFieldError struct{ error }

func findColumn(columns []column, field, flag string) (int, error) {
	for _, matches := range []func(column) bool{
		func(c column) bool { return c.name == field },
		func(c column) bool { return sameName(c.name, field) },
		func(c column) bool { return c.isCalled(field) },
	} {
		if i := slices.IndexFunc(columns, matches); i >= 0 {
			if slices.ContainsFunc(columns[i+1:], matches) {
				return 0, fmt.Errorf("more than one field is called %q; give %s a number or a full name: %s",
					field, flag, listNames(columns))
			}
			return i, nil
		}
	}
	if number, err := strconv.Atoi(field); err == nil && 1 <= number && number <= len(columns) {
		return number - 1, nil
	}
	return 0, noFieldError{fmt.Errorf("there is no field %q; pick one with %s: %s", field, flag, listNames(columns))}
}

// byArabic sorts columns so that those with the most Arabic come first.
func byArabic(columns []column) []column {
	return slices.SortedStableFunc(slices.Values(columns), func(a, b column) int { return b.arabic - a.arabic })
}

// listNames offers the columns to choose from.
func listNames(columns []column) string {
	if len(columns) == 0 {
		return "(none holds text)"
	}
	var names []string
	for _, c := range byArabic(columns) {
		names = append(names, c.name)
	}
	return quoteNames(names) + wildcardAdvice(names)
}

const (
	maxListedNames = 30
	wildcard       = "*"
)

func quoteNames(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), maxListedNames)] {
		quoted = append(quoted, fmt.Sprintf("%.60q", name))
	}
	if len(names) > maxListedNames {
		return strings.Join(quoted, ", ") + " and others"
	}
	return strings.Join(quoted, ", ")
}

// wildcardAdvice is for JSON that has a key for each text, as pandas writes it.
func wildcardAdvice(names []string) string {
	if len(names) < 2 {
		return ""
	}
	first, second := strings.Split(names[0], "."), strings.Split(names[1], ".")
	for i, key := range first {
		if len(first) > 1 && len(first) == len(second) && key != second[i] && strings.ContainsAny(key, "0123456789") {
			first[i] = wildcard
			return fmt.Sprintf("; in JSON, --field '%s' reads all such fields", strings.Join(first, "."))
		}
	}
	return ""
}
