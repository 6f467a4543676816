package main

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/io/corpus"
)

func TestAFilterPrintsNothingFromADamagedModel(t *testing.T) {
	for want, damage := range map[string]error{"كتاب\n": nil, "": errors.New("damaged")} {
		var printed strings.Builder
		cmd := &cobra.Command{}
		cmd.SetContext(t.Context())
		cmd.SetIn(strings.NewReader("كتاب\n"))
		cmd.SetOut(&printed)
		stopOnDamage(cmd, func() error { return damage })
		err := filterLines(cmd, nil, corpus.Options{}, func() lineWorker {
			return func(dst, line []byte) []byte { return append(dst, line...) }
		})
		if printed.String() != want || !errors.Is(err, damage) {
			t.Errorf("printed %q and returned %v, want %q and %v", printed.String(), err, want, damage)
		}
	}
}

func TestAFilterKeepsOrderAndNumbersHoweverItsInputPauses(t *testing.T) {
	input, feed := io.Pipe()
	var want, printed strings.Builder
	var pieces []string
	for number := 0; number < 3000; {
		var piece string
		for range []int{1, 1, 1, 40, 1, 2}[len(pieces)%6] {
			piece += fmt.Sprintf("كتاب%d\n", number)
			fmt.Fprintf(&want, "%d كتاب%[1]d\n", number)
			number++
		}
		pieces = append(pieces, piece)
	}
	go func() {
		defer feed.Close()
		for _, piece := range pieces {
			_, _ = io.WriteString(feed, piece) // a loss shows in the output
		}
	}()
	cmd := &cobra.Command{}
	cmd.SetContext(t.Context())
	cmd.SetIn(input)
	cmd.SetOut(&printed)
	err := filterNumberedLines(cmd, nil, corpus.Options{Quiet: true}, batchBytes, func() numberedWorker {
		return func(dst []byte, number int, line []byte) []byte { return fmt.Appendf(dst, "%d %s", number, line) }
	})
	if err != nil || printed.String() != want.String() {
		t.Errorf("printed %d bytes that differ from the %d wanted (%v)", printed.Len(), want.Len(), err)
	}
}
