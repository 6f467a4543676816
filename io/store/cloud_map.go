package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"sync"

	"golang.org/x/sync/errgroup"
)

// One connection is slower than a disk, so a large object is copied in ranges, several at a time.
var copyRange int64 = 32 << 20

const copyStreams = 8

// A mirror is the mapped copy of an object on this machine.
type mirror struct {
	key   mirrorKey
	users int // guarded by mirrors

	loading sync.Mutex
	data    []byte
	unmap   func() error // nil until it is loaded
}

type mirrorKey struct {
	path       string
	generation int64
}

var mirrors = struct {
	sync.Mutex
	byKey map[mirrorKey]*mirror
}{byKey: map[mirrorKey]*mirror{}}

func (cloud) mapFile(ctx context.Context, path string) ([]byte, func() error, error) {
	d, err := startDownload(ctx, path, -tailBytes, -1)
	if err != nil {
		return nil, nil, err
	}
	if tail, err := d.readAll(); err != nil || int64(len(tail)) == d.digest.Size {
		return tail, releaseNothing, err
	}
	m := useMirror(mirrorKey{path, d.generation})
	if err := m.load(ctx, d.content); err != nil {
		return nil, nil, errors.Join(err, m.release())
	}
	return m.data, sync.OnceValue(m.release), nil
}

func useMirror(key mirrorKey) *mirror {
	mirrors.Lock()
	defer mirrors.Unlock()
	m := mirrors.byKey[key]
	if m == nil {
		m = &mirror{key: key}
		mirrors.byKey[key] = m
	}
	m.users++
	return m
}

func (m *mirror) release() error {
	mirrors.Lock()
	defer mirrors.Unlock()
	m.users--
	if m.users > 0 {
		return nil
	}
	delete(mirrors.byKey, m.key)
	if m.unmap == nil {
		return nil
	}
	return m.unmap()
}

func (m *mirror) load(ctx context.Context, c content) error {
	m.loading.Lock()
	defer m.loading.Unlock()
	if m.unmap != nil {
		return nil
	}
	file, err := newTempFile()
	if err != nil {
		const advice = "%s is read into memory: set TMPDIR to a folder in which it can be kept instead (%v)"
		slog.WarnContext(ctx, fmt.Sprintf(advice, c.path, err))
		return m.loadIntoMemory(ctx, c)
	}
	if err := c.copyTo(ctx, file); err != nil {
		return errors.Join(err, file.Close())
	}
	data, unmap, err := mapOpenFile(c.path, file.onDisk())
	if err != nil {
		return errors.Join(err, file.Close())
	}
	m.data, m.unmap = data, func() error { return errors.Join(unmap(), file.Close()) }
	return nil
}

func (m *mirror) loadIntoMemory(ctx context.Context, c content) error {
	d, err := c.openRange(ctx, 0, c.digest.Size)
	if err != nil {
		return err
	}
	if m.data, err = d.readAll(); err != nil {
		return err
	}
	m.unmap = releaseNothing
	return nil
}

// copyTo downloads all of the content, and compares the ranges' joint checksum with the object's.
func (c content) copyTo(ctx context.Context, file io.WriterAt) error {
	digests := make([]Digest, (c.digest.Size+copyRange-1)/copyRange)
	streams, ctx := errgroup.WithContext(ctx)
	streams.SetLimit(copyStreams)
	for i := range digests {
		streams.Go(func() error {
			offset := int64(i) * copyRange
			d, err := c.openRange(ctx, offset, min(copyRange, c.digest.Size-offset))
			if err != nil {
				return err
			}
			defer d.Close()
			_, err = io.Copy(io.NewOffsetWriter(file, offset), d)
			digests[i] = d.received
			return err
		})
	}
	if err := streams.Wait(); err != nil {
		return err
	}
	var whole Digest
	for _, digest := range digests {
		whole = whole.Then(digest)
	}
	if c.contradicts(whole) {
		return explain("read", c.path, errDamaged)
	}
	return nil
}
