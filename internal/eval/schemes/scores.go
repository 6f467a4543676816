package schemes

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/morphology/detok"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A Condition is the spelling of the tokens, and of the words that they are to become.
type Condition string

// The conditions, as in Table 4 of El Kholy and Habash. The last two compare with the build's own
// spelling, so for a raw build they count its writers' slips as errors.
const (
	Raw      Condition = "raw"
	Enriched Condition = "enr"
	Reduced  Condition = "red"
	After    Condition = "red, enriched after"
	Joint    Condition = "red, enriched jointly"
)

// A Score counts the errors of one method. A sentence is wrong if any of its words is.
type Score struct {
	Scheme         string    `parquet:"scheme"`
	Condition      Condition `parquet:"condition"`
	Method         string    `parquet:"method"`
	Sentences      int64     `parquet:"sentences"`
	WrongSentences int64     `parquet:"wrong_sentences"`
	SentenceError  float64   `parquet:"sentence_error_percent"`
	Words          int64     `parquet:"words"`
	WrongWords     int64     `parquet:"wrong_words"`
	WordError      float64   `parquet:"word_error_percent"`
}

// A Mistake is one of a method's most frequent errors.
type Mistake struct {
	Scheme    string    `parquet:"scheme"`
	Condition Condition `parquet:"condition"`
	Method    string    `parquet:"method"`
	Segmented string    `parquet:"segmented"`
	Expected  string    `parquet:"expected"`
	Written   string    `parquet:"written"`
	Count     int64     `parquet:"count"`
}

const mistakesKept = 20

type trial struct {
	condition  Condition
	norm       arabic.Norm
	enrichment detok.Enrichment
}

func trialsOf(norm arabic.Norm) []trial {
	var trials []trial
	if norm != arabic.Reduced {
		trials = append(trials, trial{Condition(norm), norm, detok.NoEnrichment})
	}
	return append(trials,
		trial{Reduced, arabic.Reduced, detok.NoEnrichment},
		trial{After, arabic.Reduced, detok.After},
		trial{Joint, arabic.Reduced, detok.Joint},
	)
}

func (r *Results) addScores(s *Subject, t trial) error {
	methods := s.methods(t)
	if len(methods) == 0 {
		return nil
	}
	d, err := detok.New(detok.Options{
		Scheme: s.Scheme, Norm: t.norm, Enrichment: t.enrichment, Method: detok.TableOnly,
		Entries: s.tableIn(t.norm), LM: s.WordLM, Speller: s.Speller, Expected: s.wordsIn(t.norm),
	})
	if err != nil {
		return err
	}
	lines, scored := s.lines(t), make([]Results, len(methods))
	var scoring errgroup.Group
	for i, method := range methods {
		scoring.Go(func() error {
			own, err := d.Using(method)
			if err == nil {
				score := Score{Scheme: s.Scheme.Name, Condition: t.condition, Method: string(method)}
				scored[i].addScore(score, s.Scheme, lines, own)
			}
			return err
		})
	}
	if err := scoring.Wait(); err != nil {
		return err
	}
	for _, one := range scored {
		r.Append(one)
	}
	return nil
}

// methods returns those of the wanted methods that can be tried, simplest first.
func (s *Subject) methods(t trial) []detok.Method {
	return slices.DeleteFunc(detok.Methods(), func(m detok.Method) bool {
		return len(s.Methods) > 0 && !slices.Contains(s.Methods, m) ||
			m.NeedsTable() && s.Table == nil || m.NeedsLM() && s.WordLM == nil ||
			t.enrichment == detok.Joint && !m.NeedsTable()
	})
}

// tableIn returns the table that a build of the same text would have: in the subject's norm, or reduced.
func (s *Subject) tableIn(norm arabic.Norm) []detok.Entry {
	if norm == s.Norm {
		return s.Table
	}
	if s.reducedTable == nil {
		reduced := slices.Clone(s.Table)
		for i := range reduced {
			reduced[i].Segmented = arabic.Reduce(reduced[i].Segmented)
		}
		s.reducedTable = detok.Sum(reduced)
	}
	return s.reducedTable
}

// wordsIn returns the tokens of the held-out words, which are far fewer than the table's.
func (s *Subject) wordsIn(norm arabic.Norm) map[string]bool {
	written, words := map[string]bool{}, map[string]bool{}
	for _, sentence := range s.Sentences {
		for _, tokens := range sentence.Segmented {
			written[tokens] = true
		}
	}
	for tokens := range written {
		words[spelt(norm, tokens)] = true
	}
	return words
}

// A line is a sentence as a trial gives it and expects it back.
type line struct {
	tokens, expected string
	words            int
}

func (s *Subject) lines(t trial) []line {
	lines := make([]line, len(s.Sentences))
	for i, sentence := range s.Sentences {
		tokens := spelt(t.norm, strings.Join(sentence.Segmented, " "))
		lines[i] = line{tokens, strings.Join(sentence.Words, " "), len(sentence.Words)}
		if t.condition == Reduced {
			lines[i].expected = arabic.Reduce(lines[i].expected)
		}
	}
	return lines
}

func (r *Results) addScore(score Score, s scheme.Scheme, lines []line, d *detok.Detokenizer) {
	mistakes := map[slip]int64{}
	var joined []byte
	for _, l := range lines {
		score.Sentences++
		score.Words += int64(l.words)
		joined = d.Append(joined[:0], l.tokens)
		if string(joined) == l.expected {
			continue
		}
		score.WrongSentences++
		segmented, written := detok.Words(s, l.tokens), detok.Words(s, string(joined))
		for _, found := range slips(segmented, strings.Split(l.expected, " "), written) {
			score.WrongWords++
			mistakes[found]++
		}
	}
	score.SentenceError = percent(score.WrongSentences, score.Sentences)
	score.WordError = percent(score.WrongWords, score.Words)
	r.Scores = append(r.Scores, score)

	ranked := slices.SortedFunc(maps.Keys(mistakes), func(a, b slip) int {
		return cmp.Or(cmp.Compare(mistakes[b], mistakes[a]), slices.Compare(a[:], b[:]))
	})
	for _, m := range ranked[:min(len(ranked), mistakesKept)] {
		r.Mistakes = append(r.Mistakes,
			Mistake{score.Scheme, score.Condition, score.Method, m[0], m[1], m[2], mistakes[m]})
	}
}

// A slip is a word's tokens, its expected form, and the form that was written.
type slip [3]string

// slips compares word for word. A word that method T left segmented is one word of written.
func slips(segmented, expected, written []string) (found []slip) {
	at := func(words []string, i int) string {
		return strings.Join(words[min(i, len(words)):min(i+1, len(words))], "")
	}
	for i := range max(len(expected), len(written)) {
		if s := (slip{at(segmented, i), at(expected, i), at(written, i)}); s[1] != s[2] {
			found = append(found, s)
		}
	}
	return found
}
