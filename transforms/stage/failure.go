package stage

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync/atomic"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// Runners wrap an error in pages of their own text, and remote ones pass on
// nothing but text. These marks let Cause find the task's words again, and the
// kind of its error.
const (
	causeStart = "<wasl-error>"
	kindEnd    = "|"
	causeEnd   = "</wasl-error>"
)

// lastFailure is the error itself, with its type, if the task ran in this process.
var lastFailure atomic.Pointer[error]

func failure(cause error) error {
	lastFailure.Store(&cause)
	kind, _ := errors.AsType[fault.Kind](cause)
	return errors.New(causeStart + string(kind) + kindEnd + cause.Error() + causeEnd)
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
	rest, _, _ = strings.Cut(rest, causeEnd)
	kind, message, _ := strings.Cut(rest, kindEnd)
	if last := lastFailure.Load(); last != nil && (*last).Error() == message {
		return *last
	}
	if kind != "" {
		return fault.Kind(kind).Mark(errors.New(message))
	}
	return errors.New(message)
}

// recoverInto turns a task's panic into its error. The task has a goroutine of
// its own, where no caller could recover, and it may be in somebody else's program.
func recoverInto(err *error, step string) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the step %q failed unexpectedly: %v\n%s", step, cause, debug.Stack())
	}
}
