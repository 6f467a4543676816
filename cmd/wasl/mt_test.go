package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/moses"
)

func samplePairs(t *testing.T, name string) string {
	return filepath.Join(testenv.Root(t), "samples", "parallel", name)
}

func trainOnSample(t *testing.T, source, target string, flags ...string) (model string) {
	t.Helper()
	model = t.TempDir()
	invoke(t, "", append([]string{
		"mt", "train", "--source", samplePairs(t, source), "--target", samplePairs(t, target), "--output", model,
	}, flags...)...).ok()
	return model
}

func TestTranslateIntoArabic(t *testing.T) {
	model := trainOnSample(t, "train.en", "train.ar", "--scheme", "D3")
	translate := func(stdin string, flags ...string) invocation {
		return invoke(t, stdin, append([]string{"mt", "translate", "--model", model}, flags...)...)
	}
	// A training pair: on so little data, anything else would turn on the analyser's every choice.
	const sentence = "The doctor will write the old report and will find the beautiful report.\n"
	const translation = "ستكتب الطبيبة التقرير القديم وستجد التقرير الجميل.\n"

	t.Run("every line keeps its place", func(t *testing.T) {
		lines := strings.Split(translate("\n"+strings.Repeat("the book zork ", 400)+"\n<s> ||| </s>\n"+sentence,
			"--beam", "5", "--distortion-limit", "0").ok().stdout, "\n")
		if len(lines) != 5 || lines[0] != "" || strings.Count(lines[1], "zork") != 400 || lines[2] != "<s> ||| </s>" ||
			lines[3]+"\n" != translation {
			t.Errorf("got %.100q", lines)
		}
	})
	t.Run("n-best lists are numbered across batches", func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "nbest")
		err := os.WriteFile(path, []byte(translate(strings.Repeat(sentence, 50)+"|||\n", "--nbest", "3").ok().stdout),
			0o666)
		if err != nil {
			t.Fatal(err)
		}
		lists, err := moses.ReadNBest(t.Context(), path, "")
		if err != nil || len(lists) != 51 || len(lists[49]) != 3 || lists[49][0].Text+"\n" != translation ||
			lists[50][0].Text != "|||" {
			t.Errorf("got %d lists and %v", len(lists), err)
		}
	})
	t.Run("tuning gains and is kept", func(t *testing.T) {
		untuned := translate(sentence, "--nbest", "1").ok().stdout
		out := invoke(t, "", "mt", "tune", "--model", model, "--source", samplePairs(t, "dev.en"), "--ref",
			samplePairs(t, "dev.ar"), "--nbest", "20").ok().stdout
		var before, after float64
		_, err := fmt.Sscanf(out[strings.Index(out, "from"):], "from %f to %f", &before, &after)
		if err != nil || after <= before {
			t.Errorf("tuning printed %q", out)
		}
		if got := translate(sentence, "--nbest", "1").ok().stdout; got == untuned {
			t.Errorf("tuning left the score as it was: %s", got)
		}
	})
	t.Run("bad use is refused", func(t *testing.T) {
		translate("", "--beam", "0").fails(exitInvalid, "beam")
		translate("", "--lexicon", model).fails(exitInvalid, "scheme UT")
		invoke(t, "", "mt", "translate", "--model", t.TempDir()).fails(exitInvalid, "wasl mt train")
		invoke(t, "", "mt", "tune", "--model", model, "--source", samplePairs(t, "dev.en"), "--ref",
			samplePairs(t, "train.ar")).fails(exitInvalid, "40", "220")
		invoke(t, "", "mt", "train", "--source", samplePairs(t, "dev.en"), "--target", samplePairs(t, "test.en"),
			"--output", model).fails(exitInvalid, "Arabic script")
	})
	t.Run("an edited table is read, and a damaged one named by line", func(t *testing.T) {
		indexed := translate("", "--nbest", "5", samplePairs(t, "test.en")).ok().stdout
		path := filepath.Join(model, "current", "phrase-table.gz")
		lines, err := corpus.ReadLines(t.Context(), path, corpus.Options{Verbatim: true, Format: corpus.Text})
		rewrite := func() {
			if err != nil || os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o666) != nil {
				t.Fatal("cannot rewrite the table: ", err)
			}
		}
		rewrite()
		got := translate("", "--nbest", "5", samplePairs(t, "test.en")).ok()
		if got.stdout != indexed || !strings.Contains(got.stderr, "has changed") {
			t.Errorf("the text tables give other lists than the index, or no warning: %s", got.stderr)
		}
		lines[6] = "the ||| ال+ ||| 0.5 oops"
		rewrite()
		translate(sentence).fails(exitDamaged, "phrase-table.gz:7", "oops")
	})
}

func TestTranslateIntoEnglishWithGivenAlignments(t *testing.T) {
	model := trainOnSample(t, "train.ar", "train.en")
	const sentence, want = "سيبيع المعلم سيارتهم.\n", "the teacher will sell their car.\n"
	if got := invoke(t, sentence, "mt", "translate", "--model", model).ok().stdout; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	again := trainOnSample(t, "train.ar", "train.en", "--alignments", filepath.Join(model, "current", "alignment.txt"),
		"--monolingual", samplePairs(t, "dev.en"))
	first, _ := os.ReadFile(filepath.Join(model, "current", "phrase-table.gz"))
	second, err := os.ReadFile(filepath.Join(again, "current", "phrase-table.gz"))
	if err != nil || string(first) != string(second) {
		t.Errorf("our own alignments, given back, make another table: %v", err)
	}
	invoke(t, "", "verify", again).ok()
}

func TestGeneralizationReachesTheDecoder(t *testing.T) {
	lexicon, dir := testenv.Data(t, "lexicon/bama"), t.TempDir()
	pairs, model := filepath.Join(dir, "pairs.tsv"), filepath.Join(dir, "model")
	if err := os.WriteFile(pairs, []byte("الكتاب القديم\tthe old book\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	invoke(t, "", "mt", "train", "--parallel", pairs, "--direction", "ar-en", "--scheme", "UT", "--output", model).ok()
	list := invoke(t, "والكتاب القديم\n", "mt", "translate", "--model", model, "--lexicon", lexicon, "--nbest",
		"10").ok().stdout
	if !strings.Contains(list, "||| the old book |||") || !strings.Contains(list, "||| and the old book |||") {
		t.Errorf("got\n%s", list)
	}
}
