// Package compression writes the compressed formats of Wasl's outputs. In both,
// streams joined end to end are a valid stream, so the parts of one file can be
// compressed in parallel.
package compression

import (
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Format is a way of compressing a file.
type Format string

// The formats. KenLM and SRILM read gzip directly; zstd is faster and smaller.
const (
	None Format = "none"
	Gzip Format = "gzip"
	Zstd Format = "zstd"
)

// Validate refuses an unknown format.
func (f Format) Validate() error {
	if f != None && f != Gzip && f != Zstd {
		return fmt.Errorf("unknown compression %q: choose none, gzip or zstd", string(f))
	}
	return nil
}

// Extension returns what the format adds to a file's name.
func (f Format) Extension() string { return map[Format]string{Gzip: ".gz", Zstd: ".zst"}[f] }

// ForName returns the format that a file's name asks for.
func ForName(name string) Format {
	for _, f := range []Format{Gzip, Zstd} {
		if strings.HasSuffix(name, f.Extension()) {
			return f
		}
	}
	return None
}

// NewWriter starts a stream on w. Closing it does not close w.
func (f Format) NewWriter(w io.Writer) io.WriteCloser {
	pool := pools[f]
	if pool == nil {
		return plain{w}
	}
	c := pool.Get().(compressor)
	c.Reset(w)
	return &pooled{c, pool}
}

type compressor interface {
	io.WriteCloser
	Reset(io.Writer)
}

// The constructors fail only for bad options.
var pools = map[Format]*sync.Pool{
	Gzip: {New: func() any {
		w, _ := gzip.NewWriterLevel(nil, 2)
		return w
	}},
	Zstd: {New: func() any {
		w, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
			zstd.WithWindowSize(1<<20), zstd.WithZeroFrames(true))
		return w
	}},
}

type pooled struct {
	compressor
	pool *sync.Pool
}

func (p *pooled) Close() error {
	if p.pool == nil {
		return nil // closed already, and the compressor may be another stream's by now
	}
	defer p.pool.Put(p.compressor)
	p.pool = nil
	return p.compressor.Close()
}

type plain struct{ io.Writer }

func (plain) Close() error { return nil }
