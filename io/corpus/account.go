package corpus

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/wasl-nlp/wasl/internal/text/clean"
)

// An account follows the Arabic of a container, so that none is passed over without a word.
type account struct {
	read, unread int      // Arabic letters
	leftOut      []string // the fields that hold the unread ones
	guessed      bool     // the reader chose the field that is read, not the user
}

// leaveOut records text that is not read.
func (a *account) leaveOut(field string, text []byte) {
	letters := clean.CountArabic(text)
	a.unread += letters
	if letters > 0 {
		a.name(field)
	}
}

func (a *account) name(field string) {
	if len(a.leftOut) <= maxListedNames && !slices.Contains(a.leftOut, field) {
		a.leftOut = append(a.leftOut, field)
	}
}

// checkGuess refuses a guess of field that leaves most of the Arabic unread.
func (a *account) checkGuess(field string) error {
	if !a.guessed || a.unread <= a.read {
		return nil
	}
	return fmt.Errorf("most of the Arabic is not in field %q, but in %s; pick one with --field%s",
		field, quoteNames(a.leftOut), wildcardAdvice(a.leftOut))
}

// end tells what there is to tell when a file has been read.
func (r *reader) end() error {
	if err := r.account.checkGuess(r.form.Field); err != nil {
		return err
	}
	if len(r.account.leftOut) > 0 {
		r.notef("the Arabic in %s is left out", quoteNames(slices.Sorted(slices.Values(r.account.leftOut))))
	}
	r.endSurvey()
	return nil
}

// strip removes what a pattern matches, and accounts for it as a field that is left out.
func (r *reader) strip(pattern *regexp.Regexp, field string, text []byte) []byte {
	return pattern.ReplaceAllFunc(text, func(match []byte) []byte {
		r.account.leaveOut(field, match)
		return nil
	})
}
