package store

import (
	"context"
	"errors"
	"io"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/sync/errgroup"
)

// Info describes a stored file.
type Info struct {
	Path string
	Size int64
	// Version changes whenever the file is written again.
	Version string
}

// File is a file open for reading at any offset, from any goroutine.
type File interface {
	io.ReaderAt
	io.Closer
	Size() int64
}

// backend is what a kind of storage must offer. Missing files are reported
// with errors that match fs.ErrNotExist.
type backend interface {
	stat(ctx context.Context, path string) (Info, error)
	open(ctx context.Context, path string) (File, error)
	read(ctx context.Context, path string, offset, length int64) (io.ReadCloser, error)
	readFile(ctx context.Context, path string) ([]byte, error)
	readVersion(ctx context.Context, path string) (data []byte, version string, err error)
	mapFile(ctx context.Context, path string) (data []byte, release func() error, err error)
	create(ctx context.Context, path string) (draft, error)
	concat(ctx context.Context, path string, parts []string, whole Digest) error
	glob(ctx context.Context, pattern string) ([]Info, error)
	list(ctx context.Context, dir string) ([]Info, error)
	remove(ctx context.Context, path string) error
	removeAll(ctx context.Context, dir string) error
	reach(ctx context.Context, path string) error
	checksum(ctx context.Context, path string) (Digest, error)
	sync(ctx context.Context, path string) error
	swap(ctx context.Context, path, version string, data []byte) (string, error)
	lock(ctx context.Context, path string) (context.Context, func(), error)
}

func backendOf(path string) backend {
	if IsLocal(path) {
		return disk{}
	}
	return cloud{}
}

// IsLocal reports whether path is on this machine's file system.
func IsLocal(path string) bool { return !strings.Contains(path, "://") }

// Absolute fixes a local path, since stored results hold paths and the next run may start in another folder.
func Absolute(path string) (string, error) {
	if !IsLocal(path) {
		return path, nil
	}
	return filepath.Abs(path)
}

// Join appends names to a folder's path.
func Join(dir string, names ...string) string {
	if IsLocal(dir) {
		return filepath.Join(dir, filepath.Join(names...))
	}
	return strings.TrimSuffix(dir, "/") + "/" + path.Join(names...)
}

// Stat describes the file at path.
func Stat(ctx context.Context, path string) (Info, error) { return backendOf(path).stat(ctx, path) }

// Open opens a file for random access. In Cloud Storage it reads ahead of a reader that moves forward.
func Open(ctx context.Context, path string) (File, error) { return backendOf(path).open(ctx, path) }

// NewReader streams length bytes from offset, or the rest of the file if
// length is negative. In Cloud Storage that is one request, for no more than those bytes.
func NewReader(ctx context.Context, path string, offset, length int64) (io.ReadCloser, error) {
	return backendOf(path).read(ctx, path, offset, length)
}

// ReadFile returns a whole file.
func ReadFile(ctx context.Context, path string) ([]byte, error) {
	return backendOf(path).readFile(ctx, path)
}

// Reach finds out within seconds whether the bucket of a path or pattern can be
// used at all. It has nothing to ask of a local path.
func Reach(ctx context.Context, path string) error { return backendOf(path).reach(ctx, path) }

// Checksum returns the digest of a stored file. It reads a local file through;
// Cloud Storage knows the answer.
func Checksum(ctx context.Context, path string) (Digest, error) {
	return backendOf(path).checksum(ctx, path)
}

// Sync returns once a committed file would outlast a power cut.
func Sync(ctx context.Context, path string) error { return backendOf(path).sync(ctx, path) }

// IsDraft reports whether path is what a writer that was killed leaves on disk.
func IsDraft(path string) bool {
	return strings.HasPrefix(filepath.Base(path), ".") && strings.HasSuffix(path, draftSuffix)
}

// Glob returns the files that match a pattern, sorted by path. Besides *, ?
// and [a-z] it knows ** and {a,b}. No match is no error.
func Glob(ctx context.Context, pattern string) ([]Info, error) {
	return backendOf(pattern).glob(ctx, pattern)
}

// List returns all files below a folder, sorted by path. A missing folder is
// an empty one.
func List(ctx context.Context, dir string) ([]Info, error) { return backendOf(dir).list(ctx, dir) }

// Remove deletes a file if it exists.
func Remove(ctx context.Context, path string) error { return backendOf(path).remove(ctx, path) }

// RemoveEach deletes those of the files that exist, many at a time.
func RemoveEach(ctx context.Context, paths []string) error {
	var local, remote []string
	for _, path := range paths {
		if IsLocal(path) {
			local = append(local, path)
		} else {
			remote = append(remote, path)
		}
	}
	return errors.Join(removeSingly(ctx, disk{}, local), cloud{}.removeEach(ctx, remote))
}

func removeSingly(ctx context.Context, from backend, paths []string) error {
	removals, ctx := errgroup.WithContext(ctx)
	removals.SetLimit(cloudRequests)
	for _, path := range paths {
		removals.Go(func() error { return from.remove(ctx, path) })
	}
	return removals.Wait()
}

// RemoveAll deletes a folder and all below it.
func RemoveAll(ctx context.Context, dir string) error { return backendOf(dir).removeAll(ctx, dir) }
