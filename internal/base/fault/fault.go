// Package fault sorts errors by what a scheduler should do about them.
package fault

import "fmt"

// Kind is a class of errors. errors.Is tells whether an error is of a kind.
type Kind string

// The kinds. An error of no kind is a failure of the work itself.
const (
	Invalid     Kind = "invalid"     // flags, settings or paths that no retry will mend
	Busy        Kind = "busy"        // another run holds the output
	Unavailable Kind = "unavailable" // a job server, a bucket or credentials are missing
	Damaged     Kind = "damaged"     // a build differs from its manifest
)

func (k Kind) Error() string { return string(k) }

// Errorf is fmt.Errorf for an error of this kind.
func (k Kind) Errorf(format string, args ...any) error { return k.Mark(fmt.Errorf(format, args...)) }

// Mark gives an error this kind and leaves its message alone. It keeps nil nil.
func (k Kind) Mark(err error) error {
	if err == nil {
		return nil
	}
	return marked{k, err}
}

type marked struct {
	kind  Kind
	cause error
}

func (m marked) Error() string   { return m.cause.Error() }
func (m marked) Unwrap() []error { return []error{m.kind, m.cause} }
