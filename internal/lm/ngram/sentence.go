package ngram

import (
	"math"
	"strings"
)

// A TokenScore is what a model makes of one token.
type TokenScore struct {
	LogProb float64 // log10
	Matched int     // the length of the n-gram that gave it
	OOV     bool
}

// A Scorer scores whole sentences, and is safe for concurrent use.
type Scorer interface {
	// AppendScores appends a score for each token, and one for </s>.
	AppendScores(dst []TokenScore, tokens []string) []TokenScore
}

// AppendScores appends a score for each token, and one for </s>.
func (m *Model) AppendScores(dst []TokenScore, tokens []string) []TokenScore {
	states := [2]State{m.BeginSentence()}
	for i := range len(tokens) + 1 {
		word := End
		if i < len(tokens) {
			word = m.Index(tokens[i])
		}
		logProb, matched := m.Advance(&states[i&1], word, &states[(i+1)&1])
		dst = append(dst, TokenScore{LogProb: float64(logProb), Matched: matched, OOV: word == Unknown})
	}
	return dst
}

// Tokens splits a line at ASCII white space, as KenLM does: a no-break space is
// part of its token.
func Tokens(line string) []string {
	tokens := make([]string, 0, strings.Count(line, " ")+1)
	start := 0
	for i := range len(line) + 1 {
		if i == len(line) || line[i] == ' ' || '\t' <= line[i] && line[i] <= '\r' {
			if i > start {
				tokens = append(tokens, line[start:i])
			}
			start = i + 1
		}
	}
	return tokens
}

// A Tally sums the scores of a sentence or of a corpus.
type Tally struct {
	LogProb    float64 // log10, of all tokens
	OOVLogProb float64 // the share of it that unknown tokens have
	Tokens     int64   // counting each </s>
	OOVs       int64
}

// ScoreSentence scores tokens between <s> and </s>.
func ScoreSentence(scorer Scorer, tokens []string) Tally {
	return Sum(scorer.AppendScores(make([]TokenScore, 0, len(tokens)+1), tokens))
}

// Sum returns the tally of scores.
func Sum(scores []TokenScore) Tally {
	t := Tally{Tokens: int64(len(scores))}
	for _, score := range scores {
		t.LogProb += score.LogProb
		if score.OOV {
			t.OOVLogProb += score.LogProb
			t.OOVs++
		}
	}
	return t
}

// Add adds another tally to t.
func (t *Tally) Add(other Tally) {
	t.LogProb += other.LogProb
	t.OOVLogProb += other.OOVLogProb
	t.Tokens += other.Tokens
	t.OOVs += other.OOVs
}

// Perplexity is per token, with unknown tokens scored as <unk>.
func (t Tally) Perplexity() float64 { return Perplexity(t.LogProb, t.Tokens) }

// PerplexityWithoutOOVs leaves the unknown tokens out.
func (t Tally) PerplexityWithoutOOVs() float64 {
	return Perplexity(t.LogProb-t.OOVLogProb, t.Tokens-t.OOVs)
}

// Perplexity spreads a log10 probability over a number of events. No events
// have perplexity 1, and the result is always finite.
func Perplexity(logProb float64, events int64) float64 {
	if events == 0 {
		return 1
	}
	return min(math.Pow(10, -logProb/float64(events)), math.MaxFloat64)
}
