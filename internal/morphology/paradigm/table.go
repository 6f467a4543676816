package paradigm

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/base/prefetch"
	"github.com/wasl-nlp/wasl/internal/morphology/clitic"
	"github.com/wasl-nlp/wasl/internal/morphology/wordstats"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// Table is an Estimate, used straight from a file's bytes. The zero value lists nothing.
type Table struct {
	Senses hashtable.Ordered // reduced form → its senses
	Costs  []byte            // for each class, facet and choice, the levels that it takes off
	Lemmas []byte            // lemmaSize bytes each, padded with zeros
}

// Level is an expected count on the scale of [wordstats.Level], which it continues below one.
type Level int

// Count is the inverse of levelOf.
func (l Level) Count() float64 { return math.Exp2(float64(l-1) / wordstats.Octave) }

func levelOf(count float64) Level { return Level(1 + math.Round(wordstats.Octave*math.Log2(count))) }

// Sense is one thing that a form can be.
type Sense struct {
	Level    Level // of the form, or of the word if it comes from a reading
	Class    Class
	Spelling Spelling
	affinity int8   // the levels that a pronoun adds
	lemma    uint16 // counted from 1
}

const (
	spellings   = 8 // a Spelling shares its byte with the affinity
	senseSize   = 5
	lemmaSize   = 10 // letters, each as the low byte of its code point
	levelOffset = 64 // makes a stored level positive
	impossible  = math.MaxUint8
	costsSize   = classes * facets * maxChoices
	arabicBlock = 0x600
)

func (s Sense) put(dst []byte) {
	dst[0], dst[1], dst[2] = byte(s.Level+levelOffset), byte(s.Class), byte(s.affinity*spellings)+byte(s.Spelling)
	binary.LittleEndian.PutUint16(dst[3:], s.lemma)
}

func senseOf(record []byte) Sense {
	return Sense{
		Level: Level(record[0]) - levelOffset, Class: Class(record[1]), Spelling: Spelling(record[2] % spellings),
		affinity: int8(record[2]-record[2]%spellings) / spellings, lemma: binary.LittleEndian.Uint16(record[3:]),
	}
}

// Table returns the forms that are expected at least leastCount times.
func (e *Estimate) Table(leastCount float64) Table {
	var t Table
	senses, lemmas := map[hashtable.Fingerprint][]Sense{}, map[string]uint16{}
	for _, x := range e.lexemes {
		for _, f := range x.forms {
			count := x.count * f.share
			if count < leastCount {
				continue
			}
			if _, numbered := lemmas[x.lemma]; !numbered {
				lemmas[x.lemma] = t.addLemma(x.lemma)
			}
			key := hashtable.FingerprintOf(arabic.Key(f.spelling))
			affinity := int8(min(levelOf(x.affinity())-levelOf(1), math.MaxInt8/spellings))
			sense := Sense{levelOf(count), f.class, spellingOf(f.spelling), affinity, lemmas[x.lemma]}
			senses[key] = addSense(senses[key], sense)
		}
	}
	t.Senses = storeSenses(senses)
	for class := range e.habits {
		for facet := range e.habits[class] {
			for _, p := range e.habits[class][facet] {
				t.Costs = append(t.Costs, byte(min(math.Round(-wordstats.Octave*math.Log2(p)), impossible)))
			}
		}
	}
	return t
}

// addSense adds a sense, or adds its count to one that differs only in the lemma.
func addSense(senses []Sense, s Sense) []Sense {
	i := slices.IndexFunc(senses, func(other Sense) bool {
		return other.Class == s.Class && other.Spelling == s.Spelling
	})
	if i < 0 {
		return append(senses, s)
	}
	if s.Level > senses[i].Level {
		senses[i].lemma, senses[i].affinity = s.lemma, s.affinity
	}
	senses[i].Level = levelOf(s.Level.Count() + senses[i].Level.Count())
	return senses
}

// addLemma returns the number of a new lemma, or 0 for one that cannot be stored.
func (t *Table) addLemma(lemma string) uint16 {
	number := len(t.Lemmas)/lemmaSize + 1
	if !arabic.IsWord(lemma) || arabic.Len(lemma) > lemmaSize || number > math.MaxUint16 {
		return 0
	}
	var record [lemmaSize]byte
	for i, letter := range []rune(lemma) {
		record[i] = byte(letter - arabicBlock)
	}
	t.Lemmas = append(t.Lemmas, record[:]...)
	return uint16(number)
}

// Lemma returns a sense's lemma, or nothing if it is not known.
func (t *Table) Lemma(s Sense) string {
	end := int(s.lemma) * lemmaSize
	if s.lemma == 0 || end > len(t.Lemmas) {
		return ""
	}
	var letters []rune
	for _, low := range bytes.TrimRight(t.Lemmas[end-lemmaSize:end], "\x00") {
		letters = append(letters, arabicBlock+rune(low))
	}
	return string(letters)
}

// IsEmpty reports whether t is the zero value.
func (t *Table) IsEmpty() bool { return len(t.Senses) == 0 }

// Validate reports whether t has the layout that an Estimate gives.
func (t *Table) Validate() error {
	if len(t.Costs) != costsSize {
		return errors.New("the habits have the wrong size")
	}
	return t.Senses.Validate(senseSize)
}

// Prefetch overlaps the waits for the memory that AppendSenses will read for some readings.
func (t *Table) Prefetch(readings []clitic.Reading) {
	var buffer [16]uint64
	homes := buffer[:0]
	for i := range min(len(readings), len(buffer)) {
		homes = append(homes, uint64(t.Senses.Home(hashtable.FingerprintOf(arabic.Key(readings[i].Base)))))
	}
	prefetch.Elements(t.Senses, homes)
}

// AppendSenses appends the senses that a reading can have, each with the level of the whole word. Unless spelt is set,
// the word's hamza and final ya count for nothing.
func (t *Table) AppendSenses(dst []Sense, r *clitic.Reading, spelt bool) []Sense {
	var lookups [2]lookup
	var records [8][]byte
	for _, l := range appendLookups(lookups[:0], r) {
		for _, record := range t.Senses.AppendAll(records[:0], hashtable.FingerprintOf(l.key)) {
			s := senseOf(record)
			c := l.choicesFor(s.Spelling)
			if !spelt && c[spellingFacet] != misread {
				c[spellingFacet] = l.choices[spellingFacet]
			}
			cost, possible := t.cost(s.Class, c)
			s.Level -= cost
			if c.hasPronoun() {
				s.Level += Level(s.affinity)
			}
			if possible {
				dst = append(dst, s)
			}
		}
	}
	return dst
}

func (t *Table) cost(class Class, c choices) (sum Level, possible bool) {
	costs := t.Costs[int(class)*facets*maxChoices:][:facets*maxChoices]
	for facet, choice := range c {
		sum += Level(costs[facet*maxChoices+int(choice)])
	}
	return sum, sum < impossible
}

// WithNames returns the table with more names, given their counts.
func (t Table) WithNames(counts map[string]int64) Table {
	senses := map[hashtable.Fingerprint][]Sense{}
	for key, record := range t.Senses.All() {
		senses[key] = append(senses[key], senseOf(record))
	}
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		key := hashtable.FingerprintOf(arabic.Key(name))
		sense := Sense{Level: levelOf(float64(max(counts[name], 1))), Class: Class(Name), Spelling: spellingOf(name)}
		senses[key] = addSense(senses[key], sense)
	}
	t.Senses = storeSenses(senses)
	return t
}

func storeSenses(senses map[hashtable.Fingerprint][]Sense) hashtable.Ordered {
	return hashtable.NewOrderedLists(senses, senseSize, func(dst []byte, s Sense) { s.put(dst) })
}

// Lowered returns the table with the counts of some classes lower by some levels. Training uses it to show
// words as a smaller corpus or a shorter list would.
func (t Table) Lowered(by func(Class) Level) Table {
	t.Costs = slices.Clone(t.Costs)
	for class := range classes {
		costs := t.Costs[class*facets*maxChoices:][:maxChoices]
		for choice, cost := range costs {
			costs[choice] = byte(min(Level(cost)+by(Class(class)), impossible))
		}
	}
	return t
}
