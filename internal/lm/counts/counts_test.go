package counts_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
)

func count(t *testing.T, order int, lines []string) ([]byte, *vocab.Vocabulary) {
	t.Helper()
	text := counts.NewText(order, 0)
	for _, line := range lines {
		text.AddLine([]byte(line))
	}
	var run bytes.Buffer
	catalog, err := text.WriteRun(&run)
	if err != nil {
		t.Fatal(err)
	}
	return run.Bytes(), catalog.Vocabulary
}

// mergeShards counts shards apart, and returns the merger of their runs and its vocabulary.
func mergeShards(
	t *testing.T, order int, shards [][]string, damage func([]byte) []byte,
) (*counts.Merger, *vocab.Vocabulary) {
	t.Helper()
	_, all := count(t, order, slices.Concat(shards...))
	var sources []counts.Source
	for _, shard := range shards {
		run, words := count(t, order, shard)
		ids, ok := all.IDsOf(words)
		if !ok {
			t.Fatal("a shard has a word that the whole lacks")
		}
		records := recordio.NewReader(bytes.NewReader(damage(run)), 100)
		sources = append(sources, counts.Source{Records: records, Words: words.Len(), IDs: ids})
	}
	return counts.NewMerger(order, sources), all
}

// rewrite writes merged runs as one, in stretches that start at the given words.
func rewrite(merger *counts.Merger, words *vocab.Vocabulary, starts ...uint32) (run []byte, _ error) {
	cuts := []counts.Cut{{0}}
	for _, start := range append(starts, uint32(words.Len())) {
		cuts = append(cuts, counts.Cut{start})
	}
	err := merger.Split(cuts, words.Len(), nil, func(_ int, stretch []byte) error {
		run = append(run, stretch...)
		return nil
	})
	return run, err
}

// zipfLines has enough words for ids of two bytes, and groups large enough for the radix sort.
func zipfLines() []string {
	random := rand.New(rand.NewPCG(1, 2))
	zipf, lines := rand.NewZipf(random, 1.3, 1, 5000), make([]string, 1500)
	for i := range lines {
		for range random.IntN(9) {
			lines[i] += fmt.Sprint("كلمةطويلة", zipf.Uint64(), " ")
		}
	}
	return lines
}

func TestMergedShardsEqualOneRun(t *testing.T) {
	lines := zipfLines()
	for order := counts.MinOrder; order <= counts.MaxOrder; order++ {
		want, _ := count(t, order, lines)
		merger, words := mergeShards(t, order, slices.Collect(slices.Chunk(lines, 50*order+7)), slices.Clone)
		if got, err := rewrite(merger, words, 5, 5, 90); err != nil || !bytes.Equal(got, want) {
			t.Errorf("order %d: the merged run differs, or fails: %v", order, err)
		}
	}
}

func TestTrigramsAreCountedInContextOrder(t *testing.T) {
	lines, want := zipfLines(), map[string]uint64{}
	for _, line := range lines {
		words := strings.Fields("<s> <s> " + line + " </s>")
		for i := range words[2:] {
			want[words[i+1]+" "+words[i]+" "+words[i+2]]++
		}
	}
	merger, words := mergeShards(t, 3, [][]string{lines}, slices.Clone)
	got, previous := map[string]uint64{}, counts.Key{}
	for key, n := range merger.All() {
		if slices.Compare(previous[:], key[:]) >= 0 {
			t.Fatalf("%v follows %v", key, previous)
		}
		got[fmt.Sprintf("%s %s %s", words.Word(key[0]), words.Word(key[1]), words.Word(key[2]))], previous = n, *key
	}
	if !maps.Equal(got, want) {
		t.Errorf("the %d trigrams differ from the %d of a plain count", len(got), len(want))
	}
}

func TestTruncatedRunIsAnError(t *testing.T) {
	merger, words := mergeShards(t, 3, [][]string{{"a b c"}}, func(run []byte) []byte { return run[:len(run)-1] })
	if _, err := rewrite(merger, words); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}

func TestReservedWordsAreLeftOut(t *testing.T) {
	text := counts.NewText(2, 0)
	if ids := text.AppendIDs(nil, []byte("<s> a\t<unk>  <s>b </s>\r")); len(ids) != 2 || text.Reserved != 3 {
		t.Errorf("got %d ids and %d reserved words, want 2 and 3", len(ids), text.Reserved)
	}
}
