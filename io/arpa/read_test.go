package arpa

import (
	"math"
	"strings"
	"testing"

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
		`m.arpa:0: no \data\ line`:                    strings.NewReader(""),
		"m.arpa:1: this is a KenLM binary":            strings.NewReader("mmap lm http://kheafield.com/code format version 5\n\x00"),
		"m.arpa:1: this is one of IRSTLM's":           edited(`\data\`, "iARPA\n\\data\\"),
		"m.arpa:1: the line is longer":                strings.NewReader(strings.Repeat("x", 2<<20)),
		`m.arpa:3: found "ngram 2=-2"`:                edited("2=2", "2=-2"),
		"m.arpa:17: 2 2-grams where the header":       edited("2=2", "2=900000000000000"),
		`m.arpa:10: "-0.5x" is not a log10`:           edited("-0.5\ta\t", "-0.5x\ta\t"),
		"m.arpa:11: log10 probability NaN":            edited("-0.75", "nan"),
		"m.arpa:11: log10 probability 3 ":             edited("-0.75", "3"),
		"m.arpa:11: the n-gram is listed twice":       edited("-0.75\tb", "-0.75\ta"),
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
