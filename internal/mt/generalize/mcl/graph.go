package mcl

import (
	"cmp"
	"slices"
)

// An Edge joins two different nodes, in both directions. Its weight is positive.
type Edge struct {
	A, B   int32
	Weight float64
}

// A flow is the chance that a walk goes to a node.
type flow struct {
	to     int32
	chance float64
}

// A column holds the flows out of one node, which sum to 1.
type column []flow

// walks returns the flows of a single step. Each node gets a loop as heavy as
// its heaviest edge, without which the walks of a bipartite part would alternate.
func walks(nodes int, edges []Edge) []column {
	columns := make([]column, nodes)
	for _, e := range edges {
		columns[e.A] = append(columns[e.A], flow{e.B, e.Weight})
		columns[e.B] = append(columns[e.B], flow{e.A, e.Weight})
	}
	for node, c := range columns {
		loop := 1.0
		if len(c) > 0 {
			loop = c.strongest().chance
		}
		c = append(c, flow{int32(node), loop})
		slices.SortFunc(c, func(a, b flow) int { return cmp.Compare(a.to, b.to) })
		c.normalize()
		columns[node] = c
	}
	return columns
}

func byChance(a, b flow) int { return cmp.Compare(a.chance, b.chance) }

func (c column) strongest() flow { return slices.MaxFunc(c, byChance) }

func (c column) normalize() {
	total := 0.0
	for _, f := range c {
		total += f.chance
	}
	for i := range c {
		c[i].chance /= total
	}
}

// chaos is zero when all of the column's flows are equal, as they end up.
func (c column) chaos() float64 {
	squares := 0.0
	for _, f := range c {
		squares += f.chance * f.chance
	}
	return (c.strongest().chance - squares) * float64(len(c))
}
