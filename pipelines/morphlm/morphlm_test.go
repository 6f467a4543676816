package morphlm

import (
	"bytes"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/lm/joint/maxent"
	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/jointfile"
	"github.com/wasl-nlp/wasl/pipelines/build"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms/ingest"
)

var lines = []string{
	"ذهب الولد إلى المدرسة", "وذهبت البنت إلى مدرستها", "", "قرأ الولد كتابه في المدرسة", "وقرأت البنت الكتاب",
	"ذهب المعلم إلى البيت",
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fileOf(t *testing.T, lines ...string) string {
	path := filepath.Join(t.TempDir(), "input.txt")
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// train returns the path of the model, which must be all that training leaves behind.
func train(t *testing.T, config Config) (string, Summary) {
	t.Helper()
	config.Output = filepath.Join(t.TempDir(), "joint.parquet")
	summary, err := Train(t.Context(), config, runner.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if left := must(os.ReadDir(filepath.Dir(config.Output))); len(left) != 1 {
		t.Errorf("training left %v", left)
	}
	return config.Output, summary
}

func TestShardingAndHeldOutLinesLeaveNoTrace(t *testing.T) {
	const heldOut = "سافر الطبيب"
	whole, summary := train(t, Config{Inputs: []string{fileOf(t, lines...)}, Scheme: "D3"})
	config := Config{
		Inputs: []string{fileOf(t, lines[:2]...), fileOf(t, slices.Concat([]string{heldOut}, lines[2:])...)},
		Scheme: "D3",
	}
	config.HeldOut.Files = []string{fileOf(t, heldOut)}
	sharded, _ := train(t, config)
	if !bytes.Equal(must(os.ReadFile(whole)), must(os.ReadFile(sharded))) {
		t.Error("the models differ")
	}
	if summary.Sentences != 5 || summary.Words != 20 {
		t.Errorf("summary = %+v, want 5 sentences and 20 words", summary)
	}
}

func TestTreesTrainTheModelThatTheirTextDoes(t *testing.T) {
	path, _ := train(t, Config{Inputs: []string{fileOf(t, lines...)}, Scheme: "D3", Form: joint.Parent})
	fromText := must(jointfile.Open(t.Context(), path))
	var trees []string
	for _, line := range lines {
		trees = append(trees, string(fromText.Parse([]byte(line)).Append(nil)))
	}
	path, _ = train(t, Config{Inputs: []string{fileOf(t, trees...)}, Trees: true, Form: joint.Parent})
	fromTrees, _, err := jointfile.Read(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	sentence := []byte("وقرأ المعلم كتابها")
	got, want := ngram.Sum(fromTrees.AppendScores(nil, fromText.Parse(sentence))).LogProb, fromText.LogProb(sentence)
	if got != want {
		t.Errorf("the sentence scores %v, want %v", got, want)
	}
	if _, err := jointfile.Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), "--trees") {
		t.Errorf("opening a model of trees for plain text gives %v", err)
	}
}

func TestBadJobsAreRefusedAndLeaveNothing(t *testing.T) {
	text := []string{fileOf(t, lines...)}
	for want, config := range map[string]Config{
		"no sentence":             {Inputs: []string{fileOf(t, "[!S! !S!]")}, Trees: true},
		"input.txt:2: token 3 of": {Inputs: []string{fileOf(t, "[!S! !S!]", "[!S! [N x N] !S!]")}, Trees: true},
		"read as they stand": {
			Inputs: text, Trees: true, Settings: ingest.Settings{HeldOut: ingest.HeldOut{Share: 0.1}},
		},
		"missing.txt":            {Inputs: []string{"missing.txt"}},
		`unknown form "forward"`: {Inputs: text, Form: "forward"},
		`unknown scheme "D9"`:    {Inputs: text, Scheme: "D9"},
		`question "lemma"`:       {Inputs: text, Questions: []string{"lemma"}},
		"rate NaN":               {Inputs: text, Training: maxent.Training{Rate: math.NaN()}},
	} {
		config.Output = filepath.Join(t.TempDir(), "joint.parquet")
		_, err := Train(t.Context(), config, runner.Options{})
		if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
		if left := must(os.ReadDir(filepath.Dir(config.Output))); len(left) > 0 {
			t.Errorf("%s: left %v", want, left)
		}
	}
}

func TestTheOutputOverwritesNothingThatIsRead(t *testing.T) {
	text, path := []string{fileOf(t, lines...)}, fileOf(t, lines[0])
	for name, config := range map[string]Config{
		"analyser": {Inputs: text, Output: path, Analyser: path},
		"held-out text": {
			Inputs: text, Output: path, Settings: ingest.Settings{HeldOut: ingest.HeldOut{Files: []string{path}}},
		},
	} {
		_, err := Train(t.Context(), config, runner.Options{})
		if err == nil || !strings.Contains(err.Error(), "would be overwritten") {
			t.Errorf("%s: got %v, want a refusal", name, err)
		}
	}
}

func TestDamagedModelIsRefusedOrScoresTheSame(t *testing.T) {
	path, _ := train(t, Config{Inputs: []string{fileOf(t, lines...)}, Scheme: "D3"})
	sentence, whole := []byte(lines[1]), must(os.ReadFile(path))
	scorer := must(jointfile.Open(t.Context(), path))
	for at := 0; at < len(whole); at += 13 {
		damaged := bytes.Clone(whole)
		damaged[at] ^= 0x55
		if err := os.WriteFile(path, damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		model, _, err := jointfile.Read(t.Context(), path)
		if err != nil && !strings.HasPrefix(err.Error(), path) {
			t.Fatalf("byte %d: the error does not name the file: %v", at, err)
		}
		if err == nil &&
			ngram.Sum(model.AppendScores(nil, scorer.Parse(sentence))).LogProb != scorer.LogProb(sentence) {
			t.Fatalf("byte %d: the damaged model scores otherwise", at)
		}
	}
}

// DuckDB adds up the file's weights by the model's equation, for the first morpheme of a sentence.
func TestWeightsMeanWhatTheDocsSay(t *testing.T) {
	const script = `
import duckdb, sys
print(duckdb.execute("""
  with active as (from read_parquet($file) where answers in ('', '<s>')),
       classes as (select class, exp(sum(weight)) as e from active where morpheme = '' group by class),
       members as (select class, morpheme, exp(sum(weight)) as e from active where morpheme <> '' group by all)
  select log10(c.e / (select sum(e) from classes) * m.e / (select sum(e) from members where class = m.class))
  from classes c join members m using (class) where morpheme = $morpheme
""", {"file": sys.argv[1], "morpheme": sys.argv[2]}).fetchone()[0])`
	python := testenv.Python(t, "duckdb")
	path, _ := train(t,
		Config{Inputs: []string{fileOf(t, lines...)}, Scheme: "D3", Questions: []string{"morpheme1", "stem1"}})
	output := must(exec.CommandContext(t.Context(), python, "-c", script, path, "ذهب").Output())
	want := must(strconv.ParseFloat(strings.TrimSpace(string(output)), 64))
	scorer := must(jointfile.Open(t.Context(), path))
	if got := scorer.AppendScores(nil, scorer.Parse([]byte("ذهب")))[0].LogProb; math.Abs(got-want) > 1e-6 {
		t.Errorf("the morpheme scores %v, and by DuckDB %v", got, want)
	}
}

func TestInterpolationBeatsTheMorphemeTrigramOnIraqi(t *testing.T) {
	all := must(corpus.ReadLines(t.Context(), testenv.Data(t, "mono/iraqi.txt.zst"), corpus.Options{}))
	buildConfig := must(build.LoadConfig(t.Context(),
		filepath.Join(testenv.Root(t), "configs", "sarikaya-deng-lm.yaml")))
	buildConfig.Inputs, buildConfig.Output = []string{fileOf(t, all[:2000]...)}, t.TempDir()
	if _, err := build.Run(t.Context(), buildConfig); err != nil {
		t.Fatal(err)
	}
	built := must(builds.Open(t.Context(), buildConfig.Output))
	path, _ := train(t, Config{Inputs: buildConfig.Inputs, Settings: buildConfig.Settings.Settings})
	heldOut, _ := built.Find(builds.HeldOut, "")
	results := must(Compare(t.Context(), built, path, must(corpus.ReadLines(t.Context(), heldOut, corpus.Options{}))))
	trigram := results[slices.IndexFunc(results, func(r Result) bool { return r.Model == "IRAQI 3-gram" })]
	mixed := results[len(results)-1]
	if !strings.HasSuffix(mixed.Model, trigram.Model) || mixed.Tokens.OOVs != trigram.Tokens.OOVs ||
		mixed.Tokens.PerplexityWithoutOOVs() >= trigram.Tokens.PerplexityWithoutOOVs() {
		t.Errorf("%+v does not beat %+v", mixed, trigram)
	}
}
