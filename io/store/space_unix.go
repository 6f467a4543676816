//go:build linux || darwin

package store

import (
	"path/filepath"
	"syscall"
)

// FreeSpace returns the bytes that can still be written at a path, which need
// not exist yet, or -1 if that is unknown.
func FreeSpace(path string) int64 {
	for dir := filepath.Clean(path); IsLocal(path); dir = filepath.Dir(dir) {
		var disk syscall.Statfs_t
		if syscall.Statfs(dir, &disk) == nil {
			return int64(disk.Bavail * uint64(disk.Bsize))
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	return -1
}
