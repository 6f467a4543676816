package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

func TestALexiconLendsAPhraseTheTranslationOfAnotherInflection(t *testing.T) {
	lexicon, err := filepath.Abs(testenv.Data(t, "lexicon/bama"))
	if err != nil {
		t.Fatal(err)
	}
	inFolderWith(t, map[string]string{
		"ar": "الكتاب القديم\nالكتاب\nالقديم\nالقلم الجديد\n",
		"en": "the old book\nthe book\nold\nthe new pen\n",
	})
	invoke(t, "", strings.Fields("mt train --source ar --target en --scheme UT --output model")...).ok()
	translate := strings.Fields("mt translate --model model --nbest 10")
	without := invoke(t, "والكتاب القديم\n", translate...).ok().stdout
	with := invoke(t, "والكتاب القديم\n", append(translate, "--lexicon", lexicon)...).ok().stdout
	for _, want := range []string{"||| the old book |||", "||| and the old book |||"} {
		if !strings.Contains(with, want) || strings.Contains(without, want) {
			t.Errorf("want %q only with the lexicon, but without it:\n%swith it:\n%s", want, without, with)
		}
	}
}
