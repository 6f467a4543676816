package lmfile

import (
	"bytes"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/ngramtable"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, path string) *ngram.Model {
	t.Helper()
	model, err := Open(t.Context(), path)
	must(t, err)
	t.Cleanup(func() { must(t, model.Close()) })
	return model
}

// probes returns sentences that run from one of the model's n-grams into
// another, with an unknown word now and then.
func probes(model *ngram.Model) []string {
	var pieces []string
	for order := 1; order <= model.Order(); order++ {
		var index int64
		for g := range model.Grams(order) {
			index++
			if index%(model.Count(order)/300+1) == 0 {
				var words []string
				for _, id := range g.Words {
					if id > ngram.End {
						words = append(words, model.Word(id))
					}
				}
				pieces = append(pieces, strings.Join(words, " "))
			}
		}
	}
	sentences := []string{""}
	for i, piece := range pieces {
		sentences = append(sentences, piece+" "+pieces[i*7%len(pieces)]+strings.Repeat(" unheard-of", i%3/2)+" "+piece)
	}
	return sentences
}

func scoresOf(model *ngram.Model, sentences []string) (scores []ngram.TokenScore) {
	for _, sentence := range sentences {
		scores = model.AppendScores(scores, ngram.Tokens(sentence))
	}
	return scores
}

// queryScores parses lines of the form "word=id length log10\t…Total: …".
func queryScores(t *testing.T, path string, sentences []string) (scores []ngram.TokenScore) {
	query := exec.CommandContext(t.Context(), testenv.Program(t, "query"), "-v", "word", unpacked(t, path))
	query.Stdin = strings.NewReader(strings.Join(sentences, "\n") + "\n")
	output, err := query.Output()
	must(t, err)
	for entry := range strings.SplitSeq(string(output), "\t") {
		if fields := strings.Split(entry, " "); len(fields) == 3 && strings.Contains(fields[0], "=") {
			logProb, err := strconv.ParseFloat(fields[2], 64)
			must(t, err)
			scores = append(scores, ngram.TokenScore{LogProb: logProb, OOV: strings.HasSuffix(fields[0], "=0")})
		}
	}
	return scores
}

func unpacked(t *testing.T, path string) string {
	stored, err := os.ReadFile(path)
	must(t, err)
	plain, err := corpus.Decompress(bytes.NewReader(stored))
	must(t, err)
	defer plain.Close()
	text, err := io.ReadAll(plain)
	must(t, err)
	path = filepath.Join(t.TempDir(), "model.arpa")
	must(t, os.WriteFile(path, text, 0o600))
	return path
}

func checkSameScores(t *testing.T, got, want []ngram.TokenScore) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d scores, want %d", len(got), len(want))
	}
	for i := range got {
		if math.Abs(got[i].LogProb-want[i].LogProb) > 2e-5 || got[i].OOV != want[i].OOV {
			t.Fatalf("token %d scores %+v, want %+v", i, got[i], want[i])
		}
	}
}

func TestScoresEqualKenLMs(t *testing.T) {
	for _, name := range []string{
		"formats/kenlm-test.arpa", "formats/irstlm.arpa.gz", "lmplz/order3.arpa.zst",
		"lmplz/order5-prune-0-0-1.arpa.zst",
	} {
		t.Run(name, func(t *testing.T) {
			path := testenv.Data(t, name)
			model := open(t, path)
			sentences := probes(model)
			checkSameScores(t, scoresOf(model, sentences), queryScores(t, path, sentences))
		})
	}
}

// KenLM cannot read a unigram model; these figures are the file's own lines.
func TestSRILMUnigramModel(t *testing.T) {
	model := open(t, testenv.Data(t, "formats/srilm-unigram.arpa"))
	checkSameScores(t, scoresOf(model, []string{"żądny, unheard-of"}),
		[]ngram.TokenScore{{LogProb: -3.917295}, {LogProb: -100, OOV: true}, {LogProb: -1.250777}})
}

func smallModel(t *testing.T) *ngram.Model {
	return open(t, filepath.Join(testenv.Root(t), "testdata", "small.arpa"))
}

func TestEveryFormIsToldByContentAndScoresAlike(t *testing.T) {
	model, meta := smallModel(t), ngram.Meta{Scheme: "D3", Norm: "enr"}
	sentences := probes(model)
	for _, name := range []string{"m.arpa", "m.arpa.gz", "m.arpa.zst", "m.lm", "m.lm.zst"} {
		path, want := filepath.Join(t.TempDir(), name), ngram.Meta{}
		if strings.Contains(name, ".arpa") {
			must(t, WriteARPA(t.Context(), path, model))
		} else {
			must(t, WriteBinary(t.Context(), path, model, meta))
			want = meta
		}
		must(t, os.Rename(path, path+".renamed"))
		reread := open(t, path+".renamed")
		checkSameScores(t, scoresOf(reread, sentences), scoresOf(model, sentences))
		if reread.Meta() != want {
			t.Errorf("%s records %+v, want %+v", name, reread.Meta(), want)
		}
	}
}

func TestCompactStreamsAnyStoredBinaryModel(t *testing.T) {
	model, meta, dir := smallModel(t), ngram.Meta{Scheme: "TB", Norm: "raw"}, t.TempDir()
	for _, name := range []string{"m.lm", "m.lm.zst"} {
		must(t, WriteBinary(t.Context(), filepath.Join(dir, name), model, meta))
		_, err := Compact(t.Context(), filepath.Join(dir, name), filepath.Join(dir, "compact"))
		must(t, err)
		compact := open(t, filepath.Join(dir, "compact"))
		checkSameScores(t, scoresOf(compact, probes(model)), scoresOf(model, probes(model)))
		if !compact.Compact() || compact.Meta() != meta {
			t.Errorf("from %s: compact is %v, with %+v", name, compact.Compact(), compact.Meta())
		}
	}
}

func TestNoFileThatIsCutShortOpens(t *testing.T) {
	model, dir := smallModel(t), t.TempDir()
	must(t, WriteBinary(t.Context(), filepath.Join(dir, "m.lm"), model, ngram.Meta{}))
	must(t, WriteARPA(t.Context(), filepath.Join(dir, "m.arpa"), model))
	must(t, WriteARPA(t.Context(), filepath.Join(dir, "m.arpa.gz"), model))
	for _, name := range []string{"m.lm", "m.arpa", "m.arpa.gz"} {
		path := filepath.Join(dir, name)
		info, err := os.Stat(path)
		must(t, err)
		for size := info.Size() - 2; size >= 0; size -= 3 {
			must(t, os.Truncate(path, size))
			if _, err := Open(t.Context(), path); err == nil || !strings.HasPrefix(err.Error(), path+":") {
				t.Fatalf("%s cut to %d bytes gives %v", name, size, err)
			}
		}
	}
}

func TestStupidBackoffReadsATablesCounts(t *testing.T) {
	var table bytes.Buffer
	w, err := ngramtable.NewWriter(&table, ngramtable.Meta{Order: 2, Files: 1})
	must(t, err)
	for text, count := range map[string]uint64{
		"<unk>": 0, "<s>": 2, "</s>": 2, "a": 3, "<s> a": 2, "a a": 1, "a </s>": 2,
	} {
		must(t, w.Add(&ngram.Gram{Words: make([]uint32, len(strings.Fields(text))), Count: count}, []byte(text)))
	}
	must(t, w.Close())
	dir := t.TempDir()
	must(t, os.WriteFile(ngramtable.Path(dir, 0), table.Bytes(), 0o600))
	scorer, err := OpenStupidBackoff(t.Context(), dir, 0.5)
	must(t, err)
	checkSameScores(t, scorer.AppendScores(nil, []string{"a", "a", "b"}), []ngram.TokenScore{
		{LogProb: 0}, {LogProb: math.Log10(1. / 3)}, {LogProb: math.Log10(0.5 / 5), OOV: true},
		{LogProb: math.Log10(0.5 * 2 / 5)},
	})
}

func BenchmarkScore(b *testing.B) {
	model := open(b, testenv.Data(b, "lmplz/order5.arpa.zst"))
	lines, err := corpus.ReadLines(b.Context(), testenv.Data(b, "lmplz/corpus.txt"), corpus.Options{Verbatim: true})
	must(b, err)
	var ids []uint32
	for _, line := range lines {
		for _, token := range ngram.Tokens(line) {
			ids = append(ids, model.Index(token))
		}
	}
	var states [2]ngram.State
	for i := 0; b.Loop(); i++ {
		model.Advance(&states[i&1], ids[i%len(ids)], &states[(i+1)&1])
	}
}
