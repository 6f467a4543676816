package metrics

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

type peerCase struct {
	Metric        string
	Tokenizer     Tokenizer
	Lowercase     bool
	ExactOnly     bool // METEOR without its stem stage
	Hypotheses    []string
	References    References
	SentenceLevel bool
}

func agreeWithPeer(t *testing.T, module string, cases []peerCase) {
	t.Helper()
	input, err := json.Marshal(cases)
	if err != nil {
		t.Fatal(err)
	}
	peer := exec.CommandContext(t.Context(), testenv.Python(t, module), "testdata/peers.py")
	peer.Stdin, peer.Stderr = bytes.NewReader(input), os.Stderr
	output, err := peer.Output()
	var want []struct {
		Score     float64
		Signature string
	}
	if err != nil || json.Unmarshal(output, &want) != nil || len(want) != len(cases) {
		t.Fatalf("%s failed: %v\n%.200s", module, err, output)
	}
	for i, c := range cases {
		m := mustNew(t, c.Metric,
			Options{Tokenizer: c.Tokenizer, Lowercase: c.Lowercase, SentenceLevel: c.SentenceLevel})
		if c.ExactOnly {
			m.formula = meteor{tokenizer: c.Tokenizer, stem: func(word string) string { return word }}
		}
		got, err := m.Corpus(c.References, c.Hypotheses)
		if err != nil || !(math.Abs(got-want[i].Score) < 1e-9) {
			t.Errorf("%s (%s) = %v, %v; %s has %v\nfrom %q\nand  %q",
				c.Metric, c.Tokenizer, got, err, module, want[i].Score, c.Hypotheses[0], c.References.Of(0))
		}
		if signature := m.Signature(len(c.References)); module == "sacrebleu" && signature != want[i].Signature {
			t.Errorf("signature %s, want %s", signature, want[i].Signature)
		}
	}
}

func sacreBLEUCases(hypotheses []string, references References, lowercase bool) []peerCase {
	cases := []peerCase{
		{Metric: "bleu", Tokenizer: Tokenizer13a},
		{Metric: "bleu", Tokenizer: TokenizerIntl},
		{Metric: "bleu", Tokenizer: TokenizerNone},
		{Metric: "chrf"},
		{Metric: "chrf++"},
		{Metric: "ter"},
	}
	for i := range cases {
		cases[i].Lowercase, cases[i].Hypotheses, cases[i].References = lowercase, hypotheses, references
	}
	return cases
}

func realText(t testing.TB, name string) []string {
	t.Helper()
	data, err := os.ReadFile(testenv.Data(t, "parallel/"+name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(data), "\n"), "\n")
}

// spoil imitates machine translation: it drops, borrows and moves words, and empties some lines.
func spoil(lines []string, random *rand.Rand) []string {
	spoiled := make([]string, len(lines))
	for i, line := range lines {
		words := strings.Fields(line)
		for range len(words) / 3 {
			at := random.IntN(len(words))
			other := strings.Fields(lines[random.IntN(len(lines))] + " x")
			switch random.IntN(4) {
			case 0:
				words = slices.Delete(words, at, at+1)
			case 1:
				words = slices.Insert(words, at, other[random.IntN(len(other))])
			case 2:
				words[at] = other[random.IntN(len(other))]
			default:
				end := min(len(words), at+1+random.IntN(4))
				phrase := slices.Clone(words[at:end])
				words = slices.Delete(words, at, end)
				words = slices.Insert(words, random.IntN(len(words)+1), phrase...)
			}
		}
		if random.IntN(25) > 0 {
			spoiled[i] = strings.Join(words, " ")
		}
	}
	return spoiled
}

func TestRealTextScoresAsInSacreBLEU(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	var cases []peerCase
	for _, name := range []string{"ntrex.ar", "ntrex.en", "tico19.ar", "tico19.en"} {
		text := realText(t, name)[:40]
		cases = append(cases, sacreBLEUCases(spoil(text, random), References{text}, false)...)
		cases = append(cases,
			sacreBLEUCases(spoil(text, random), References{spoil(text, random), spoil(text, random)}, true)...)
	}
	agreeWithPeer(t, "sacrebleu", cases)
}

func randomText(random *rand.Rand, pieces []string, length int) string {
	var text strings.Builder
	for range length {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	return text.String()
}

func TestAwkwardTextScoresAsInSacreBLEU(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(2, 2))
	pieces := strings.Split("a|B|1|2|.|.|,|,|-|'|(|$| | "+
		"|\t|\x1c|\u00a0|\u200b|\u2028|ك|\u064e|،|؟|٣|½|€|İ|Σ|&amp;|lt;|&quot;|<skipped>|😀", "|")
	var cases []peerCase
	for i := range 400 {
		shared := randomText(random, pieces, random.IntN(16))
		text := func() []string {
			return []string{
				randomText(random, pieces, random.IntN(3)) + shared + randomText(random, pieces, random.IntN(3)),
			}
		}
		for _, c := range sacreBLEUCases(text(), References{text(), text()}, i%2 == 0) {
			c.SentenceLevel = i%3 == 0
			cases = append(cases, c)
		}
	}
	agreeWithPeer(t, "sacrebleu", cases)
}

// Few distinct words make many ties, and uneven lengths reach the band and the limits.
func TestShiftSearchEndsAsInSacreBLEU(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 3))
	words := strings.SplitAfter("a b c d e f g h i j k l m n o p q r s t u v w x y z ", " ")
	lengths := [][2]int{{1, 130}, {2, 140}, {130, 2}, {20, 90}, {90, 20}, {35, 35}}
	for range 150 {
		lengths = append(lengths, [2]int{random.IntN(14), random.IntN(14)})
	}
	var cases []peerCase
	for _, length := range lengths {
		pieces := words[:2+random.IntN(5)+max(length[0], length[1])/8]
		cases = append(cases, peerCase{
			Metric:     "ter",
			Hypotheses: []string{randomText(random, pieces, length[0])},
			References: References{{randomText(random, pieces, length[1])}},
		})
	}
	agreeWithPeer(t, "sacrebleu", cases)
}

// With no word twice there is one alignment, so NLTK's greedy choice is the best.
func TestMETEORScoresAsInNLTK(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(4, 4))
	once := func(line string) []string {
		seen := map[string]bool{}
		words := slices.DeleteFunc(strings.Fields(lower(line)), func(word string) bool {
			defer func() { seen[word] = true }()
			return seen[word]
		})
		return []string{strings.Join(words, " ")}
	}
	cases := []peerCase{
		{
			"meteor", TokenizerNone, false, false, []string{"The boys walked to schools quickly"},
			References{{"a boy walks quickly to school"}}, false,
		},
	}
	for _, name := range []string{"ntrex.ar", "ntrex.en"} {
		text := realText(t, name)[:200]
		first, second := spoil(text, random), spoil(text, random)
		for i := range text {
			cases = append(cases, peerCase{
				"meteor", TokenizerNone, false, true, once(first[i]), References{once(text[i]), once(second[i])}, false,
			})
		}
	}
	agreeWithPeer(t, "nltk", cases)
}
