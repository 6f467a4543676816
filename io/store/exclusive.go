package store

import (
	"context"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// Lock takes the lock at path, or fails if a living process holds it. The
// context that it returns ends if the lock is lost. Call unlock once.
func Lock(ctx context.Context, path string) (held context.Context, unlock func(), err error) {
	return backendOf(path).lock(ctx, path)
}

// ReadVersion returns a small file and the version to give to [Swap].
func ReadVersion(ctx context.Context, path string) (data []byte, version string, err error) {
	return backendOf(path).readVersion(ctx, path)
}

func (d disk) readVersion(ctx context.Context, path string) (data []byte, version string, err error) {
	// In this order the version is never newer than the data, so a race fails the swap.
	info, err := d.stat(ctx, path)
	if err != nil {
		return nil, "", err
	}
	data, err = d.readFile(ctx, path)
	return data, info.Version, err
}

// Swap durably replaces a small file if it still has the given version, or
// creates it if version is empty and there is none. It returns the new version.
// Cloud Storage checks and writes in one step; on disk, writers must hold a [Lock].
func Swap(ctx context.Context, path, version string, data []byte) (string, error) {
	return backendOf(path).swap(ctx, path, version, data)
}

func locked(path string) error {
	return fault.Busy.Errorf("another run holds %s: wait for it to end, or choose another output", path)
}

func changed(path string) error {
	return fault.Busy.Errorf("another run has just written %s: wait for it to end, or choose another output", path)
}

// lock relies on the kernel, which frees the lock however its holder ends.
func (disk) lock(ctx context.Context, path string) (context.Context, func(), error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, nil, err
	}
	lock := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	switch taken, err := lock.TryLock(); {
	case err != nil:
		return nil, nil, err
	case !taken:
		return nil, nil, locked(path)
	}
	return ctx, func() { _ = lock.Unlock() }, nil
}

func (d disk) swap(ctx context.Context, path, version string, data []byte) (string, error) {
	before, err := d.stat(ctx, path)
	if err := unlessMissing(err); err != nil {
		return "", err
	}
	if before.Version != version {
		return "", changed(path)
	}
	file, err := newDiskDraft(path)
	if err != nil {
		return "", err
	}
	defer file.discard()
	if _, err := file.Write(data); err != nil {
		return "", err
	}
	if err := file.Sync(); err != nil {
		return "", err
	}
	if err := file.commit(); err != nil {
		return "", err
	}
	syncFolder(filepath.Dir(path))
	after, err := d.stat(ctx, path)
	return after.Version, err
}
