package schemes

import (
	"cmp"
	"strings"

	"github.com/wasl-nlp/wasl/internal/lm/ngram"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Size is a scheme's vocabulary and how well it covers and predicts held-out text. Figures per word
// are per original word, so schemes compare by them. A nil figure could not be measured.
type Size struct {
	Scheme       string `parquet:"scheme"`
	Tokens       int64  `parquet:"tokens"`
	Types        int64  `parquet:"types"`
	ReducedTypes int64  `parquet:"reduced_types,optional"`

	HeldOutTokens int64 `parquet:"heldout_tokens"`
	HeldOutWords  int64 `parquet:"heldout_words"`
	OOVTokens     int64 `parquet:"oov_tokens"`

	OOVPerToken        *float64 `parquet:"oov_percent_of_tokens"`
	ReducedOOVPerToken *float64 `parquet:"reduced_oov_percent_of_tokens"`
	OOVPerWord         *float64 `parquet:"oov_percent_of_words"` // words with any unknown token

	Perplexity           *float64 `parquet:"perplexity_per_token"`
	PerplexityWithoutOOV *float64 `parquet:"perplexity_per_known_token"`
	PerplexityPerWord    *float64 `parquet:"perplexity_per_word"`
}

func (s *Subject) size() Size {
	size := Size{Scheme: s.Scheme.Name, Tokens: s.Tokens, Types: s.Types}
	known, reduced := s.vocabulary(), map[string]bool{}
	for token := range known {
		reduced[arabic.Reduce(token)] = true
	}
	size.ReducedTypes = int64(len(reduced))
	if s.Facts != nil {
		size.ReducedTypes = s.Facts.ReducedTypes
	}

	var reducedOOVs, oovWords int64
	for _, sentence := range s.Sentences {
		for _, word := range sentence.Segmented {
			before := size.OOVTokens
			for token := range strings.SplitSeq(word, " ") {
				size.HeldOutTokens++
				if !known[spelt(s.Norm, token)] {
					size.OOVTokens++
				}
				if !reduced[arabic.Reduce(token)] {
					reducedOOVs++
				}
			}
			size.HeldOutWords++
			oovWords += min(size.OOVTokens-before, 1)
		}
	}
	if size.HeldOutWords > 0 && len(known) > 0 {
		size.OOVPerToken = new(percent(size.OOVTokens, size.HeldOutTokens))
		size.ReducedOOVPerToken = new(percent(reducedOOVs, size.HeldOutTokens))
		size.OOVPerWord = new(percent(oovWords, size.HeldOutWords))
	}
	if size.HeldOutWords > 0 && s.LM != nil {
		tally := s.tally()
		size.Perplexity, size.PerplexityWithoutOOV = new(tally.Perplexity()), new(tally.PerplexityWithoutOOVs())
		size.PerplexityPerWord = new(ngram.Perplexity(tally.LogProb, size.HeldOutWords+int64(len(s.Sentences))))
	}
	return size
}

// vocabulary returns the training text's tokens, from the table if there is one: a model may be pruned.
func (s *Subject) vocabulary() map[string]bool {
	known := make(map[string]bool, min(s.Types, int64(len(s.Table))))
	for _, entry := range s.Table {
		for token := range strings.SplitSeq(entry.Segmented, " ") {
			known[token] = true
		}
	}
	if len(s.Table) == 0 && s.LM != nil {
		for _, token := range s.LM.Words()[ngram.End+1:] {
			known[spelt(s.Norm, token)] = true
		}
	}
	return known
}

// tally scores the sentences in the model's own spelling: a reduced build's model of words may be enriched.
func (s *Subject) tally() (sum ngram.Tally) {
	norm := cmp.Or(arabic.Norm(s.LM.Meta().Norm), s.Norm)
	for _, sentence := range s.Sentences {
		sum.Add(ngram.ScoreSentence(s.LM, ngram.Tokens(spelt(norm, strings.Join(sentence.Segmented, " ")))))
	}
	return sum
}
