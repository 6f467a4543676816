package analyser

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
	"github.com/wasl-nlp/wasl/internal/morphology/paradigm"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

func testdataLines(t *testing.T, name string) []string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
}

// formatOne returns the small model, with a lexicon, that release 3157f99 stored in one of its builds.
func formatOne(t *testing.T) *Model {
	paths, _ := filepath.Glob("../../../cmd/wasl/testdata/stored/3157f99/adapted/builds/*/analyser.model")
	if len(paths) != 1 {
		t.Fatalf("found the models %v, want one", paths)
	}
	file, err := os.ReadFile(paths[0])
	if err != nil {
		t.Fatal(err)
	}
	m, err := Decode(paths[0], file)
	if err != nil {
		t.Fatal(err)
	}
	var again bytes.Buffer
	if err := m.Encode(&again); err != nil || !bytes.Equal(again.Bytes(), file) {
		t.Errorf("the model is written with other bytes, and so gets another id (%v)", err)
	}
	return m
}

// The expected lines are what wasl segment wrote with that model in release 3157f99, errors included.
func TestAModelOfFormatOneAnalysesAsItDid(t *testing.T) {
	tagging, enriching := New(formatOne(t), Options{Tags: true}), New(formatOne(t), Options{Norm: arabic.Enriched, Roles: true})
	tagged, enriched := testdataLines(t, "pinned.sflm"), testdataLines(t, "pinned.enriched")
	for i, line := range testdataLines(t, "pinned.txt") {
		if got := segment(tagging, "SFLM", line); got != tagged[i] {
			t.Errorf("line %d:\ngot  %s\nwant %s", i+1, got, tagged[i])
		}
		if got := segment(enriching, "S5", arabic.Reduce(line)); got != enriched[i] {
			t.Errorf("line %d, reduced and enriched:\ngot  %s\nwant %s", i+1, got, enriched[i])
		}
	}
}

// A feature finds its weight by its place among the templates, so one that is added, moved or changed misreads every
// stored model. Trained weights hide that, since most choices are far from close. Under random weights every feature
// sways some choice.
func TestFeaturesAreThoseOfTheFormatVersion(t *testing.T) {
	for digest, m := range map[string]*Model{"a5c816a1f382cda2": formatOne(t), "3a9fdebce1887f01": frozenModel(t)} {
		randomiseWeights(m)
		tagging := New(m, Options{Tags: true, CacheBytes: 1 << 20})
		enriching := New(m, Options{Norm: arabic.Enriched, CacheBytes: 1 << 20})
		output := sha256.New()
		for _, line := range testdataLines(t, "pinned.txt") {
			fmt.Fprintln(output, segment(tagging, "SFLM", line), segment(enriching, "D3", arabic.Reduce(line)))
			writeReadingFeatures(output, m, line)
		}
		if got := fmt.Sprintf("%.8x", output.Sum(nil)); got != digest {
			t.Errorf("the digest is %s, so the features of version %d have changed: keep them for its models, "+
				"raise FormatVersion, and train the embedded models again", got, m.Version())
		}
	}
}

// frozenModel is one of version 2 that training does not change: the small model with the paradigms of a few words.
func frozenModel(t *testing.T) *Model {
	var list paradigm.List
	list.AddFunctionWords()
	counts := map[string]float64{}
	for i, word := range arabic.Tokens(strings.Join(testdataLines(t, "pinned.txt"), " ")) {
		counts[word] += 3
		if arabic.IsWord(word) && i%3 == 0 {
			list.AddVerbForm(word, word, paradigm.Class(paradigm.Perfect)|paradigm.Transitive)
		}
	}
	list.Induce(counts)
	m := formatOne(t)
	m.meta.Grammar = clitic.Dialectal()
	m.paradigms = list.Estimate(&m.meta.Grammar, counts).Table(0.01)
	return m
}

// writeReadingFeatures shows even the features that rare readings alone have.
func writeReadingFeatures(w io.Writer, m *Model, line string) {
	var set linear.Set
	for word := range strings.FieldsSeq(line) {
		if !isAnalysable(word) {
			continue
		}
		e := m.evidenceOf(word, asWritten)
		for i := range e.readings {
			m.readingFeatures(&set, e, i)
			neighbours{previous: &edgeCue, word: new(e.cue()), next: &edgeCue}.addFeatures(&set, e.shape(i))
			fmt.Fprintln(w, set.Features)
		}
		e.release()
	}
}

func randomiseWeights(m *Model) {
	random := rand.NewChaCha8([32]byte{})
	for _, weights := range []*linear.Weights{&m.splits, &m.tags, &m.spelling.Letters, &m.spelling.DenseContext} {
		*weights = make(linear.Weights, len(*weights))
		for i := 0; i < len(*weights); i += 2 {
			binary.LittleEndian.PutUint16((*weights)[i:], uint16(random.Uint64()%512)-256) // within a nat of zero
		}
	}
}
