package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// disk is the local file system.
type disk struct{}

func (disk) stat(ctx context.Context, path string) (Info, error) {
	countRequest(ctx)
	return describeFile(path)
}

func describeFile(path string) (Info, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Info{}, err
	}
	if info.IsDir() {
		return Info{}, fmt.Errorf("%s is a folder, not a file", path)
	}
	return Info{Path: path, Size: info.Size(), Version: strconv.FormatInt(info.ModTime().UnixNano(), 10)}, nil
}

type diskFile struct {
	*os.File
	size  int64
	meter *Meter
}

func (f diskFile) Size() int64 { return f.size }

func (f diskFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.File.ReadAt(p, offset)
	f.meter.addRead(n)
	return n, err
}

func (d disk) open(ctx context.Context, path string) (File, error) {
	info, err := d.stat(ctx, path)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return diskFile{file, info.Size, meterOf(ctx)}, nil
}

func (disk) read(ctx context.Context, path string, offset, length int64) (io.ReadCloser, error) {
	meter := countRequest(ctx)
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if offset > 0 { // pipes cannot seek, not even to where they are
		if _, err := file.Seek(offset, io.SeekStart); err != nil {
			return nil, errors.Join(err, file.Close())
		}
	}
	counted := countingReader{file, meter.addRead}
	if length < 0 {
		return diskStream{counted, file}, nil
	}
	return struct {
		io.Reader
		io.Closer
	}{io.LimitReader(counted, length), file}, nil
}

// diskStream lets its reader tell a pipe from a file.
type diskStream struct {
	io.ReadCloser
	file *os.File
}

func (s diskStream) Stat() (fs.FileInfo, error) { return s.file.Stat() }

func (disk) readFile(ctx context.Context, path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	countRequest(ctx).addRead(len(data))
	return data, err
}

// diskDraft is a temporary file beside its destination, so that renaming it is atomic.
type diskDraft struct {
	*os.File
	path string
}

func (disk) create(ctx context.Context, path string) (draft, error) {
	file, err := newDiskDraft(path)
	return meteredDraft{file, countRequest(ctx)}, err
}

func newDiskDraft(path string) (diskDraft, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return diskDraft{}, err
	}
	file, err := os.OpenFile(draftPath(path, rand.Text()[:8]), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return diskDraft{file, path}, err
}

const draftSuffix = ".unfinished"

func draftPath(path, tag string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+"."+tag+draftSuffix)
}

func (d diskDraft) commit() error {
	if err := d.Close(); err != nil {
		return err
	}
	return os.Rename(d.Name(), d.path)
}

func (d diskDraft) discard() {
	_ = d.Close()
	_ = os.Remove(d.Name())
}

func (disk) concat(ctx context.Context, path string, parts []string, _ Digest) error {
	whole, err := newDiskDraft(path)
	if err != nil {
		return err
	}
	defer whole.discard()
	for _, part := range parts {
		file, err := os.Open(part)
		if err != nil {
			return err
		}
		copied, err := whole.ReadFrom(file) // copies inside the kernel
		meterOf(ctx).add(Usage{Requests: 1, BytesRead: copied, BytesWritten: copied})
		if err := errors.Join(err, file.Close()); err != nil {
			return err
		}
	}
	return whole.commit()
}

func (d disk) glob(ctx context.Context, pattern string) ([]Info, error) {
	paths, err := doublestar.FilepathGlob(pattern, doublestar.WithFilesOnly(), doublestar.WithFailOnIOErrors())
	if err != nil {
		return nil, fmt.Errorf("pattern %s: %w", pattern, err)
	}
	return d.describe(ctx, paths)
}

func (d disk) list(ctx context.Context, dir string) ([]Info, error) {
	var paths []string
	// The final separator makes the walk follow dir if it is a link.
	err := filepath.WalkDir(dir+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !linksToFolder(path, entry) {
			paths = append(paths, path)
		}
		return unlessMissing(err)
	})
	if err != nil {
		return nil, err
	}
	return d.describe(ctx, paths)
}

func linksToFolder(path string, entry fs.DirEntry) bool {
	if entry.Type()&fs.ModeSymlink == 0 {
		return false
	}
	target, err := os.Stat(path)
	return err == nil && target.IsDir()
}

func (disk) describe(ctx context.Context, paths []string) ([]Info, error) {
	countRequest(ctx)
	slices.SortFunc(paths, func(a, b string) int { return strings.Compare(filepath.ToSlash(a), filepath.ToSlash(b)) })
	infos := make([]Info, len(paths))
	for i, path := range paths {
		var err error
		if infos[i], err = describeFile(path); err != nil {
			return nil, err
		}
	}
	return infos, nil
}

func (disk) reach(context.Context, string) error { return nil }

func (d disk) checksum(ctx context.Context, path string) (Digest, error) {
	file, err := d.read(ctx, path, 0, -1)
	if err != nil {
		return Digest{}, err
	}
	defer file.Close()
	var digest Digest
	for buffer := make([]byte, 256<<10); ctx.Err() == nil; {
		n, err := file.Read(buffer)
		if errors.Is(err, io.EOF) {
			return digest, nil
		}
		if err != nil {
			return Digest{}, err
		}
		digest.add(buffer[:n])
	}
	return Digest{}, ctx.Err()
}

func (disk) sync(_ context.Context, path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer syncFolder(filepath.Dir(path))
	return errors.Join(file.Sync(), file.Close())
}

// syncFolder makes renames durable where the system can sync a folder.
func syncFolder(dir string) {
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

func (disk) remove(ctx context.Context, path string) error {
	countRequest(ctx)
	return unlessMissing(os.Remove(path))
}

func (disk) removeAll(ctx context.Context, dir string) error {
	countRequest(ctx)
	return os.RemoveAll(dir)
}

func unlessMissing(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
