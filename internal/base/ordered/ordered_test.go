package ordered

import (
	"bytes"
	"errors"
	"io"
	"testing"
)

func appendIndexes(dst []byte, from, to int64) []byte {
	for index := from; index < to; index++ {
		dst = append(dst, byte(index))
	}
	return dst
}

func TestPiecesComeInOrder(t *testing.T) {
	for _, count := range []int64{0, 1, 7, 250} {
		var got bytes.Buffer
		err := Write(&got, count, 7, appendIndexes)
		if err != nil || !bytes.Equal(got.Bytes(), appendIndexes(nil, 0, count)) {
			t.Errorf("%d items give %v, %v", count, got.Bytes(), err)
		}
	}
}

func TestAFailedWriteStopsAllWorkers(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if err := Write(writer, 1<<40, 7, appendIndexes); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
