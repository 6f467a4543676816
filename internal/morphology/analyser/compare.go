package analyser

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Comparison is how an analyser's splits compare with a treebank's, in what all treebanks and segmenters agree on:
// the standard proclitics that a word starts with, and whether it ends in a standard pronoun.
type Comparison struct {
	Tally
	Split    int       // the words that the treebank splits
	Mistakes []Mistake // the commonest first
}

// Mistake is two ways to split one word, with plus signs between the pieces.
type Mistake struct {
	Want, Got string
	Count     int
}

// disputed matches the reduced function words that some treebanks split and others do not, كان's forms aside.
var disputed = regexp.MustCompile(
	"^[وف]?([كبل]ما|[كبل]ذلك|لذا|لهذا|لماذا|لقد|ل?كي|بلا|بدون|لئن|فيما|بينما|(لكن|[كبل]ان).{0,3})$")

func isScored(token treebank.Token) bool {
	word := strings.NewReplacer("أ", "ا", "إ", "ا", "آ", "ا").Replace(token.Surface)
	isCopula := strings.HasSuffix(word, "كان") || strings.HasSuffix(word, "كانت") || strings.HasSuffix(word, "كانوا")
	isUnanalysed := slices.ContainsFunc(token.Segments, func(s treebank.Segment) bool { return s.POS == scheme.Other })
	return arabic.IsWord(word) && !isUnanalysed && (isCopula || !disputed.MatchString(word))
}

// Compare segments a treebank's sentences. The article counts only if the treebank splits it.
func Compare(a *Analyser, bank treebank.Treebank) (c Comparison) {
	row, _ := scheme.Lookup("TB") // it is built in
	row.Article = bank.Conventions(&a.model.meta.Grammar).SplitsArticle
	counts := map[Mistake]int{}
	var s scratch
	for _, sentence := range bank {
		s.setTokens(sentence.Surfaces())
		for i, w := range a.analyseTokens(nil, &s) {
			if !isScored(sentence[i]) {
				continue
			}
			want := sentence[i].Forms()
			got := strings.Fields(strings.ReplaceAll(string(row.AppendText(nil, w)), "+", ""))
			right := standardClitics(want, row.Article) == standardClitics(got, row.Article)
			c.Add(right)
			c.Split += min(len(want)-1, 1)
			if !right {
				counts[Mistake{Want: strings.Join(want, "+"), Got: strings.Join(got, "+")}]++
			}
		}
	}
	for mistake, count := range counts {
		mistake.Count = count
		c.Mistakes = append(c.Mistakes, mistake)
	}
	slices.SortFunc(c.Mistakes, func(a, b Mistake) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Want, b.Want), strings.Compare(a.Got, b.Got))
	})
	return c
}

var standardGrammar = clitic.Standard()

// standardClitics writes what is compared of a word's pieces.
func standardClitics(pieces []string, article bool) (clitics string) {
	last := len(pieces) - 1
	for _, piece := range pieces[:last] {
		if !clitic.IsConj(piece) && !slices.Contains(standardGrammar.Particles, piece) &&
			(!article || piece != clitic.Article) {
			break
		}
		clitics += piece + "+"
	}
	if last > 0 && slices.Contains(standardGrammar.Pronouns, pieces[last]) {
		clitics += " +pronoun"
	}
	return clitics
}
