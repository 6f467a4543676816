package experiment

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
	"github.com/wasl-nlp/wasl/internal/eval/metrics"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/mtmodel"
	"github.com/wasl-nlp/wasl/pipelines/mt"
)

func setOf(t *testing.T, source, reference string) Set {
	t.Helper()
	dir := t.TempDir()
	set := Set{Name: "news", Source: filepath.Join(dir, "en"), References: []string{filepath.Join(dir, "ar")}}
	for path, text := range map[string]string{set.Source: source, set.References[0]: reference} {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return set
}

func read(t *testing.T, c Config, files Set) test {
	t.Helper()
	got, err := c.readTest(t.Context(), files)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestAlternativeTranslationsAreReferences(t *testing.T) {
	files := setOf(t, "Hi\nNo\nHi\nHi\n", "أهلا\nلا\nمرحبا\nأهلا\n")
	got := read(t, Config{Tune: files}, files)
	want := mt.Set{
		Source: []string{"Hi", "No"}, References: metrics.References{{"أهلا", "لا"}, {"مرحبا", metrics.NoReference}},
	}
	if !reflect.DeepEqual(got.Set, want) || !reflect.DeepEqual(got.tune, want) {
		t.Errorf("the test is %q and the tuning set %q", got.Set, got.tune)
	}
	if lines := got.lines([]string{"a", "b"}); !slices.Equal(lines, []string{"a", "b", "a", "a"}) {
		t.Errorf("the translations are written as %q", lines)
	}
	if doubts := got.doubts(); len(doubts) != 1 || !strings.Contains(doubts[0], "also tuned on") {
		t.Errorf("tuning on the test gives the doubts %q", doubts)
	}
	files.LineByLine = true
	if got := read(t, Config{Tune: files}, files); len(got.Source) != 4 || len(got.lines(got.Source)) != 4 {
		t.Errorf("line by line, the test is %q", got.Set)
	}
}

func TestATestMayHaveItsOwnTuningSet(t *testing.T) {
	config := Config{Tune: setOf(t, "Hi\n", "أهلا\n"), TuningWords: 8}
	files := setOf(t, "The talks ended today\n", "انتهت المحادثات\n")
	if doubts := read(t, config, files).doubts(); len(doubts) != 1 || !strings.Contains(doubts[0], "tune of its own") {
		t.Errorf("tuning on far shorter sentences gives the doubts %q", doubts)
	}
	own := setOf(t, "a a a a\nb b b b\nc c c c\nd d d d\n", "من\nعن\nفي\nلن\n")
	files.Tune = &TuningSet{Source: own.Source, References: own.References}
	got := read(t, config, files)
	want := mt.Set{Source: []string{"a a a a", "c c c c"}, References: metrics.References{{"من", "في"}}}
	if !reflect.DeepEqual(got.tune, want) || got.doubts() != nil {
		t.Errorf("it is tuned on %q, with the doubts %q", got.tune, got.doubts())
	}
}

func TestRescoringIsTunedOnSentencesThatTheDecoderWasNot(t *testing.T) {
	set := mt.Set{Source: []string{"a", "b", "c"}, References: metrics.References{{"1", "2", "3"}}}
	rescored := trial{system: System{Weights: Tuned, Rescore: &Rescoring{}}}
	forDecoder, forRescoring := rescored.tuningSets(test{tune: set})
	if !slices.Equal(forDecoder.Source, []string{"a", "c"}) ||
		!slices.Equal(forRescoring.References[0], []string{"2"}) {
		t.Errorf("the decoder gets %q and rescoring %q", forDecoder, forRescoring)
	}
}

func TestSystemsAreScoredInTheSpellingThatTheyWrite(t *testing.T) {
	config := Config{Direction: mtmodel.IntoArabic, Defaults: System{Norm: "enr"}}
	for _, c := range []struct {
		Comparison
		want arabic.Norm
	}{
		{Comparison{Systems: []System{{}}}, arabic.Enriched},
		{Comparison{Systems: []System{{Norm: "raw"}}}, arabic.Raw},
		{Comparison{Systems: []System{{Norm: "red", Enrich: "joint"}}}, arabic.Enriched},
		{Comparison{Systems: []System{{}, {Norm: "red"}}}, arabic.Reduced},
		{Comparison{Systems: []System{{}}, Spelling: "raw"}, arabic.Raw},
	} {
		if got := config.spellingOf(c.Comparison); got != c.want {
			t.Errorf("%+v is scored in %s, want %s", c.Comparison, got, c.want)
		}
	}
}

func TestAModelHasWhatItsSystemsNeed(t *testing.T) {
	e := experiment{tests: []test{{Set: mt.Set{Source: []string{"a"}}, tune: mt.Set{Source: []string{"b"}}}}}
	e.Monolingual, e.Defaults.Affixes = []string{"news"}, iraqi.Config{KeepWhole: new(7)}
	e.Comparisons = []Comparison{{Systems: []System{
		{Scheme: "UT"}, {Scheme: "UT", Lexicon: "bama"}, {Scheme: "IRAQI", Monolingual: []string{}},
	}}}
	systems := e.systems()
	plain, generalized, morphemes := e.training(systems[0]), e.training(systems[1]), e.training(systems[2])
	if plain.Output != generalized.Output || plain.Filter != nil || plain.Affixes.KeepWhole != nil ||
		len(plain.Monolingual) != 1 {
		t.Errorf("the word systems train %+v and %+v", plain, generalized)
	}
	if !slices.Equal(morphemes.Filter, []string{"a", "b"}) || *morphemes.Affixes.KeepWhole != 7 ||
		len(morphemes.Monolingual) != 0 {
		t.Errorf("the morpheme system trains %+v", morphemes)
	}
}

func TestTheAnswerClaimsOnlyWhatTheDataShows(t *testing.T) {
	bleu, err := metrics.New("bleu", metrics.Options{})
	if err != nil {
		t.Fatal(err)
	}
	// Each system translates the first so many of 100 sentences rightly.
	for want, right := range map[string][]int{
		"On news, B is best, ":                                                       {20, 80, 50},
		"On news, the data cannot tell the systems apart":                            {50, 51, 50},
		"On news, C scores highest and beats A, but the data cannot tell it from B.": {20, 80, 81},
		"there is nothing to compare it with":                                        {50},
	} {
		judge := bleu.Against([]string{"a b c d e"})
		var rows []row
		var systems []metrics.Runs
		for i, n := range right {
			good, bad := []metrics.Stats{judge("a b c d e")}, []metrics.Stats{judge("a b x d e")}
			rows = append(rows, row{name: "ABC"[i : i+1]})
			systems = append(systems, metrics.Runs{slices.Concat(slices.Repeat(good, n), slices.Repeat(bad, 100-n))})
		}
		scored := metrics.Compare(bleu, make([]string, len(rows)), systems, 1, metrics.DefaultBootstrap())
		if got := answer("news", rows, scored); !strings.Contains(got, want) {
			t.Errorf("%v gives %q, want %q", right, got, want)
		}
	}
}

func TestThePapersConfigsRaiseNoDoubts(t *testing.T) {
	t.Setenv("WASL_DATA", filepath.Dir(testenv.Data(t, "parallel")))
	for _, paper := range []string{"al-haj-lavie", "el-kholy-habash", "khemakhem", "phillips", "sarikaya-deng"} {
		config, err := Load(t.Context(), filepath.Join(testenv.Root(t), "configs", "experiments", paper+".yaml"))
		if err != nil {
			t.Fatal(err)
		}
		e, err := start(t.Context(), config)
		if err != nil {
			t.Fatal(err)
		}
		if doubts := e.doubts(); doubts != nil || e.Seeds < 3 {
			t.Errorf("%s has %d seeds and the doubts %q", paper, e.Seeds, doubts)
		}
		if got := e.spellingOf(e.Comparisons[0]); e.Direction == mtmodel.IntoArabic && got != arabic.Enriched {
			t.Errorf("%s is scored in %s", paper, got)
		}
	}
}
