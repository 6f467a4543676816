package schemes

import (
	"cmp"
	"math"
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
	// PerplexityWithSpelling is per word too, and charges an unknown token for its letters instead of one <unk>.
	PerplexityWithSpelling *float64 `parquet:"perplexity_per_word_with_spelling"`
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
		tally, spelling := s.tally(newLetterModel(known))
		events := size.HeldOutWords + int64(len(s.Sentences))
		size.Perplexity, size.PerplexityWithoutOOV = new(tally.Perplexity()), new(tally.PerplexityWithoutOOVs())
		size.PerplexityPerWord = new(ngram.Perplexity(tally.LogProb, events))
		size.PerplexityWithSpelling = new(ngram.Perplexity(openLogProb(tally, spelling), events))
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
// It also returns the log probability of the unknown tokens' letters.
func (s *Subject) tally(letters letterModel) (sum ngram.Tally, spelling float64) {
	norm := cmp.Or(arabic.Norm(s.LM.Meta().Norm), s.Norm)
	var scores []ngram.TokenScore
	for _, sentence := range s.Sentences {
		tokens := ngram.Tokens(spelt(norm, strings.Join(sentence.Segmented, " ")))
		scores = s.LM.AppendScores(scores[:0], tokens)
		sum.Add(ngram.Sum(scores))
		for i, token := range tokens {
			if scores[i].OOV {
				spelling += letters.logProb(token)
			}
		}
	}
	return sum, spelling
}

// openLogProb scores a text by a model that can write any token: at the text's own rate of unknown tokens it
// spells one, and otherwise it asks the n-gram model. Kneser-Ney's <unk> cannot stand for that rate. It is the
// probability of a single unseen word, so adding the letters to it would charge for the word twice.
func openLogProb(tally ngram.Tally, spelling float64) float64 {
	if tally.OOVs == 0 {
		return tally.LogProb
	}
	unknown, known := float64(tally.OOVs), float64(tally.Tokens-tally.OOVs)
	rate := unknown / float64(tally.Tokens)
	return known*math.Log10(1-rate) + tally.LogProb - tally.OOVLogProb + unknown*math.Log10(rate) + spelling
}
