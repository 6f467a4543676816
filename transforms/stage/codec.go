package stage

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"reflect"
	"sync"
)

// Items travel as gob, each with the description of its type before its value. Reading that description
// costs ten times as much as reading a small value, so a decoder that knows it is used again.

// boxed lets gob carry nil pointers and empty structs, which it refuses at the top level.
type boxed[T any] struct{ Value T }

func encode[T any](value T) ([]byte, error) { return encodeBox(boxed[T]{value}) }

func encodeBox(box any) ([]byte, error) {
	var buffer bytes.Buffer
	if err := gob.NewEncoder(&buffer).Encode(box); err != nil {
		return nil, fmt.Errorf("stage: encoding a %T: %w", box, err)
	}
	return buffer.Bytes(), nil
}

func mustEncode[T any](value T) []byte {
	data, err := encode(value)
	if err != nil {
		panic(err)
	}
	return data
}

// A decoder has read a description of a type.
type decoder struct {
	description []byte
	source      bytes.Reader
	gob         *gob.Decoder
}

var decoders sync.Map // a *sync.Pool for each type

func decode[T any](data []byte) (T, error) {
	var box boxed[T]
	err := decodeBox(data, &box)
	return box.Value, err
}

func decodeBox(data []byte, box any) error {
	found, ok := decoders.Load(reflect.TypeOf(box))
	if !ok {
		found, _ = decoders.LoadOrStore(reflect.TypeOf(box), new(sync.Pool))
	}
	pool := found.(*sync.Pool)
	description := data[:lastMessage(data)]
	d, ok := pool.Get().(*decoder)
	// A value with an interface in it describes types of its own, and needs a new decoder each time.
	if !ok || !bytes.Equal(d.description, description) || d.read(data[len(description):], box) != nil {
		d = &decoder{description: bytes.Clone(description)}
		d.gob = gob.NewDecoder(&d.source)
		if err := d.read(data, box); err != nil {
			return fmt.Errorf("stage: decoding a %T: %w", box, err)
		}
	}
	pool.Put(d)
	return nil
}

func (d *decoder) read(data []byte, box any) error {
	d.source.Reset(data)
	defer d.source.Reset(nil)
	return d.gob.Decode(box)
}

// lastMessage returns where the last message of a gob stream starts. A message begins with its length:
// one byte if that is below 128, and otherwise the negated number of its bytes, which follow high to low.
func lastMessage(data []byte) (start int) {
	for next := 0; next < len(data); {
		start = next
		length, width := int(data[start]), 0
		if length >= 128 {
			length, width = 0, 256-length
		}
		for _, digit := range data[start+1 : min(start+1+width, len(data))] {
			length = min(length*256+int(digit), len(data))
		}
		next = start + 1 + width + length
	}
	return start
}
