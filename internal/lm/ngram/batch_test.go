package ngram

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// oneByOne scores a line with Advance.
func oneByOne(m *Model, line string, marks Marks) (scores []TokenScore) {
	var state, next State
	if !marks.NoBegin {
		state = m.BeginSentence()
	}
	tokens := strings.Fields(line)
	if !marks.NoEnd {
		tokens = append(tokens, EndWord)
	}
	for _, token := range tokens {
		logProb, matched := m.Advance(&state, m.Index(token), &next)
		scores = append(scores, TokenScore{float64(logProb), matched, m.Index(token) == Unknown})
		state = next
	}
	return scores
}

func TestABatchScoresAsAdvanceDoes(t *testing.T) {
	line := rapid.StringMatching("([ \t]{1,2}(a|b|و\\+|<unk>|unheard\x01of)){0,40}\r?")
	rapid.Check(t, func(t *rapid.T) {
		order := rapid.IntRange(1, 5).Draw(t, "order")
		m := drawTextbook(t, order).build(t, order)
		if rapid.Bool().Draw(t, "compact") {
			m = load(t, compact(t, m))
		}
		marks := rapid.Make[Marks]().Draw(t, "marks")
		lines := slices.Repeat(rapid.SliceOfN(line, 0, 8).Draw(t, "lines"), 30)
		scored := 0
		for s := range ScoreLines(m, slices.Values(lines), marks) {
			want := oneByOne(m, lines[scored], marks)
			if !slices.Equal(s.Scores, want) || !slices.Equal(s.Tokens, strings.Fields(lines[scored])) {
				t.Fatalf("%q scores %v, want %v", s.Tokens, s.Scores, want)
			}
			scored++
		}
		if scored != len(lines) {
			t.Fatalf("%d of %d lines were scored", scored, len(lines))
		}
	})
}

func TestAGuideFindsWhatASearchFinds(t *testing.T) {
	m := zipfModel(t)
	var lines []string
	for g := range m.Grams(3) {
		lines = append(lines, m.Word(g.Words[0])+" "+m.Word(g.Words[1])+" "+m.Word(g.Words[2])+" "+m.Word(g.Words[0]))
	}
	for s := range ScoreLines(m, slices.Values(lines), Marks{}) {
		if want := oneByOne(m, strings.Join(s.Tokens, " "), Marks{}); !slices.Equal(s.Scores, want) {
			t.Fatalf("%q scores %v, want %v", s.Tokens, s.Scores, want)
		}
	}
	if m.guides[1].ready.Load() == nil || m.guides[2].ready.Load() == nil {
		t.Error("the guides were never made")
	}
}

func TestALinesOwnMarksCountOnce(t *testing.T) {
	m := smallModel(t)
	want := oneByOne(m, "a b", Marks{})
	for _, marks := range []Marks{{}, {NoBegin: true, NoEnd: true}} {
		for s := range ScoreLines(m, slices.Values([]string{"<s> a b </s>", "<s> <s> a b </s> </s>"}), marks) {
			if !s.Marked || !slices.Equal(s.Scores, want) {
				t.Errorf("with %+v: %+v, want %v", marks, s, want)
			}
		}
	}
}
