package transforms

import (
	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/typex"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() {
	register.Function2x0(ignore)
	register.Function3x0(ignorePair)
	register.Function2x1(wait)
	register.Function3x2(waitPair)
	register.Emitter1[[]byte]()
	register.Iter1[[]byte]()
}

// After returns the elements of col, but holds them back until all the earlier PCollections are complete.
// Use it for lines that need a model or a table which the same pipeline writes.
func After(s beam.Scope, col beam.PCollection, earlier ...beam.PCollection) beam.PCollection {
	s = s.Scope("wasl.After")
	for _, awaited := range earlier {
		done := beam.ParDo(s, byShape(awaited, ignore, ignorePair), awaited)
		col = beam.ParDo(s, byShape(col, wait, waitPair), col, beam.SideInput{Input: done})
	}
	return col
}

// byShape chooses the DoFn that fits a PCollection: one of single values, or one of keys and values.
func byShape(col beam.PCollection, forValues, forPairs any) any {
	if typex.IsKV(col.Type()) {
		return forPairs
	}
	return forValues
}

func ignore(beam.T, func([]byte))             {}
func ignorePair(beam.X, beam.Y, func([]byte)) {}

func wait(value beam.T, _ func(*[]byte) bool) beam.T { return value }

func waitPair(key beam.X, value beam.Y, _ func(*[]byte) bool) (beam.X, beam.Y) { return key, value }
