package main

import (
	"strings"
	"testing"
	"time"

	"github.com/wasl-nlp/wasl/pipelines/runner"
)

func TestProgressOffATerminalIsALineNowAndThen(t *testing.T) {
	var log strings.Builder
	messages := newConsole(&log)
	for elapsed := time.Second; elapsed <= time.Hour; elapsed += time.Second {
		messages.showProgress(runner.Progress{
			Stage: "count TB", Number: 3, Stages: 20, Done: 4, Total: 9, Elapsed: elapsed, Left: 90 * time.Second,
		})
	}
	first, _, _ := strings.Cut(log.String(), "\n")
	lines := strings.Count(log.String(), "\n")
	if first != "5s, stage 3/20: count TB, 4/9, 1m30s left" || lines < 60 || lines > 100 {
		t.Errorf("an hour gave %d lines, the first %q", lines, first)
	}
}
