// Package mcl clusters a weighted graph by the Markov cluster algorithm of
// van Dongen (2000): random walks are lengthened and their likelier steps
// favoured, in turn, until no flow is left between the clusters.
package mcl

import (
	"math"
	"slices"
)

// DefaultInflation is the usual setting. A higher one gives smaller clusters.
const DefaultInflation = 2.0

// These are the defaults of van Dongen's own program.
const (
	leastChance = 1e-4 // weaker flows are dropped
	mostFlows   = 1100 // for one node
	settled     = 1e-4 // the chaos at which the flows have converged
	mostRounds  = 10000
)

// Cluster returns the cluster of each node. Clusters are numbered from 0, in
// the order of their first nodes. No two edges may join the same nodes, and
// inflation must exceed 1.
func Cluster(nodes int, edges []Edge, inflation float64) []int32 {
	columns := walks(nodes, edges)
	sums := make([]float64, nodes)
	for range mostRounds {
		next, chaos := make([]column, nodes), 0.0
		for node, c := range columns {
			if len(c) == 1 && len(columns[c[0].to]) == 1 && columns[c[0].to][0] == c[0] {
				next[node] = c // it flows wholly to a node that keeps all it gets
				continue
			}
			next[node] = prune(expand(c, columns, sums))
			chaos = max(chaos, next[node].chaos())
			next[node].inflate(inflation)
		}
		columns = next
		if chaos < settled {
			break
		}
	}
	return basins(columns)
}

// expand returns where two steps lead. Sums is scratch space, zero before and after.
func expand(first column, columns []column, sums []float64) column {
	var reached column
	for _, a := range first {
		for _, b := range columns[a.to] {
			chance := a.chance * b.chance
			if sums[b.to] == 0 && chance > 0 {
				reached = append(reached, flow{to: b.to})
			}
			sums[b.to] += chance
		}
	}
	for i, f := range reached {
		reached[i].chance, sums[f.to] = sums[f.to], 0
	}
	return reached
}

// prune keeps the matrix sparse.
func prune(c column) column {
	least := min(leastChance, c.strongest().chance)
	c = slices.DeleteFunc(c, func(f flow) bool { return f.chance < least })
	if len(c) > mostFlows {
		slices.SortStableFunc(c, func(a, b flow) int { return byChance(b, a) })
		c = c[:mostFlows]
	}
	c.normalize()
	return c
}

func (c column) inflate(power float64) {
	strongest := c.strongest().chance // dividing by it keeps high powers from vanishing
	for i := range c {
		c[i].chance = math.Pow(c[i].chance/strongest, power)
	}
	c.normalize()
}

// basins reads the clusters off converged flows. Nodes that flow to the same
// attractors are one cluster, known by the first of those. A node that flows
// equally to two clusters thus joins just one.
func basins(columns []column) []int32 {
	first := func(node int32) int32 {
		c, attractor := columns[node], int32(math.MaxInt32)
		strongest := c.strongest().chance
		for _, f := range c {
			if f.chance > strongest/2 {
				attractor = min(attractor, f.to)
			}
		}
		return attractor
	}
	clusters, numbers := make([]int32, len(columns)), map[int32]int32{}
	for node := range columns {
		attractor := first(first(int32(node)))
		if _, ok := numbers[attractor]; !ok {
			numbers[attractor] = int32(len(numbers))
		}
		clusters[node] = numbers[attractor]
	}
	return clusters
}
