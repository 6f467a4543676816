package main

import (
	"os"
	"strings"
	"testing"
)

const dialectText = `انا مش عايز اروح عالشغل النهارده
هو مابيردش على التليفون ليه
كتبتلك رسالة امبارح بس ماوصلتش
شلونك وين رايح هسه
`

func writeText(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestADialectalBuildNamesTheFlagAndCarriesItsAnalyser(t *testing.T) {
	t.Chdir(t.TempDir())
	writeText(t, "in.txt", dialectText)
	build := func(flags ...string) string {
		got := invoke(t, "", append([]string{"build", "--input", "in.txt", "--order", "2"}, flags...)...).ok()
		return got.stdout + got.stderr
	}
	if got := build("--output", "standard"); !strings.Contains(got, "--model dialect") {
		t.Errorf("the build does not name the flag:\n%s", got)
	}
	if got := build("--output", "spoken", "--model", "dialect"); strings.Contains(got, "--model dialect") {
		t.Errorf("the build names the flag that it was given:\n%s", got)
	}
	segmented := invoke(t, dialectText, "segment", "--build", "spoken").ok().stdout
	if !strings.Contains(segmented, "ما+ ب+ يرد +ش") ||
		segmented != invoke(t, dialectText, "segment", "--model", "spoken/current/analyser.model").ok().stdout {
		t.Errorf("the build does not segment as a dialect:\n%s", segmented)
	}
	if got := invoke(t, segmented, "detok", "--method", "R").ok().stdout; got != dialectText {
		t.Errorf("the rules give\n%s", got)
	}
}

func TestAFileNamedDialectComesBeforeTheEmbeddedModel(t *testing.T) {
	t.Chdir(t.TempDir())
	writeText(t, "dialect", "not a model")
	if got := invoke(t, "مش\n", "segment", "--model", "dialect"); !strings.Contains(got.stderr, "not an analyser model") {
		t.Errorf("got %q", got.stderr)
	}
}

func TestLemmasAndTheCoNLLUOfRareClitics(t *testing.T) {
	got := invoke(t, "وسيزورون المدارس الجديدة ، فأعطيتكها له\n\n", "segment", "--format", "lemmas").ok().stdout
	if want := "زار مدرسة جديد ، أعطى ل\n\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	got = invoke(t, "مابيكتبلكش\n", "segment", "--model", "dialect", "--format", "conllu").ok().stdout
	for _, row := range []string{"1-6\tمابيكتبلكش", "1\tما\tما\tPART", "4\tل\tل\tADP", "5\tك\tك\tPRON", "6\tش\tش\tPART"} {
		if !strings.Contains(got, row) {
			t.Errorf("no row %q in\n%s", row, got)
		}
	}
}

func TestGoldPrintsTheAccuracyAndTheErrors(t *testing.T) {
	t.Chdir(t.TempDir())
	const rest = "\t_\t_\t_\t_\t_\t_\t_\t_\n"
	writeText(t, "gold.conllu", strings.Join([]string{
		"1-2\tوقال", "1\tو", "2\tقال", "3\tالوزير", "4\tلذلك", "5\tبالقلم", "6\tأمس", "\n",
	}, rest))
	got := invoke(t, "", "segment", "--gold", "gold.conllu").ok().stdout
	if !strings.HasPrefix(got, "75.00% of 4 words") || !strings.Contains(got, "بالقلم") {
		t.Errorf("got\n%s", got)
	}
}
