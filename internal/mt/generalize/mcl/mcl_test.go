package mcl

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestCluster(t *testing.T) {
	triangles := []Edge{{0, 1, 1}, {0, 2, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {3, 5, 1}, {4, 5, 1}}
	for name, c := range map[string]struct {
		edges     []Edge
		inflation float64
		want      []int32
	}{
		"no edges":              {nil, 2, []int32{0, 1}},
		"a bridge is cut":       {triangles, 2, []int32{0, 0, 0, 1, 1, 1, 2}},
		"unless flow is loose":  {triangles, 1.1, []int32{0, 0, 0, 0, 0, 0, 1}},
		"weights decide":        {[]Edge{{0, 1, 9}, {1, 2, 1}, {2, 3, 9}, {3, 0, 1}}, 2, []int32{0, 0, 1, 1}},
		"a torn node picks one": {[]Edge{{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}}, 2, []int32{0, 0, 0, 1, 1}},
	} {
		if got := Cluster(len(c.want), c.edges, c.inflation); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestCliquesAreClusters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cliques := rapid.SliceOfN(rapid.IntRange(0, 4), 1, 20).Draw(t, "cliques")
		var edges []Edge
		for a := range cliques {
			for b := range a {
				if cliques[a] == cliques[b] {
					edges = append(edges, Edge{int32(a), int32(b), float64(1 + cliques[a])})
				}
			}
		}
		got := Cluster(len(cliques), edges, rapid.Float64Range(1.2, 6).Draw(t, "inflation"))
		for a := range cliques {
			for b := range a {
				if (got[a] == got[b]) != (cliques[a] == cliques[b]) {
					t.Fatalf("clusters %v", got)
				}
			}
		}
	})
}
