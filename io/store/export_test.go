package store

import (
	"testing"
	"time"
)

// UploadChunk is the size from which an upload is resumable in tests.
const UploadChunk = uploadChunk

// Tests reach the ways of large files with small ones.
func init() { singleUploadLimit, copyRange = uploadChunk, 1<<20 }

// ShortenLeases makes a lease run out within two seconds, for one test.
func ShortenLeases(t *testing.T) {
	t.Helper()
	usual := heartbeat
	heartbeat = 200 * time.Millisecond
	t.Cleanup(func() { heartbeat = usual })
}

// ReadAheadIsFree reports whether no file holds any of the budget for reading ahead.
func ReadAheadIsFree() bool {
	free := readAheadBudget.TryAcquire(readAheadBytes)
	if free {
		readAheadBudget.Release(readAheadBytes)
	}
	return free
}
