package stage

import (
	"reflect"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() {
	beam.RegisterType(reflect.TypeFor[element]())
	// Flink's Java side misreads the rows that Go makes of a struct with lists;
	// with a coder of its own, an element is opaque to every runner.
	beam.RegisterCoder(reflect.TypeFor[element](), encodeElement, decodeElement)
	register.Function1x2(encodeElement)
	register.Function1x2(decodeElement)
	register.DoFn2x0[[]byte, func(element)](&createFn{})
	register.DoFn1x1[element, element](&prefixFn{})
	register.Function2x1(attachFn)
	register.Function2x1(waitFn)
	register.Function2x0(dropFn)
	register.Emitter1[element]()
	register.Iter1[element]()
}

// Items is an ordered PCollection of coarse elements of type T.
type Items[T any] struct{ col beam.PCollection }

// element is an item on its way through Beam.
type element struct {
	// Position orders elements: their task's position, then their place among its results.
	Position []int64
	Key      int64
	Value    []byte
	Side     [][]byte
}

func encodeElement(e element) ([]byte, error) { return encode(e) }

func decodeElement(data []byte) (element, error) { return decode[element](data) }

func byPosition(a, b element) int { return slices.Compare(a.Position, b.Position) }

// Create makes items of values that are known when the pipeline is built.
func Create[T any](s beam.Scope, values ...T) Items[T] {
	s = s.Scope("create")
	elements, err := packAll(values)
	if err != nil {
		panic(err) // as with beam.Create, a type that cannot travel is a mistake in the program
	}
	return Items[T]{beam.ParDo(s, &createFn{Elements: mustEncode(elements)}, beam.Impulse(s))}
}

type createFn struct{ Elements []byte }

func (fn *createFn) ProcessElement(_ []byte, emit func(element)) {
	elements, err := decode[[]element](fn.Elements)
	if err != nil {
		panic(err) // Create encoded them
	}
	for _, e := range elements {
		emit(e)
	}
}

// Concat returns the items of each list, one list after the other.
func Concat[T any](s beam.Scope, lists ...Items[T]) Items[T] {
	if len(lists) == 0 {
		return Create[T](s)
	}
	s = s.Scope("concat")
	cols := make([]beam.PCollection, len(lists))
	for i, list := range lists {
		cols[i] = beam.ParDo(s, &prefixFn{Index: int64(i)}, list.col)
	}
	return Items[T]{beam.Flatten(s, cols...)}
}

type prefixFn struct{ Index int64 }

func (fn *prefixFn) ProcessElement(e element) element {
	e.Position = append([]int64{fn.Index}, e.Position...)
	return e
}

// With is an item together with all items of a small collection. Only [Attach]
// makes them: a step cannot return one.
type With[T, S any] struct {
	Item T
	Side []S
}

// Attach gives every item all of side, as a side input; no item goes on before
// side is complete. T may not be a With itself.
func Attach[T, S any](s beam.Scope, items Items[T], side Items[S]) Items[With[T, S]] {
	return Items[With[T, S]]{beam.ParDo(s.Scope("attach"), attachFn, items.col, beam.SideInput{Input: side.col})}
}

// After holds items back until earlier is complete.
func After[T, S any](s beam.Scope, items Items[T], earlier Items[S]) Items[T] {
	s = s.Scope("wait")
	done := beam.ParDo(s, dropFn, earlier.col) // a side input is sent to every worker, so it had better be empty
	return Items[T]{beam.ParDo(s, waitFn, items.col, beam.SideInput{Input: done})}
}

func dropFn(element, func(element)) {}

func waitFn(e element, _ func(*element) bool) element { return e }

func attachFn(e element, side func(*element) bool) element {
	e.Side = nil
	for _, attached := range drain(side) {
		e.Side = append(e.Side, attached.Value)
	}
	return e
}

// drain collects what a Beam iterator holds, in order.
func drain(next func(*element) bool) []element {
	var all []element
	for e := (element{}); next(&e); e = (element{}) {
		all = append(all, e)
	}
	slices.SortFunc(all, byPosition)
	return all
}

func (w *With[T, S]) keyed() bool { return isKeyed[T]() }

// isKeyed reports whether items of a type have keys. An item keeps its key when others are attached.
func isKeyed[T any]() bool {
	if with, ok := any(new(T)).(interface{ keyed() bool }); ok {
		return with.keyed()
	}
	_, keyed := any(new(T)).(Keyed)
	return keyed
}

func (w *With[T, S]) unpack(e element) (err error) {
	w.Side = make([]S, len(e.Side))
	for i, value := range e.Side {
		if w.Side[i], err = decode[S](value); err != nil {
			return err
		}
	}
	w.Item, err = decode[T](e.Value)
	return err
}

func unpackAll[T any](elements []element) ([]T, error) {
	items := make([]T, len(elements))
	for i, e := range elements {
		var err error
		if with, ok := any(&items[i]).(interface{ unpack(element) error }); ok {
			err = with.unpack(e)
		} else {
			items[i], err = decode[T](e.Value)
		}
		if err != nil {
			return nil, err
		}
	}
	return items, nil
}

func packAll[T any](items []T) ([]element, error) {
	elements := make([]element, len(items))
	for i := range items {
		value, err := encode(items[i])
		if err != nil {
			return nil, err
		}
		elements[i] = element{Position: []int64{int64(i)}, Value: value}
		if keyed, ok := any(&items[i]).(Keyed); ok {
			elements[i].Key = int64(keyed.ShuffleKey())
		}
	}
	return elements, nil
}
