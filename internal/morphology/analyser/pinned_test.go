package analyser

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/morphology/linear"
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

// The expected lines are what wasl segment wrote in release 3157f99, errors included.
func TestTheEmbeddedModelsOutputStays(t *testing.T) {
	tagging, enriching := embeddedAnalyser(t, Options{Tags: true}), embeddedAnalyser(t, Options{Norm: arabic.Enriched})
	tagged, enriched := testdataLines(t, "pinned.sflm"), testdataLines(t, "pinned.enriched")
	for i, line := range testdataLines(t, "pinned.txt") {
		if got := segment(tagging, "SFLM", line); got != tagged[i] {
			t.Errorf("line %d:\ngot  %s\nwant %s", i+1, got, tagged[i])
		}
		if got := segment(enriching, "D3", arabic.Reduce(line)); got != enriched[i] {
			t.Errorf("line %d, reduced and enriched:\ngot  %s\nwant %s", i+1, got, enriched[i])
		}
	}
}

// A feature finds its weight by its place among the templates, so one that is added, moved or changed misreads every
// stored model. Trained weights hide that, since most choices are far from close. Under random weights every feature
// sways some choice.
func TestFeaturesAreThoseOfTheFormatVersion(t *testing.T) {
	digests := map[int]string{1: "948decbca55e3dc4"}

	m := modelWithRandomWeights(t)
	tagging := New(m, Options{Tags: true, CacheBytes: 1 << 20})
	enriching := New(m, Options{Norm: arabic.Enriched, CacheBytes: 1 << 20})
	output := sha256.New()
	for _, line := range testdataLines(t, "pinned.txt") {
		fmt.Fprintln(output, segment(tagging, "SFLM", line), segment(enriching, "D3", arabic.Reduce(line)))
		writeReadingFeatures(output, m, line)
	}
	if got := fmt.Sprintf("%.8x", output.Sum(nil)); got != digests[FormatVersion] {
		t.Errorf("the digest is %s, so the features have changed: raise FormatVersion, "+
			"train the embedded model again, "+
			"and keep the old features for the models of version %d", got, FormatVersion)
	}
}

// writeReadingFeatures shows even the features that rare readings alone have.
func writeReadingFeatures(w io.Writer, m *Model, line string) {
	var set linear.Set
	for word := range strings.FieldsSeq(line) {
		if !isAnalysable(word) {
			continue
		}
		evidence := m.evidenceOf(word)
		for _, reading := range m.meta.Grammar.AppendReadings(nil, word) {
			m.readingFeatures(&set, &evidence, &reading)
			neighbours{&edgeCue, new(evidence.cue()), &edgeCue}.addFeatures(&set, shapeOf(&reading))
			fmt.Fprintln(w, set.Features)
		}
	}
}

// modelWithRandomWeights also has a lexicon, which the embedded model lacks, so that all features are used.
func modelWithRandomWeights(t *testing.T) *Model {
	m := *embeddedAnalyser(t, Options{}).model
	random := rand.NewChaCha8([32]byte{})
	for _, weights := range []*linear.Weights{&m.splits, &m.tags, &m.spelling.Letters, &m.spelling.Context} {
		*weights = make(linear.Weights, len(*weights))
		for i := 0; i < len(*weights); i += 2 {
			binary.LittleEndian.PutUint16((*weights)[i:], uint16(random.Uint64()%512)-256) // within a nat of zero
		}
	}
	anything := []lexicon.Pair{{}}
	m.lexicon = lexicon.New(lexicon.Source{
		Prefixes:   []lexicon.Entry{{}, {Form: "w", Tag: "wa/CONJ"}},
		Stems:      []lexicon.Entry{{Form: "fy", Tag: "fiy/PREP"}, {Form: "mn", Tag: "min/PREP"}},
		Suffixes:   []lexicon.Entry{{}, {Form: "hA", Tag: "hA/PRON_3FS"}},
		PrefixStem: anything, PrefixSuffix: anything, StemSuffix: anything,
	})
	return &m
}
