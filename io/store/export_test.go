package store

import (
	"testing"
	"time"
)

// UploadChunk is the size from which an upload is resumable.
const UploadChunk = uploadChunk

// ShortenLeases makes a lease run out within two seconds, for one test.
func ShortenLeases(t *testing.T) {
	t.Helper()
	usual := heartbeat
	heartbeat = 200 * time.Millisecond
	t.Cleanup(func() { heartbeat = usual })
}
