package compression

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"testing"

	"github.com/klauspost/compress/zstd"
)

func TestJoinedStreamsAreOneStream(t *testing.T) {
	for name, decompress := range map[string]func(io.Reader) (io.Reader, error){
		"a.gz":     func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) },
		"a.zst":    func(r io.Reader) (io.Reader, error) { return zstd.NewReader(r, zstd.WithDecoderConcurrency(1)) },
		"a.gz.txt": func(r io.Reader) (io.Reader, error) { return r, nil },
	} {
		var file bytes.Buffer
		for _, part := range []string{"", "one\n", "", "two\n"} {
			w := ForName(name).NewWriter(&file)
			if _, err := io.WriteString(w, part); errors.Join(err, w.Close()) != nil {
				t.Fatalf("%s: cannot write %q", name, part)
			}
		}
		r, err := decompress(&file)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got, err := io.ReadAll(r); string(got) != "one\ntwo\n" || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestAFailedWriteIsReportedAndSpoilsNoLaterStream(t *testing.T) {
	for _, format := range []Format{Gzip, Zstd} {
		r, broken := io.Pipe()
		r.Close()
		w := format.NewWriter(broken)
		if _, err := io.WriteString(w, "lost"); errors.Join(err, w.Close()) == nil {
			t.Errorf("%s: the failure went unreported", format)
		}
		var file bytes.Buffer
		if err := format.NewWriter(&file).Close(); err != nil || file.Len() == 0 {
			t.Errorf("%s: the next stream has %d bytes: %v", format, file.Len(), err)
		}
	}
}

// Two streams would otherwise share a compressor.
func TestClosingTwiceReturnsACompressorOnce(t *testing.T) {
	w := Gzip.NewWriter(io.Discard)
	w.Close()
	w.Close()
	var first, second bytes.Buffer
	a, b := Gzip.NewWriter(&first), Gzip.NewWriter(&second)
	if err := errors.Join(a.Close(), b.Close()); err != nil || first.Len() == 0 || second.Len() == 0 {
		t.Errorf("the streams have %d and %d bytes: %v", first.Len(), second.Len(), err)
	}
}
