package main

import (
	"errors"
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
