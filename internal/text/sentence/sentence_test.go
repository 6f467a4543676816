package sentence

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

// A bar marks each cut.
var examples = []string{
	"",
	"جاء الولد.|هل رأيته؟|نعم!",
	"قال: «سأعود غدا.»|ثم خرج.",
	"قال \" سأعود . \"|ثم خرج",
	"زارنا د. سمير عام 300 ق.م. في بيته.|وبلغت 3.5 بالمئة.",
	"1. البند الأول.|2. البند الثاني",
	"انتظر... ثم قال.. لا",
	"حقا؟ !|نعم",
	"هل جاء؟ ، لا أدري",
	"Mr. Smith met J. Doe at 5 p.m. on Monday.|He left, etc. and so on.",
}

func TestSplit(t *testing.T) {
	for _, want := range examples {
		sentences := slices.Collect(Split([]byte(strings.ReplaceAll(want, "|", " "))))
		if got := string(bytes.Join(sentences, []byte("|"))); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func FuzzSplit(f *testing.F) {
	for _, example := range examples {
		f.Add([]byte(strings.ReplaceAll(example, "|", " ")))
	}
	f.Fuzz(func(t *testing.T, paragraph []byte) {
		if got := bytes.Join(slices.Collect(Split(paragraph)), []byte(" ")); !bytes.Equal(got, paragraph) {
			t.Errorf("%q came back as %q", paragraph, got)
		}
	})
}
