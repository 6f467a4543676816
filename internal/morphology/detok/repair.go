package detok

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
)

// A Repair is a way to make a word of tokens that no word segments into, as translation systems write them.
type Repair int

// The repairs. The last three belong to the methods with R.
const (
	StrandedProclitic  Repair = iota // at the end of a line or before punctuation: written as a word
	StrandedPronoun                  // at the start of a line or after what is not an Arabic word: written as a word
	RepeatedClitic                   // ال+ ال+ علاقة: written once
	MisplacedProclitic               // ال+ و+ علاقة: put in the order conjunction, particle, article
	ArticleAndPronoun                // ال+ علاقة +نا: the article is dropped
	repairKinds
)

func (r Repair) String() string {
	return [repairKinds]string{
		"stranded proclitic", "stranded pronoun", "repeated clitic", "misplaced proclitic", "article with pronoun",
	}[r]
}

// Repairs counts how often each repair was made.
type Repairs [repairKinds]int64

// String lists the repairs that were made.
func (made Repairs) String() string {
	var counts []string
	for r, count := range made {
		if count > 0 {
			counts = append(counts, fmt.Sprintf("%s %d", Repair(r), count))
		}
	}
	return strings.Join(counts, ", ")
}

// repaired returns the word with a possible sequence of clitics, and whether that differs from the one it had.
func repaired(s scheme.Scheme, w word, made *Repairs) (word, bool) {
	if w.proclitics == "" && !strings.Contains(w.enclitics, " ") {
		return w, false
	}
	before := *made
	proclitics, enclitics := strings.Fields(w.proclitics), strings.Fields(w.enclitics)
	if !slices.IsSortedFunc(proclitics, byDepth) {
		slices.SortStableFunc(proclitics, byDepth)
		made[MisplacedProclitic]++
	}
	count := len(proclitics) + len(enclitics)
	proclitics, enclitics = slices.Compact(proclitics), slices.Compact(enclitics)
	made[RepeatedClitic] += int64(count - len(proclitics) - len(enclitics))
	if slices.ContainsFunc(enclitics, isPronoun) && w.base != "" && len(proclitics) > 0 {
		// The article may be the end of a fused token such as وبال+, but not of مال+, which is a negation and ل.
		last := len(proclitics) - 1
		if rest, ok := strings.CutSuffix(proclitics[last], article+"+"); ok && !strings.HasSuffix(rest, "م") {
			proclitics = proclitics[:last]
			if rest != "" {
				proclitics = append(proclitics, rest+"+")
			}
			made[ArticleAndPronoun]++
		}
	}
	if *made == before {
		return w, false
	}
	tokens := slices.Concat(proclitics, strings.Fields(w.base), enclitics)
	w, _ = nextWord(s, strings.Join(tokens, " "))
	return w, true
}

func isPronoun(enclitic string) bool {
	text := strings.TrimPrefix(enclitic, "+")
	_, isFeatures := scheme.PronounOf(text)
	return isFeatures || slices.Contains(farasaPronouns, text)
}

// byDepth orders proclitics from the outside of a word inwards.
func byDepth(a, b string) int { return cmp.Compare(depth(a), depth(b)) }

func depth(proclitic string) int {
	switch proclitic {
	case "أ+", "ا+": // the question particle, which some tools split off
		return 0
	case "و+", "ف+":
		return 1
	case "ال+":
		return 3
	}
	return 2
}
