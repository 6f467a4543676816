package stage

import (
	"fmt"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/cespare/xxhash/v2"
)

func init() {
	register.DoFn1x2[beam.T, element, error](&wrapFn{})
	register.DoFn1x2[element, beam.T, error](&unwrapFn{})
}

// From makes items of a PCollection<T>. Every item becomes a task, so they should be few and large.
// A PCollection has no order; the items get one that depends on their values alone.
func From[T any](s beam.Scope, col beam.PCollection) Items[T] {
	if got, want := col.Type().Type(), reflect.TypeFor[T](); got != want {
		panic(fmt.Sprintf("stage: a PCollection<%v> cannot become items of type %v", got, want))
	}
	return Items[T]{beam.ParDo(s.Scope("from PCollection"), &wrapFn{}, col)}
}

// PCollection returns the items as a PCollection<T>, which has no order. As with any
// type in Beam, a struct should be registered with [beam.RegisterType].
func (items Items[T]) PCollection(s beam.Scope) beam.PCollection {
	t := reflect.TypeFor[T]()
	fn := &unwrapFn{Type: beam.EncodedType{T: t}}
	return beam.ParDo(s.Scope("to PCollection"), fn, items.col, beam.TypeDefinition{Var: beam.TType, T: t})
}

// boxOf returns a new boxed[T] for a T that is known only when the pipeline runs.
func boxOf(t reflect.Type) reflect.Value {
	return reflect.New(reflect.StructOf([]reflect.StructField{{Name: "Value", Type: t}}))
}

type wrapFn struct{}

func (*wrapFn) ProcessElement(value beam.T) (element, error) {
	box := boxOf(reflect.TypeOf(value))
	box.Elem().Field(0).Set(reflect.ValueOf(value))
	data, err := encodeBox(box.Interface())
	// Gob numbers types differently in each process, so the position comes from the value as it prints.
	digest := xxhash.New()
	fmt.Fprint(digest, value)
	const positionBits = 48 // positions are added up
	return element{Position: []int64{int64(digest.Sum64() % (1 << positionBits))}, Value: data}, err
}

type unwrapFn struct{ Type beam.EncodedType }

func (fn *unwrapFn) ProcessElement(e element) (beam.T, error) {
	box := boxOf(fn.Type.T)
	err := decodeBox(e.Value, box.Interface())
	return box.Elem().Field(0).Interface(), err
}
