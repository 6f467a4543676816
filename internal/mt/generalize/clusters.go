package generalize

import (
	"cmp"
	"math"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/mt/bitext"
	"github.com/wasl-nlp/wasl/internal/mt/generalize/mcl"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// ambiguity is the graph whose nodes are lemmas, joined where one word can be read as either.
type ambiguity struct {
	nodes  map[string]int32
	counts []float64        // of each lemma in the corpus, a word's count shared among its lemmas
	shared map[[2]int32]int // how many words each two lemmas compete for
}

// newAmbiguity analyses every stem of the lexicon and every word of the corpus.
func newAmbiguity(lex *lexicon.Lexicon, corpus bitext.Vocabulary) *ambiguity {
	g := &ambiguity{nodes: map[string]int32{}, shared: map[[2]int32]int{}}
	added := map[string]bool{}
	add := func(word string, count int64) {
		if !added[word] {
			added[word] = true
			g.add(lex.Analyses(word), float64(count))
		}
	}
	for id, word := range corpus.Words {
		add(word, corpus.Counts[id])
	}
	for _, stem := range lex.Stems {
		add(arabic.FromBuckwalter(stem.Form), 0)
	}
	return g
}

func (g *ambiguity) add(analyses []lexicon.Analysis, count float64) {
	lemmas := make([]int32, len(analyses))
	for i, a := range analyses {
		node, ok := g.nodes[a.LemmaID]
		if !ok {
			node = int32(len(g.counts))
			g.nodes[a.LemmaID], g.counts = node, append(g.counts, 0)
		}
		lemmas[i] = node
	}
	slices.Sort(lemmas)
	lemmas = slices.Compact(lemmas)
	for i, lemma := range lemmas {
		g.counts[lemma] += count / float64(len(lemmas))
		for _, other := range lemmas[:i] {
			g.shared[[2]int32{other, lemma}]++
		}
	}
}

// frequency is smoothed, for most lemmas are not in the corpus.
func (g *ambiguity) frequency(node int32) float64 { return g.counts[node] + 1 }

// edges weighs shared words by the geometric mean of the lemmas' frequencies,
// so that unlikely readings do not pull likely ones apart.
func (g *ambiguity) edges() []mcl.Edge {
	edges := make([]mcl.Edge, 0, len(g.shared))
	for pair, words := range g.shared {
		edges = append(edges, mcl.Edge{
			A: pair[0], B: pair[1], Weight: float64(words) * math.Sqrt(g.frequency(pair[0])*g.frequency(pair[1])),
		})
	}
	slices.SortFunc(edges, func(a, b mcl.Edge) int { return cmp.Or(cmp.Compare(a.A, b.A), cmp.Compare(a.B, b.B)) })
	return edges
}

// lemmaClusters say where each lemma belongs.
type lemmaClusters map[string]member

type member struct {
	cluster   int32 // below the number of lemmas
	frequency float64
}

func (g *ambiguity) cluster(inflation float64) lemmaClusters {
	numbers := mcl.Cluster(len(g.counts), g.edges(), inflation)
	clusters := make(lemmaClusters, len(g.nodes))
	for lemma, node := range g.nodes {
		clusters[lemma] = member{numbers[node], g.frequency(node)}
	}
	return clusters
}

// of returns the cluster of a word: the one in which its lemmas are most frequent.
func (c lemmaClusters) of(readings []reading) (cluster int32, ok bool) {
	var best member
	sums, counted := map[int32]float64{}, map[string]bool{}
	for _, r := range readings {
		m := c[r.lemma]
		if !counted[r.lemma] {
			counted[r.lemma] = true
			sums[m.cluster] += m.frequency
			if sums[m.cluster] > best.frequency {
				best = member{m.cluster, sums[m.cluster]}
			}
		}
	}
	return best.cluster, best.frequency > 0
}
