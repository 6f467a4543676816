package mttrain

import (
	"errors"
	"html"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func train(t *testing.T, p Params) (Result, string, error) {
	t.Helper()
	return trainOnSlots(t, p, 0)
}

func trainOnSlots(t *testing.T, p Params, slots int) (Result, string, error) {
	t.Helper()
	p.Dir, p.PhraseLength = t.TempDir(), 7
	job := stage.Job{Scratch: t.TempDir(), Groups: 2, Slots: slots}
	pipeline, s := beam.NewPipelineWithRoot()
	collected := stage.Collect(s, job, "result", Train(s, job, p))
	if _, err := runner.Run(t.Context(), runner.Options{}, pipeline); err != nil {
		return Result{}, "", err
	}
	results, err := collected(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return results[0], p.Dir, nil
}

func lines(t *testing.T, dir, name string) []string {
	t.Helper()
	lines, err := corpus.ReadLines(t.Context(), filepath.Join(dir, name), mtmodel.Tokens)
	if err != nil {
		t.Fatal(err)
	}
	return lines
}

func file(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTablesDoNotDependOnSharding(t *testing.T) {
	sample := filepath.Join(testenv.Root(t), "samples", "parallel", "train")
	var dirs []string
	for _, tokens := range []int64{0, 500} {
		result, dir, err := train(t, Params{Source: sample + ".en", Target: sample + ".ar", ShardTokens: tokens})
		if err != nil {
			t.Fatal(err)
		}
		rows := lines(t, dir, mtmodel.PhraseTable.Path)
		if result.Pairs != 220 || int64(len(rows)) != result.PhrasePairs {
			t.Errorf("%d pairs and %d phrase pairs, with %d lines", result.Pairs, result.PhrasePairs, len(rows))
		}
		dirs = append(dirs, dir)
	}
	for _, name := range []string{mtmodel.Alignment.Path, mtmodel.PhraseTable.Path, mtmodel.ReorderingTable.Path} {
		one, many := lines(t, dirs[0], name), lines(t, dirs[1], name)
		if name != mtmodel.Alignment.Path {
			slices.Sort(one)
			slices.Sort(many)
		}
		if len(one) == 0 || !slices.Equal(one, many) {
			t.Errorf("%s differs between one shard and many", name)
		}
	}
}

func TestFilesDoNotDependOnSlotsOrMemory(t *testing.T) {
	sample := filepath.Join(testenv.Root(t), "samples", "parallel", "train")
	p := Params{Source: sample + ".en", Target: sample + ".ar", ShardTokens: 100}
	want, _, err := trainOnSlots(t, p, 1)
	if err != nil {
		t.Fatal(err)
	}
	// So little memory takes the exchanges through relays and through the disk, and sends phrases in several passes.
	p.TaskBytes = 24 << 10
	got, _, err := trainOnSlots(t, p, 64)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
}

func TestAFilterKeepsJustItsPhrasesWithTheirScores(t *testing.T) {
	sample := filepath.Join(testenv.Root(t), "samples", "parallel", "train")
	p := Params{Source: sample + ".en", Target: sample + ".ar", ShardTokens: 1000}
	_, whole, wholeErr := train(t, p)
	text := " " + strings.Join(lines(t, filepath.Dir(sample), "dev.en"), " unseen ") + " "
	p.Filter = [][]string{strings.Fields(text), nil}
	_, filtered, err := train(t, p)
	if err := errors.Join(wholeErr, err); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{mtmodel.PhraseTable.Path, mtmodel.ReorderingTable.Path} {
		all, got := lines(t, whole, name), lines(t, filtered, name)
		want := slices.DeleteFunc(slices.Clone(all), func(line string) bool {
			source, _, _ := strings.Cut(html.UnescapeString(line), "|||")
			return !strings.Contains(text, " "+source)
		})
		if len(want) == 0 || len(want) == len(all) || !slices.Equal(got, want) {
			t.Errorf("%s has %d lines, want %d of %d", name, len(got), len(want), len(all))
		}
	}
	p.Filter = [][]string{{"unseen"}}
	if result, _, err := train(t, p); err != nil || result.PhrasePairs != 0 {
		t.Errorf("a filter of unknown words left %d phrase pairs: %v", result.PhrasePairs, err)
	}
}

func TestGivenAlignmentsAreSymmetrisedAndKeepTheirLines(t *testing.T) {
	long := strings.Repeat("a ", 256)
	result, dir, err := train(t, Params{
		Source: file(t, "a b\n\n"+long+"\n<s>\n"), Target: file(t, "x y z\nx\nx\n|||\n"),
		Alignments: []string{file(t, "0-0 1-1 1-2\n\n300-0\n0-0\n"), file(t, "0-0 1-1\n\n\n0-0\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	got := lines(t, dir, mtmodel.Alignment.Path)
	if !slices.Equal(got, []string{"0-0 1-1 1-2", "", "", "0-0"}) || result.Skipped != 2 {
		t.Errorf("alignments %q with %d skipped", got, result.Skipped)
	}
	table := lines(t, dir, mtmodel.PhraseTable.Path)
	slices.Sort(table)
	if want := []string{
		"&lt;s&gt; ||| &#124;&#124;&#124; ||| 1 1 1 1 ||| 0-0 ||| 1 1 1",
		"a b ||| x y z ||| 1 1 1 0.25 ||| 0-0 1-1 1-2 ||| 1 1 1",
		"a ||| x ||| 1 1 1 1 ||| 0-0 ||| 1 1 1",
		"b ||| y z ||| 1 1 1 0.25 ||| 0-0 0-1 ||| 1 1 1",
	}; !slices.Equal(table, want) {
		t.Errorf("the table is %q", table)
	}
}

func TestBadAlignmentsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"0-0\n":      "has 1 lines, but there are 2",
		"0-0\n0-1\n": "file:2: link 0-1 lies outside",
	} {
		_, _, err := train(t,
			Params{Source: file(t, "a\nb\n"), Target: file(t, "x\ny\n"), Alignments: []string{file(t, text)}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestWrongParamsAreErrors(t *testing.T) {
	text := file(t, "a b\n")
	for want, p := range map[string]Params{
		"a folder":           {PhraseLength: 1},
		"phrase length is 0": {Dir: t.TempDir()},
		"phrase length is 9": {Dir: t.TempDir(), PhraseLength: 9},
		"3 files":            {Dir: t.TempDir(), PhraseLength: 1, Alignments: []string{text, text, text}},
		"-1 tokens":          {Dir: t.TempDir(), PhraseLength: 1, ShardTokens: -1},
	} {
		p.Source, p.Target = text, text
		pipeline, s := beam.NewPipelineWithRoot()
		Train(s, stage.Job{Scratch: t.TempDir(), Groups: 1}, p)
		_, err := runner.Run(t.Context(), runner.Options{}, pipeline)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
