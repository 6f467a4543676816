package generalize

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

// maxUnits is the length of the longest phrase that is looked for.
const maxUnits = 7

// Clusters that no word of the corpus has.
const (
	endOfSentence = -1
	noCluster     = -2
)

// A unit is what is matched as one: a word, or لا with the verb that it negates,
// which makes negation a feature of the verb like any other.
type unit struct {
	text     string
	words    int
	cluster  int32
	readings []reading
}

// An index is a suffix array over the corpus's source side, written as clusters.
type index struct {
	corpus  *bitext.Corpus
	lexicon *lexicon.Lexicon
	lemmas  lemmaClusters
	known   map[string]*unit // the corpus's units

	// By position in the corpus:
	units    []*unit
	clusters []int32
	places   []place

	suffixes []int32
}

type place struct {
	pair int32
	word uint8
}

func newIndex(corpus *bitext.Corpus, lex *lexicon.Lexicon, lemmas lemmaClusters) *index {
	x := &index{corpus: corpus, lexicon: lex, lemmas: lemmas, known: make(map[string]*unit, len(corpus.Source.Words))}
	for id, word := range corpus.Source.Words {
		u := x.word(word)
		if u.cluster == noCluster { // what the lexicon lacks matches only itself
			u.cluster = int32(len(lemmas) + id)
		}
		x.known[word] = u
	}
	var words []string
	for p, pair := range corpus.Pairs {
		words = words[:0]
		for _, id := range pair.Source {
			words = append(words, corpus.Source.Words[id])
		}
		x.addSentence(p, words)
	}
	x.clusters = append(x.clusters, slices.Repeat([]int32{endOfSentence}, maxUnits)...)
	slices.SortFunc(x.suffixes, func(a, b int32) int {
		return cmp.Or(slices.Compare(x.clusters[a:a+maxUnits], x.clusters[b:b+maxUnits]), cmp.Compare(a, b))
	})
	return x
}

func (x *index) addSentence(pair int, words []string) {
	add := func(u *unit, cluster int32, word int) {
		x.units, x.clusters = append(x.units, u), append(x.clusters, cluster)
		x.places = append(x.places, place{int32(pair), uint8(word)})
	}
	word := 0
	for _, u := range x.split(words) {
		if u.words > 1 {
			x.known[u.text] = u
		}
		x.suffixes = append(x.suffixes, int32(len(x.units)))
		add(u, u.cluster, word)
		word += u.words
	}
	add(nil, endOfSentence, word)
}

// split returns the units of a sentence.
func (x *index) split(words []string) []*unit {
	units := make([]*unit, 0, len(words))
	for _, word := range words {
		u := x.word(word)
		if last := len(units) - 1; last >= 0 {
			if negated := x.negated(units[last], u); negated != nil {
				units[last] = negated
				continue
			}
		}
		units = append(units, u)
	}
	return units
}

func (x *index) word(word string) *unit {
	if u, ok := x.known[word]; ok {
		return u
	}
	var readings []reading
	for _, analysis := range x.lexicon.Analyses(word) {
		if r := newReading(analysis); !slices.Contains(readings, r) {
			readings = append(readings, r)
		}
	}
	cluster, ok := x.lemmas.of(readings)
	if !ok {
		cluster = noCluster
	}
	return &unit{text: word, words: 1, cluster: cluster, readings: readings}
}

// negated returns the unit of لا and an imperfect verb, or nil for any other two words.
func (x *index) negated(particle, verb *unit) *unit {
	if particle.words > 1 || !strings.HasSuffix(particle.text, "لا") {
		return nil
	}
	at := slices.IndexFunc(particle.readings, func(r reading) bool { return strings.HasSuffix(r.fixed, " NEG_PART") })
	if at < 0 {
		return nil
	}
	u := &unit{text: particle.text + " " + verb.text, words: 2, cluster: verb.cluster}
	if known, ok := x.known[u.text]; ok {
		return known
	}
	for _, r := range verb.readings {
		if r.imperfect && r.values[conjunction] == "" {
			u.readings = append(u.readings, r.negated(particle.readings[at]))
		}
	}
	if u.readings == nil {
		return nil
	}
	return u
}

// narrow keeps those of a range of suffixes, equal up to depth, that go on with the cluster.
func (x *index) narrow(suffixes []int32, depth int, cluster int32) []int32 {
	from := func(cluster int32) int {
		return sort.Search(len(suffixes), func(i int) bool { return x.clusters[int(suffixes[i])+depth] >= cluster })
	}
	return suffixes[from(cluster):from(cluster+1)]
}
