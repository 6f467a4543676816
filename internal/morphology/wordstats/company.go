package wordstats

import (
	"math"
	"strings"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// companySet has a bit for each Company.
type companySet uint8

const (
	setsAfter  companySet = 1<<BeforeDefinite - 1 // the kinds that the previous token decides
	setsBefore            = ^setsAfter
)

// count is 1 if the set has the kind, and otherwise 0.
func (s companySet) count(kind Company) int64 { return int64(s >> kind & 1) }

// companyOf returns the kinds of company that a token gives its neighbours.
func companyOf(token string) companySet {
	switch arabic.Reduce(token) {
	case "في", "من", "علي", "الي", "عن", "مع", "بين", "وفي", "خلال", "عند", "لدي", "حول", "ضد", "نحو":
		return 1 << AfterPreposition
	case "قد", "وقد", "فقد", "لقد", "لم", "ولم", "لن", "سوف", "التي", "الذي", "الذين", "والتي", "والذي",
		"كما", "حيث", "مما", "عندما", "اذا", "كي", "لكي":
		return 1 << AfterVerbCue
	}
	switch {
	case arabic.IsPunctuation(token):
		return 1 << AfterPause
	case strings.HasPrefix(token, "ال"):
		return 1<<AfterDefinite | 1<<BeforeDefinite
	case strings.HasPrefix(token, "وال"):
		return 1<<AfterDefinite | 1<<BeforeConjunction
	case strings.HasPrefix(token, "بال"), strings.HasPrefix(token, "لل"):
		return 1<<AfterDefinite | 1<<BeforeParticle
	}
	return 0
}

type sightings [Companies]int64

func (s *sightings) add(other *sightings) {
	for company, count := range other {
		s[company] += count
	}
}

func countCompany(corpus *Corpus) []sightings {
	gives := make([]companySet, len(corpus.Types))
	for id, token := range corpus.Types {
		gives[id] = companyOf(token)
	}
	byType := make([]sightings, len(corpus.Types))
	for line := range corpus.Lines() {
		previous := companySet(1 << AfterPause)
		for i, id := range line {
			around := previous & setsAfter
			if i+1 < len(line) {
				around |= gives[line[i+1]] & setsBefore
			}
			for company := range Companies {
				byType[id][company] += around.count(company)
			}
			previous = gives[id]
		}
	}
	return byType
}

func (all tallies) addCompany(corpus *Corpus) {
	var overall sightings
	var words int64
	byForm := map[*tally]*sightings{}
	byType := countCompany(corpus)
	for id, word := range corpus.Types {
		if corpus.Counts[id] == 0 || !arabic.IsWord(word) {
			continue
		}
		overall.add(&byType[id])
		words += corpus.Counts[id]
		if t := all[fingerprint(word)]; byForm[t] == nil {
			byForm[t] = &byType[id]
		} else {
			byForm[t].add(&byType[id])
		}
	}
	for t, seen := range byForm {
		for company, count := range seen {
			const prior = 0.5 // sightings added to both the seen and the expected
			expected := float64(t.counts[Bare]) * float64(overall[company]) / float64(words)
			t.lifts[company] = int8(math.Round(Octave * math.Log2((float64(count)+prior)/(expected+prior))))
		}
	}
}
