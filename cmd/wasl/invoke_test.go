package main

import (
	"strings"
	"testing"
)

// An invocation is a command line that has run.
type invocation struct {
	t              *testing.T
	args           []string
	stdout, stderr string
	code           int
}

// invoke runs a command line in this process. It sets the default logger, so its tests are not parallel.
func invoke(t *testing.T, stdin string, args ...string) invocation {
	var stdout, stderr strings.Builder
	code := run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return invocation{t, args, stdout.String(), stderr.String(), code}
}

// ok ends the test unless the command succeeded.
func (i invocation) ok() invocation {
	i.t.Helper()
	if i.code != exitOK {
		i.t.Fatalf("wasl %s: exit %d\n%s", strings.Join(i.args, " "), i.code, i.stderr)
	}
	return i
}

// fails checks the exit code, and that standard error holds each of the phrases.
func (i invocation) fails(code int, phrases ...string) {
	i.t.Helper()
	if i.code != code {
		i.t.Errorf("wasl %s: exit %d, want %d\n%s", strings.Join(i.args, " "), i.code, code, i.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(i.stderr, phrase) {
			i.t.Errorf("wasl %s: no %q in:\n%s", strings.Join(i.args, " "), phrase, i.stderr)
		}
	}
}
