package corpus

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// A compression is a format that is known by its first bytes. None of the
// decoders starts a goroutine, so none needs closing.
type compression struct {
	name string
	open func(io.Reader) (io.Reader, error)
}

func detectCompression(head []byte) (compression, bool) {
	switch {
	case startsWith(head, "\x1F\x8B"):
		return compression{"gzip", func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }}, true
	case startsWith(head, "\x28\xB5\x2F\xFD", "\x50\x2A\x4D\x18"): // pzstd starts with a skippable frame
		return compression{"zstd", func(r io.Reader) (io.Reader, error) {
			return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		}}, true
	case startsWith(head, "\xFD7zXZ\x00"):
		return compression{"xz", openXZ}, true
	case startsWith(head, "BZh") && len(head) > 4 && startsWith(head[4:], "1AY&SY", "\x17\x72\x45\x38\x50\x90"):
		return compression{"bzip2", func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }}, true
	case startsWith(head, "\x04\x22\x4D\x18"):
		return compression{"lz4", func(r io.Reader) (io.Reader, error) { return lz4.NewReader(r), nil }}, true
	}
	return compression{}, false
}

// openXZ insists on the footer: the library takes a file that is cut between two blocks for a whole one.
func openXZ(source io.Reader) (io.Reader, error) {
	const footer = 'Y'<<8 | 'Z'
	var last uint16 // the last two bytes that were not padding
	watched := readerFunc(func(p []byte) (int, error) {
		n, err := source.Read(p)
		data := bytes.TrimRight(p[:n], "\x00")
		for _, b := range data[max(0, len(data)-2):] {
			last = last<<8 | uint16(b)
		}
		if errors.Is(err, io.EOF) && last != footer {
			err = io.ErrUnexpectedEOF
		}
		return n, err
	})
	return xz.ReaderConfig{DictCap: maxWindow}.NewReader(bufio.NewReader(watched))
}

func startsWith(head []byte, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) })
}

// withoutCompression removes an extension such as .gz from a file's name.
func withoutCompression(name string) string {
	ext := path.Ext(name)
	if slices.Contains([]string{".gz", ".zst", ".zstd", ".xz", ".bz2", ".lz4"}, strings.ToLower(ext)) {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// Decompress returns what source holds, decompressed if it starts like gzip,
// zstd, xz, bzip2 or lz4. Closing the result leaves source open.
func Decompress(source io.Reader) (io.ReadCloser, error) {
	r := &reader{ctx: context.Background()}
	in, err := r.decompress(input{stream: r.meter(source)})
	if err != nil {
		return nil, err
	}
	return io.NopCloser(in.stream), nil
}

// decompress takes off all layers of compression.
func (r *reader) decompress(in input) (input, error) {
	for {
		head, err := in.head()
		if err != nil {
			return in, err
		}
		c, found := detectCompression(head)
		if !found {
			return in, nil
		}
		content, err := c.open(in.stream)
		if err != nil {
			return in, damaged(c.name, err)
		}
		if in, err = in.inner(in.name, c.name, r.budget.unpacking(c.name, content)); err != nil {
			return in, err
		}
	}
}

type damageError struct {
	kind  string
	cause error
}

func (e *damageError) Unwrap() error { return e.cause }

func (e *damageError) Error() string {
	if errors.Is(e.cause, io.ErrUnexpectedEOF) {
		return fmt.Sprintf("the %s data is truncated; fetch or pack the file again", e.kind)
	}
	return fmt.Sprintf("the %s data is truncated or damaged (%v); fetch or pack the file again", e.kind, e.cause)
}

// damaged explains a decoder's error, unless it comes from a layer below.
func damaged(kind string, err error) error {
	_, explained := errors.AsType[*damageError](err)
	_, wideXZ := errors.AsType[*lzma.ErrDictSize](err)
	switch {
	case explained, errors.Is(err, errExpansion), fromStorage(err):
		return err
	case wideXZ, errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("its %s window is above the limit of %d MiB; unpack it first", kind, maxWindow>>20)
	case errors.Is(err, io.EOF):
		err = io.ErrUnexpectedEOF
	}
	return &damageError{kind, err}
}
