package treebank

import (
	"fmt"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Doubts lists, for each treebank, the signs that accuracy on sentences held out of it would mean little.
func Doubts(treebanks []Treebank) [][]string {
	copies := map[string]int{}
	for _, bank := range treebanks {
		for _, sentence := range bank {
			copies[sentence.text()]++
		}
	}
	doubts := make([][]string, len(treebanks))
	for i, bank := range treebanks {
		doubts[i] = bank.doubts(copies)
	}
	return doubts
}

func (s Sentence) text() string { return strings.Join(s.Surfaces(), " ") }

func (t Treebank) doubts(copies map[string]int) (doubts []string) {
	const fewestWords = 2000
	var tokens, words, split, repeated int
	for _, sentence := range t {
		tokens += len(sentence)
		if copies[sentence.text()] > 1 {
			repeated += len(sentence)
		}
		for _, token := range sentence {
			if arabic.IsWord(token.Surface) {
				words++
				split += min(len(token.Segments)-1, 1)
			}
		}
	}
	switch {
	case 4*words < tokens:
		doubts = append(doubts, "few of its words are in Arabic letters, and only those teach clitics")
	case split == 0:
		doubts = append(doubts, "no word has a clitic, so a model that splits nothing is always right: "+
			"a split word needs a multiword line, or SpaceAfter=No between its parts")
	case words < fewestWords:
		doubts = append(doubts, fmt.Sprintf("it has only %d Arabic words, so its accuracy is a rough figure", words))
	}
	if 5*repeated > tokens {
		doubts = append(doubts, fmt.Sprintf("%d%% of its tokens are in sentences that the treebanks have twice, "+
			"so held-out accuracy is too high", 100*repeated/tokens))
	}
	return doubts
}
