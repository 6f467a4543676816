package align

import (
	"slices"

	"github.com/wasl-nlp/wasl/internal/mt/bitext"
)

// GrowDiagFinalAnd joins the links of the two directions (Koehn et al., 2005). It starts from those
// that both have, adds neighbouring links that reach an unlinked word until none is left, and last
// adds any link between two unlinked words.
func GrowDiagFinalAnd(forward, backward []bitext.Link, sourceLength, targetLength int) []bitext.Link {
	g := grid{
		width:        targetLength + 2,
		cells:        make([]bool, (sourceLength+2)*(targetLength+2)),
		sourceLinked: make([]bool, sourceLength),
		targetLinked: make([]bool, targetLength),
	}
	for _, link := range forward {
		if slices.Contains(backward, link) {
			g.add(link)
		}
	}
	either := slices.Concat(forward, backward)
	union := bitext.SortLinks(slices.Clone(either))
	for before := -1; before < len(g.links); {
		before = len(g.links)
		for _, link := range union {
			if (!g.sourceLinked[link.Source] || !g.targetLinked[link.Target]) && g.touches(link) {
				g.add(link)
			}
		}
	}
	for _, link := range either {
		if !g.sourceLinked[link.Source] && !g.targetLinked[link.Target] {
			g.add(link)
		}
	}
	return bitext.SortLinks(g.links)
}

// A grid is a growing alignment, with an empty border so that every link has eight neighbours.
type grid struct {
	width                      int
	cells                      []bool
	sourceLinked, targetLinked []bool
	links                      []bitext.Link
}

func (g *grid) index(link bitext.Link) int {
	return (int(link.Source)+1)*g.width + int(link.Target) + 1
}

func (g *grid) add(link bitext.Link) {
	g.cells[g.index(link)] = true
	g.sourceLinked[link.Source], g.targetLinked[link.Target] = true, true
	g.links = append(g.links, link)
}

func (g *grid) touches(link bitext.Link) bool {
	for row := g.index(link) - g.width; row <= g.index(link)+g.width; row += g.width {
		if g.cells[row-1] || g.cells[row] || g.cells[row+1] {
			return true
		}
	}
	return false
}
