package stage

import (
	"errors"
	"strings"
)

// Runners wrap an error in pages of their own text, and remote ones pass on
// nothing but text. These marks let Cause find the task's words again.
const (
	causeStart = "<wasl-error>"
	causeEnd   = "</wasl-error>"
)

type failure struct{ cause error }

func (f *failure) Error() string { return causeStart + f.cause.Error() + causeEnd }
func (f *failure) Unwrap() error { return f.cause }

// Cause returns the error of the task that failed a pipeline, without what the
// runner added. Any other error is returned as it is.
func Cause(err error) error {
	if err == nil {
		return nil
	}
	if f, ok := errors.AsType[*failure](err); ok {
		return f.cause
	}
	if _, rest, found := strings.Cut(err.Error(), causeStart); found {
		message, _, _ := strings.Cut(rest, causeEnd)
		return errors.New(message)
	}
	return err
}
