package stage

import (
	"errors"
	"strings"
	"sync/atomic"
)

// Runners wrap an error in pages of their own text, and remote ones pass on
// nothing but text. These marks let Cause find the task's words again.
const (
	causeStart = "<wasl-error>"
	causeEnd   = "</wasl-error>"
)

// lastFailure is the error itself, with its type, if the task ran in this process.
var lastFailure atomic.Pointer[error]

func failure(cause error) error {
	lastFailure.Store(&cause)
	return errors.New(causeStart + cause.Error() + causeEnd)
}

// Cause returns the error of the task that failed a pipeline, without what the
// runner added. Any other error is returned as it is.
func Cause(err error) error {
	if err == nil {
		return nil
	}
	_, rest, found := strings.Cut(err.Error(), causeStart)
	if !found {
		return err
	}
	message, _, _ := strings.Cut(rest, causeEnd)
	if last := lastFailure.Load(); last != nil && (*last).Error() == message {
		return *last
	}
	return errors.New(message)
}
