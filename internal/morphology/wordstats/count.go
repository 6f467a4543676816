package wordstats

import (
	"iter"
	"maps"
	"math"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// tally is a profile being counted. Counts are whole numbers, so their sums do
// not depend on the order of the words.
type tally struct {
	counts [Slots]int64
	lifts  [Companies]int8
}

type tallies map[hashtable.Fingerprint]*tally

func fingerprint(form string) hashtable.Fingerprint { return hashtable.FingerprintOf(arabic.Key(form)) }

// Count returns the profiles of a corpus.
func Count(corpus *Corpus) Table {
	all := tallies{}
	all.addWords(func(yield func(string, int64) bool) {
		for id, word := range corpus.Types {
			if !yield(word, corpus.Counts[id]) {
				return
			}
		}
	})
	all.addCompany(corpus)
	return all.table()
}

// Add returns the table with more words counted. Their company is unknown, so
// lifts stay as they are.
func (t Table) Add(words map[string]int64) Table {
	all := tallies{}
	for f, record := range hashtable.Ordered(t).All() {
		profile := profileOf(record)
		entry := &tally{lifts: profile.Lifts}
		for slot, level := range profile.Levels {
			entry.counts[slot] = int64(math.Round(level.Count()))
		}
		all[f] = entry
	}
	all.addWords(maps.All(words))
	return all.table()
}

func (all tallies) addWords(words iter.Seq2[string, int64]) {
	grammar := clitic.Standard()
	var readings []clitic.Reading
	for word, count := range words {
		word = arabic.StripMarks(word)
		if count <= 0 || !arabic.IsWord(word) {
			continue
		}
		readings = grammar.AppendReadings(readings[:0], word)
		for i := range readings {
			if slot := SlotOf(&readings[i]); slot != NoSlot {
				all.add(readings[i].Base, slot, count)
			}
		}
		relatives(word, func(form string, slot Slot) { all.add(form, slot, count) })
	}
}

func (all tallies) add(form string, slot Slot, count int64) {
	f := fingerprint(form)
	if all[f] == nil {
		all[f] = new(tally)
	}
	all[f].counts[slot] += count
}

// relatives visits the forms that word would be an inflection of.
func relatives(word string, visit func(form string, slot Slot)) {
	if arabic.Len(word) < 3 {
		return
	}
	noun := strings.TrimPrefix(word, clitic.Article)
	for _, ending := range [...]string{"ة", "ات", "ون", "ين"} {
		if stem, ok := strings.CutSuffix(noun, ending); ok && arabic.Len(stem) > 1 {
			visit(stem, Declined)
			if ending == "ات" {
				visit(stem+"ة", Declined)
			}
		}
	}
	if stem, ok := strings.CutPrefix(word, "ي"); ok {
		visit("ت"+stem, Inflected)
		visit("ن"+stem, Inflected)
		visit(stem, Inflected)
		visit(stem+"ت", Inflected)
	} else if stem, ok := strings.CutPrefix(word, "ت"); ok {
		visit("ي"+stem, Inflected)
	}
	if stem, ok := strings.CutSuffix(word, "وا"); ok {
		visit(stem, Inflected)
		visit(stem+"ت", Inflected)
	} else if stem, ok := strings.CutSuffix(word, "ت"); ok && !strings.HasSuffix(stem, "ا") {
		visit(stem, Inflected)
	}
}

// table keeps the forms that were seen twice: bare, with the article, or in two
// kinds of word. A form seen once would be its own only evidence.
func (all tallies) table() Table {
	profiles := map[hashtable.Fingerprint]Profile{}
	for f, t := range all {
		profile, kinds := Profile{Lifts: t.lifts}, 0
		for slot, count := range t.counts {
			profile.Levels[slot] = LevelOf(float64(count))
			if count > 0 && Slot(slot) < Declined {
				kinds++
			}
		}
		if kinds > 1 || t.counts[Bare]+t.counts[Definite] > 1 ||
			t.counts[Bare] > 0 && t.counts[Declined]+t.counts[Inflected] > 0 {
			profiles[f] = profile
		}
	}
	return Table(hashtable.NewOrdered(profiles, profileSize, func(dst []byte, p Profile) { p.put(dst) }))
}
