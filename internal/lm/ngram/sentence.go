package ngram

import (
	"encoding/binary"
	"math"
	"math/bits"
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
	b := m.newBatch(Marks{})
	defer b.release()
	b.tokens = append(b.tokens, tokens...)
	b.endSentence(0)
	b.score()
	return append(dst, b.sentence(0).Scores...)
}

// Marks says which sentence marks to leave out. The zero value scores between <s> and </s>.
type Marks struct {
	NoBegin bool // the first token has no history
	NoEnd   bool // </s> is not predicted
}

// A Sentence is a line and its scores.
type Sentence struct {
	Tokens []string
	Scores []TokenScore // of each token, and then of </s> unless that is left out
	// Marked says that the line itself began with <s> or ended with </s>. Those are not among Tokens.
	Marked bool
}

// Tokens splits a line at ASCII white space, as KenLM does: a no-break space is
// part of its token.
func Tokens(line string) []string {
	return appendTokens(make([]string, 0, strings.Count(line, " ")+1), line)
}

func appendTokens(tokens []string, line string) []string {
	start := 0
	for i := nextControl(line, 0); i < len(line); i = nextControl(line, i+1) {
		if c := line[i]; c == ' ' || '\t' <= c && c <= '\r' {
			if i > start {
				tokens = append(tokens, line[start:i])
			}
			start = i + 1
		}
	}
	if start < len(line) {
		tokens = append(tokens, line[start:])
	}
	return tokens
}

// nextControl returns the place of the next space or control byte, or the length of
// text. It looks at eight bytes at once: only a small one borrows when 0x21 is subtracted.
func nextControl(text string, from int) int {
	const eachByte, topOfEachByte = 0x0101010101010101, 0x8080808080808080
	for ; from+8 <= len(text); from += 8 {
		eight := binary.LittleEndian.Uint64([]byte(text[from : from+8]))
		if small := (eight - (' '+1)*eachByte) &^ eight & topOfEachByte; small != 0 {
			return from + bits.TrailingZeros64(small)/8
		}
	}
	for from < len(text) && text[from] > ' ' {
		from++
	}
	return from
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
