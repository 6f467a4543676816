package store

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// Assembly is a file that many tasks write at once, a part each. Writing a
// part again is harmless as long as its bytes are the same.
type Assembly struct {
	Path string
	// Scratch is the assembly's own folder for parts, in the same store as Path.
	Scratch string
	// Sized says that every part's offset is known beforehand. On disk, the
	// parts then go straight to their place and nothing is copied.
	Sized bool
}

// Part is a written part of an Assembly.
type Part struct {
	Name   string
	Offset int64
	Digest Digest
}

func (a Assembly) inPlace() bool { return a.Sized && IsLocal(a.Path) }

// unfinished is where parts written in place gather.
func (a Assembly) unfinished() string {
	var tag Digest
	tag.add([]byte(a.Scratch))
	return draftPath(a.Path, fmt.Sprintf("%08x", tag.CRC32C))
}

// Create starts the part of the given name. Only a sized assembly heeds offset.
func (a Assembly) Create(ctx context.Context, name string, offset int64) (*Writer, error) {
	if err := CheckSize(a.Path, offset); a.Sized && err != nil {
		return nil, err
	}
	if !a.inPlace() {
		return Create(ctx, Join(a.Scratch, name))
	}
	if err := os.MkdirAll(filepath.Dir(a.Path), 0o777); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(a.unfinished(), os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	return newWriter(meteredDraft{placedDraft{io.NewOffsetWriter(file, offset), file, turnAt(a.Path)}, countRequest(ctx)}), nil
}

// WritePart makes a part of what fill writes.
func (a Assembly) WritePart(ctx context.Context, name string, offset int64, fill func(io.Writer) error) (Part, error) {
	w, err := a.Create(ctx, name, offset)
	if err != nil {
		return Part{}, err
	}
	defer w.Discard()
	if err := fill(w); err != nil {
		return Part{}, err
	}
	return Part{Name: name, Offset: offset, Digest: w.Digest()}, w.Commit()
}

type placedDraft struct {
	place io.Writer
	file  *os.File
	turn  *sync.Mutex
}

// turns make the writers of one file wait here. Linux lets only one write at a time, and
// the others would spin there on cores that could do other tasks. A few files may share a turn.
var turns [16]sync.Mutex

func turnAt(path string) *sync.Mutex {
	return &turns[crc32.ChecksumIEEE([]byte(path))%uint32(len(turns))]
}

func (d placedDraft) Write(p []byte) (int, error) {
	d.turn.Lock()
	defer d.turn.Unlock()
	return d.place.Write(p)
}

func (d placedDraft) commit() error { return d.file.Close() }
func (d placedDraft) discard()      { _ = d.file.Close() }

// Finish joins the parts in the order given and makes the file visible. It may
// be called again, after a crash, for as long as Scratch is left alone.
func (a Assembly) Finish(ctx context.Context, parts []Part) (Digest, error) {
	var whole Digest
	var paths []string
	for _, part := range parts {
		if a.Sized && part.Offset != whole.Size {
			return Digest{}, fmt.Errorf("%s: part %s was written at byte %d but belongs at %d",
				a.Path, part.Name, part.Offset, whole.Size)
		}
		whole = whole.Then(part.Digest)
		if part.Digest.Size > 0 {
			paths = append(paths, Join(a.Scratch, part.Name))
		}
	}
	if !a.inPlace() {
		return whole, backendOf(a.Path).concat(ctx, a.Path, paths, whole)
	}
	return whole, a.reveal(ctx, whole.Size)
}

func (a Assembly) reveal(ctx context.Context, size int64) error {
	info, err := Stat(ctx, a.unfinished())
	if errors.Is(err, fs.ErrNotExist) {
		if info, statErr := Stat(ctx, a.Path); statErr == nil && info.Size == size {
			return nil // an earlier attempt got this far
		}
	}
	if err != nil {
		return err
	}
	if info.Size != size {
		return fmt.Errorf("%s holds %d bytes but its parts add up to %d", info.Path, info.Size, size)
	}
	return os.Rename(info.Path, a.Path)
}

// Discard removes all that an unfinished assembly wrote.
func (a Assembly) Discard(ctx context.Context) error {
	if a.inPlace() {
		return Remove(ctx, a.unfinished())
	}
	return RemoveAll(ctx, a.Scratch)
}
