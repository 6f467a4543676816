package evaluate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/transforms/ingest"
)

const (
	// tie is the ratio of two perplexities below which neither scheme is called the better.
	tie = 1.01
	// fewLines is the size of a held-out text below which the reader is told how small it is.
	fewLines = 500
	// warningsQuoted keeps the summary short. All warnings follow it.
	warningsQuoted = 2
)

// summary says which scheme models the text best, what detokenizing it costs, and what is wrong with the input.
// Each sentence has a line of its own.
func (f *findings) summary() string {
	if f.sentences == 0 {
		return "No text was held out, so the schemes were not compared: build again with --held-out-share 0.01.\n" +
			f.inputSentence()
	}
	ranked := slices.Clone(f.Sizes)
	slices.SortStableFunc(ranked, func(a, b schemes.Size) int { return cmp.Compare(perplexityOf(a), perplexityOf(b)) })
	sentences := []string{f.modelSentence(ranked), f.detokenizationSentence(ranked), f.inputSentence()}
	return strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), "\n")
}

// perplexityOf is infinite for a scheme without a model.
func perplexityOf(s schemes.Size) float64 {
	if s.PerplexityWithSpelling == nil {
		return math.Inf(1)
	}
	return *s.PerplexityWithSpelling
}

func (f *findings) modelSentence(ranked []schemes.Size) string {
	var level, figures []string
	for i, s := range ranked {
		if s.PerplexityWithSpelling == nil {
			break
		}
		figure := humanize.Comma(int64(math.Round(perplexityOf(s))))
		switch {
		case i == 0:
			level, figures = []string{s.Scheme}, []string{figure}
		case perplexityOf(s) < tie*perplexityOf(ranked[0]):
			level = append(level, s.Scheme)
		case i == len(level) || i == len(ranked)-1: // the next best, and the worst
			figures = append(figures, figure+" for "+s.Scheme)
		}
	}
	var sentence string
	switch {
	case len(level) == 0:
		return "No language model was built, so the schemes were not ranked."
	case len(level) == 1 && len(figures) == 1:
		sentence = fmt.Sprintf("%s, the only scheme modelled, has a perplexity per word of %s", level[0], figures[0])
	case len(level) == 1:
		sentence = fmt.Sprintf("%s models this text best, with a perplexity per word of %s", level[0], figures[0])
	default:
		sentence = fmt.Sprintf("%s model this text about equally well, with a perplexity per word near %s",
			english.WordSeries(level, "and"), figures[0])
	}
	if len(figures) > 1 {
		sentence += " against " + english.WordSeries(figures[1:], "and")
	}
	if f.sentences < fewLines {
		sentence += " (on only " + english.Plural(f.sentences, "held-out line", "") + ")"
	}
	return sentence + "."
}

// detokenizationSentence is about the best of the schemes that split any word.
func (f *findings) detokenizationSentence(ranked []schemes.Size) string {
	splitting := slices.IndexFunc(ranked, func(s schemes.Size) bool { return s.HeldOutTokens > s.HeldOutWords })
	if splitting < 0 {
		return "No word is split, so there is nothing to detokenize."
	}
	name := ranked[splitting].Scheme
	score, tried := f.fullestScore(name, schemes.Condition(f.build.Norm))
	if !tried {
		return ""
	}
	sentence := fmt.Sprintf("Detokenizing %s with the method %s gets ", name, score.Method)
	if score.WrongSentences == 0 {
		sentence += "every held-out line right"
	} else {
		sentence += fmt.Sprintf("%s of the lines and %s of the words wrong",
			share(score.WrongSentences, score.Sentences), share(score.WrongWords, score.Words))
	}
	enriched, tried := f.fullestScore(name, schemes.After, schemes.Joint)
	if tried && f.build.Norm == arabic.Reduced {
		sentence += fmt.Sprintf(", and %s of the lines wrong if it also restores hamzas",
			share(enriched.WrongSentences, enriched.Sentences))
	}
	return sentence + "."
}

// fullestScore returns the score of the fullest method that was tried, which is the default of wasl detok.
func (f *findings) fullestScore(scheme string, conditions ...schemes.Condition) (_ schemes.Score, tried bool) {
	for _, s := range slices.Backward(f.Scores) {
		if s.Scheme == scheme && slices.Contains(conditions, s.Condition) {
			return s, true
		}
	}
	return schemes.Score{}, false
}

func (f *findings) inputSentence() string {
	var faults []string
	if dropped := f.input.Read - f.input.Kept; dropped > 0 {
		faults = append(faults, fmt.Sprintf("%s had to be dropped (most often: %s)",
			humanize.Comma(dropped), inWords(commonest(f.input.Dropped))))
	}
	if repair := commonest(f.input.Repaired); repair != "" {
		fault := fmt.Sprintf("%s needed a repair of %s", humanize.Comma(f.input.Repaired[repair]), inWords(repair))
		if len(f.input.Repaired) > 1 {
			fault += fmt.Sprintf(" (the commonest of %d kinds)", len(f.input.Repaired))
		}
		faults = append(faults, fault)
	}
	lines := humanize.Comma(f.input.Read) + " input " + english.PluralWord(int(f.input.Read), "line", "")
	doubts := f.doubts()
	switch {
	case len(faults) == 0 && doubts == "":
		return "Nothing was found wrong with the " + lines + "."
	case len(faults) == 0:
		return "The " + lines + " drew " + doubts + "."
	case doubts == "":
		return "Of the " + lines + ", " + english.WordSeries(faults, "and") + "."
	}
	return "Of the " + lines + ", " + english.WordSeries(faults, "and") + ", and the input drew " + doubts + "."
}

// doubts quotes the warnings about the text, without their files and remedies.
func (f *findings) doubts() string {
	var quoted []string
	for _, warning := range f.build.Warnings {
		subject, rest, _ := strings.Cut(warning, ": ")
		aboutModel := slices.ContainsFunc(f.build.Models, func(m builds.Model) bool { return m.Name == subject })
		if aboutModel || strings.Contains(warning, ingest.DroppedFile) {
			continue
		}
		isSubject := func(input builds.Input) bool { return strings.HasPrefix(subject, input.Path) }
		if slices.ContainsFunc(f.build.Inputs, isSubject) {
			warning = rest
		}
		finding, _, _ := strings.Cut(warning, "; ")
		quoted = append(quoted, "“"+finding+"”")
	}
	switch {
	case len(quoted) == 0:
		return ""
	case len(quoted) > warningsQuoted:
		return fmt.Sprintf("%d warnings, among them %s",
			len(quoted), english.WordSeries(quoted[:warningsQuoted], "and"))
	}
	return english.PluralWord(len(quoted), "the warning", "the warnings") + " " + english.WordSeries(quoted, "and")
}

// commonest returns the first in alphabetical order of the most frequent reasons, or nothing.
func commonest(counts map[string]int64) (reason string) {
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		if counts[name] > counts[reason] {
			reason = name
		}
	}
	return reason
}

// share gives two significant digits, so that a rare error does not read as none.
func share(part, whole int64) string {
	percent := 100 * float64(part) / float64(whole)
	if part == 0 || percent >= 10 {
		return fmt.Sprintf("%.0f%%", percent)
	}
	return fmt.Sprintf("%.*f%%", 1-int(math.Floor(math.Log10(percent))), percent)
}

// inWords turns one of the manifest's reasons into English.
var inWords = strings.NewReplacer("look_alike", "look-alike", "_", " ").Replace
