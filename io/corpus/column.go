package corpus

import (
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
	arabic, letters, phrases bool
}

func (c *column) see(value string) {
	value = strings.TrimSpace(value)
	c.arabic = c.arabic || clean.HasArabic([]byte(value))
	if strings.ContainsFunc(value, unicode.IsLetter) {
		c.letters = true
		c.phrases = c.phrases || strings.Contains(value, " ")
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
	chosen.text, err = r.chooseColumn(columns, r.options.Field, "--field", "text",
		func(c column) bool { return c.arabic && c.isCalled(arabicNames...) },
		func(c column) bool { return c.arabic && c.isCalled(textNames...) },
		func(c column) bool { return c.arabic },
		func(c column) bool { return c.isCalled(textNames...) || len(columns) == 1 },
		func(c column) bool { return c.phrases })
	if err != nil || !r.options.Pairs {
		return chosen, err
	}
	chosen.english, err = r.chooseColumn(columns, r.options.EnglishField, "--english-field", "English",
		func(c column) bool { return c.isCalled(englishNames...) },
		func(c column) bool { return c.phrases && !c.arabic },
		func(c column) bool { return c.letters && !c.arabic },
		func(c column) bool { return len(columns) == 2 && c != columns[chosen.text] })
	if err == nil && chosen.english == chosen.text {
		err = fmt.Errorf("both sides would be read from field %q; set --field and --english-field", columns[chosen.text].name)
	}
	return chosen, err
}

// chooseColumn goes by the first clue that fits any column; it must fit only one.
func (r *reader) chooseColumn(columns []column, field, flag, what string, clues ...func(column) bool) (int, error) {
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
		if len(columns) > 1 {
			r.notef("the %s is read from field %q; %s picks another", what, columns[i].name, flag)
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
				return 0, fmt.Errorf("more than one field is called %q; give %s a number or a full name: %s", field, flag, listNames(columns))
			}
			return i, nil
		}
	}
	if number, err := strconv.Atoi(field); err == nil && 1 <= number && number <= len(columns) {
		return number - 1, nil
	}
	return 0, noFieldError{fmt.Errorf("there is no field %q; pick one with %s: %s", field, flag, listNames(columns))}
}

func listNames(columns []column) string {
	const most = 30
	var names []string
	for _, c := range columns[:min(len(columns), most)] {
		names = append(names, fmt.Sprintf("%.40q", c.name))
	}
	if len(names) == 0 {
		return "(none holds text)"
	}
	return strings.Join(names, ", ")
}
