package eliasfano

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"
)

func TestEveryValueIsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		largestStep := rapid.SampledFrom([]uint64{0, 1, 3, 1000, 1 << 45}).Draw(t, "largest step")
		values := make([]uint64, rapid.IntRange(0, 200).Draw(t, "count"))
		var sum uint64
		for i := range values {
			sum += rapid.Uint64Range(0, largestStep).Draw(t, "step")
			values[i] = sum
		}
		count, at := int64(len(values)), func(index int64) uint64 { return values[index] }
		var data bytes.Buffer
		if err := Write(&data, count, at); err != nil || int64(data.Len()) != Size(count, at) {
			t.Fatalf("wrote %d bytes where Size says %d: %v", data.Len(), Size(count, at), err)
		}
		s, _ := Open(data.Bytes(), count)
		for i, want := range values {
			if got := s.At(int64(i)); got != want {
				t.Fatalf("value %d is %d, want %d", i, got, want)
			}
		}
	})
}

func TestAWildDirectoryIsNotFollowed(t *testing.T) {
	data := bytes.Repeat([]byte{0xff}, 64)
	if _, ok := Open(data, 1000); ok {
		t.Error("64 bytes were taken for 1000 values")
	}
	s, _ := Open(data, 3)
	if got := s.At(1); got != Damaged {
		t.Errorf("got %d, want Damaged", got)
	}
}
