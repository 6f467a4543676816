package arpa

import (
	"fmt"
	"log/slog"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
)

const smallARPA = `\data\
ngram 1=5
ngram 2=2
ngram 3=1

\1-grams:
-2	<unk>
-99	<s>	-0.5
-1	</s>
-0.5	a	-0.25
-0.75	b

\2-grams:
-0.25	<s> a	-0.125
-0.5	a b

\3-grams:
-0.0625	<s> a b

\end\
`

// edited returns smallARPA with each old text replaced by the one after it.
func edited(oldNew ...string) *strings.Reader {
	return strings.NewReader(strings.NewReplacer(oldNew...).Replace(smallARPA))
}

func TestReadTakesEveryToolsDialect(t *testing.T) {
	const whole = -0.25 - 0.0625 - 2 - 1 // a b c </s>
	for name, c := range map[string]struct {
		text *strings.Reader
		want float64
	}{
		"plain":           {edited(), whole},
		"Windows":         {edited("\n", "\r\n", `\data\`, "\uFEFF\\data\\"), whole},
		"comments":        {edited(`\data\`, "made on Monday\n\n\\data\\"), whole},
		"padded counts":   {edited("ngram 2=2", "ngram  2=     2"), whole},
		"spaces":          {edited("\t", "  "), whole},
		"no blank lines":  {edited("\n\n", "\n"), whole},
		"capital unknown": {edited("<unk>", "<UNK>"), whole},
		"infinity":        {edited("-99", "-inf"), whole},
		"rounded up":      {edited("-0.0625", "2e-7"), whole + 0.0625},
		"no unknown":      {edited("-2\t<unk>\n", "", "1=5", "1=4"), whole + 2 - 100},
		"no suffix":       {edited("-0.5\ta b\n", "", "2=2", "2=1"), whole},
		"repeated line":   {edited("-0.5\ta b\n", "-0.5\ta b\n-0.5\ta b\n", "2=2", "2=3"), whole},
		"second </s>":     {edited("-1\t</s>", "0\t</s>\t-0.5\n-1\t</s>", "1=5", "1=6"), whole},
		"indented":        {edited("\n", "\n "), whole},
		"backslash":       {edited("b", `\b`), -0.25 - 0.125 - 0.25 - 2 - 2 - 1},
		"no context":      {edited("-0.25\t<s> a\t-0.125\n", "", "2=2", "2=1"), whole + 0.25 - 0.5 - 0.5},
	} {
		m, err := Read("m.arpa", c.text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := ngram.ScoreSentence(m, []string{"a", "b", "c"}).LogProb; got != c.want {
			t.Errorf("%s: the sentence scores %v, want %v", name, got, c.want)
		}
	}
}

func TestReadNamesTheDamagedLine(t *testing.T) {
	for want, text := range map[string]*strings.Reader{
		`m.arpa:0: no \data\ line`: strings.NewReader(""),
		"m.arpa:1: this is a KenLM binary": strings.NewReader("mmap lm http://kheafield.com/code format " +
			"version 5\n\x00"),
		"m.arpa:1: this is one of IRSTLM's":           edited(`\data\`, "iARPA\n\\data\\"),
		"m.arpa:1: the line is longer":                strings.NewReader(strings.Repeat("x", 2<<20)),
		`m.arpa:3: found "ngram 2=-2"`:                edited("2=2", "2=-2"),
		"m.arpa:17: 2 2-grams where the header":       edited("2=2", "2=900000000000000"),
		`m.arpa:10: "-0.5x" is not a log10`:           edited("-0.5\ta\t", "-0.5x\ta\t"),
		"m.arpa:11: log10 probability NaN":            edited("-0.75", "nan"),
		"m.arpa:11: log10 probability 3 ":             edited("-0.75", "3"),
		"m.arpa:11: the n-gram is listed twice":       edited("-0.75\tb", "-0.75\ta"),
		"m.arpa:16: the n-gram is listed twice":       edited("a b\n\n\\3", "a b\n-1 a b\n\\3", "2=2", "2=3"),
		"m.arpa:11: the word is empty or a space":     edited("-0.75\tb", "-0.75\t \t-0.3"),
		"m.arpa:1: the file is in UTF-16":             strings.NewReader("\xff\xfe\\\x00d\x00"),
		`m.arpa:15: the word "z" is not among`:        edited("\ta b\n", "\ta z\n"),
		"m.arpa:15: 2 fields where a 2-gram":          edited("\ta b\n", "\ta\n"),
		`m.arpa:19: the file ends where \end\ should`: edited("\\end\\\n", ""),
		`m.arpa:21: "more" after \end\`:               edited("\\end\\\n", "\\end\\\nmore"),
		`m.arpa: the model has no unigram for "</s>"`: edited("</s>", "c"),
	} {
		if _, err := Read("m.arpa", text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func TestReadWarnsOfEditsByHand(t *testing.T) {
	const sound = "\\data\\\nngram 1=4\nngram 2=1\n\\1-grams:\n-0.60206 <unk>\n0 <s> -0.176091\n-0.30103 " +
		"</s>\n-0.60206 a\n" +
		"\\2-grams:\n-0.30103 <s> a\n\\end\\\n"
	defer slog.SetDefault(slog.Default())
	for want, edits := range map[string][]string{
		"":                                  nil,
		"of the unigrams sum to 1.1 ":       {"1=4", "1=5", "\\2-", "-1 new\n\\2-"},
		"after \\\"<s>\\\" sum to 1.5 ":     {"-0.30103 <s> a", "0 <s> a"},
		"after \\\"<s>\\\" sum to 0.667 ":   {"2=1", "2=0", "-0.30103 <s> a\n", ""},
		"lines 7 and 8; line 8 is used":     {"1=4", "1=5", "-0.30103 </s>", "-99 </s>\n-0.30103 </s>"},
		"1 of its n-grams are listed again": {"1=4", "1=5", "-0.60206 a", "-0.60206 a\n-0.60206 a"},
		"not in UTF-8":                      {" a", " \xdd\xed"},
	} {
		var log strings.Builder
		slog.SetDefault(slog.New(slog.NewTextHandler(&log, nil)))
		_, err := Read("m.arpa", strings.NewReader(strings.NewReplacer(edits...).Replace(sound)))
		if err != nil || !strings.Contains(log.String(), want) || want == "" && log.Len() > 0 {
			t.Errorf("got %v and %s, want %q", err, log.String(), want)
		}
	}
}

func TestALargeFileInAnyOrderIsReadThroughScratch(t *testing.T) {
	const words = 200
	var text strings.Builder
	fmt.Fprintf(&text, "\\data\\\nngram 1=%d\nngram 2=%d\n\\1-grams:\n-99 <s>\n-1 </s>\n", words+2, words*words)
	for word := range words {
		fmt.Fprintf(&text, "-3 w%d\n", word)
	}
	text.WriteString("\\2-grams:\n")
	for _, pair := range rand.New(rand.NewPCG(1, 2)).Perm(words * words) {
		fmt.Fprintf(&text, "-%d w%d w%d\n", pair+1, pair/words, pair%words)
	}
	options := Options{Scratch: t.TempDir(), Memory: 256 << 10}
	m, err := ReadWith(t.Context(), "m.arpa", strings.NewReader(text.String()+`\end\`), options)
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	for pair := range words * words {
		ids := []uint32{m.Index(fmt.Sprint("w", pair/words)), m.Index(fmt.Sprint("w", pair%words))}
		if got := m.LogProb(ids); got != -float32(pair+1) {
			t.Fatalf("bigram %d scores %v", pair, got)
		}
	}
	_, err = ReadWith(t.Context(), "m.arpa", strings.NewReader(text.String()+"-1 w1 z\n-1 w1\n"), options)
	if want := fmt.Sprintf(`m.arpa:%d: the word "z"`, 8+words+words*words); !strings.HasPrefix(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %s…", err, want)
	}
}

func TestWeightsAreReadAsStrconvReadsThem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		field := rapid.StringMatching(`-?[0-9]{1,2}\.[0-9]{0,14}`).Draw(t, "field")
		want, _ := strconv.ParseFloat(field, 32)
		if got, err := parseWeight(field); err != nil || got != float32(want) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add(smallARPA)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Read("m.arpa", strings.NewReader(text))
		if err != nil {
			return
		}
		if err := m.Verify(); err != nil {
			t.Fatal(err)
		}
		if tally := ngram.ScoreSentence(m, m.Words()); math.IsNaN(tally.LogProb) {
			t.Fatal("the words score NaN")
		}
	})
}
