package recordio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

func TestNumbersComeBackWhateverTheBuffers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers, size := rapid.SliceOf(rapid.Uint64()).Draw(t, "numbers"), rapid.IntRange(0, 200).Draw(t, "size")
		var file bytes.Buffer
		w := NewWriter(&file, size)
		for _, number := range numbers {
			w.Buffer = binary.AppendUvarint(w.Buffer, number)
			w.Spill()
		}
		if err := w.Flush(); err != nil {
			t.Fatal(err)
		}
		data := file.Bytes()
		for _, r := range []*Reader{
			FromBytes(data),
			NewReader(iotest.OneByteReader(bytes.NewReader(data)), size),
			NewReader(iotest.DataErrReader(bytes.NewReader(data)), size),
		} {
			for i, want := range numbers {
				if !r.More() || r.Uvarint() != want {
					t.Fatalf("number %d is missing or wrong", i)
				}
			}
			if r.More() || r.Err() != nil {
				t.Fatalf("the reader did not end cleanly: %v", r.Err())
			}
		}
	})
}

func TestDamageIsReported(t *testing.T) {
	broken := errors.New("broken")
	for want, r := range map[string]*Reader{
		"unexpected EOF":        FromBytes([]byte{1, 0x80}),
		"a number is too large": FromBytes(bytes.Repeat([]byte{0xff}, 12)),
		"broken":                NewReader(io.MultiReader(bytes.NewReader([]byte{1}), iotest.ErrReader(broken)), 8),
	} {
		for range 3 * MaxRecord { // far past the end
			r.Uvarint()
		}
		if err := r.Err(); err == nil || err.Error() != want || r.More() {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFlushReportsAnEarlierSpillsError(t *testing.T) {
	r, dst := io.Pipe()
	r.Close()
	w := NewWriter(dst, 0)
	w.Buffer = append(w.Buffer, 1)
	w.Spill()
	w.dst = io.Discard
	if err := w.Flush(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
