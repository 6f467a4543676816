package analyser

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

func smallModelFile(t testing.TB) []byte {
	var corpus wordstats.Corpus
	corpus.Add([]byte("ذهب إلى المدرسة وكتب في كتابه"))
	trainer, err := NewTrainer(&corpus, nil)
	if err != nil {
		t.Fatal(err)
	}
	m, err := trainer.Train(t.Context(), []treebank.Treebank{Examples()[:5]})
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := m.Encode(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestDecodeRefusesDamage(t *testing.T) {
	file := smallModelFile(t)
	with := func(offset int) []byte {
		changed := slices.Clone(file)
		changed[offset]++
		return changed
	}
	for want, data := range map[string][]byte{
		"m is not an analyser model":                     with(0),
		"m has model format 3":                           with(len(magic)),
		"m is damaged: wrong checksum for the paradigms": with(len(file) / 2),
		"m is damaged: it ends inside the paradigms":     file[:len(file)/2],
		"m is damaged: stray data":                       slices.Concat(file, []byte{0}),
	} {
		if _, err := Decode("m", data); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzDecode replaces a section and mends its checksum, to reach the checks behind it.
func FuzzDecode(f *testing.F) {
	intact, err := Decode("m", smallModelFile(f))
	if err != nil {
		f.Fatal(err)
	}
	intact.splits, intact.paradigms.Senses = intact.tags, intact.paradigms.Senses[:8+9*1000] // small, for speed
	f.Add(uint8(10), make([]byte, len(intact.paradigms.Costs)))
	f.Add(uint8(11), []byte("short"))
	f.Add(uint8(0), []byte(`{"grammar":{"question":true,"negations":["و"],"tails":["+ه","+ل+ه"]}}`))
	f.Add(uint8(1), []byte(intact.stats))
	f.Add(uint8(0), []byte(`{"grammar":{"particles":["ب"],"pronouns":["ه"]},"clitic_tags":{"و+":99}}`))
	f.Add(uint8(7), []byte("كتاب كتب bbb\n"))
	f.Add(uint8(8), []byte("\t\tP\n\fktAb\tk\tN\t\t\t_\n\f\t\tS\n\fP\tN\n\fP\tS\n\fN\tS\n\f"))
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		m, p := *intact, parsed{meta: []byte("{}")}
		sections := m.sections(FormatVersion, &p)
		*sections[int(which)%len(sections)].data = data
		var file bytes.Buffer
		if err := writeSections(&file, FormatVersion, sections); err != nil {
			t.Fatal(err)
		}
		if decoded, err := Decode("m", file.Bytes()); err == nil {
			a := New(decoded, Options{Norm: arabic.Enriched, Tags: true, CacheBytes: 1})
			if words := a.Analyse(nil, []byte("وبكتابه الى كتاب")); len(words) != 3 {
				t.Fatalf("%d words, want 3", len(words))
			}
		}
	})
}
