package exchange

import (
	"fmt"
	"os"
	"sync"

	"github.com/edsrzf/mmap-go"
)

// rooms are reused, since fresh pages cost more than filling them does.
var rooms = sync.Pool{New: func() any { return new([]byte) }}

// makeRoom returns size bytes to write to: in memory if they are within the limit, and otherwise in a
// mapped temporary file.
func makeRoom(size, limit int64) (room []byte, release func() error, err error) {
	if size > limit {
		room, release, err = roomOnDisk(size)
		if err != nil {
			err = fmt.Errorf("keeping %d bytes in %s: %w; set TMPDIR to a folder with more space",
				size, os.TempDir(), err)
		}
		return room, release, err
	}
	pooled := rooms.Get().(*[]byte)
	if int64(cap(*pooled)) < size {
		*pooled = make([]byte, size+size/8) // the next task's may be a little larger
	}
	release = func() error {
		rooms.Put(pooled)
		return nil
	}
	return (*pooled)[:size], release, nil
}

func roomOnDisk(size int64) ([]byte, func() error, error) {
	file, err := os.CreateTemp("", "wasl-exchange-")
	if err != nil {
		return nil, nil, err
	}
	// Unix lets a mapped file be removed at once, so that not even a kill leaves it behind.
	defer os.Remove(file.Name())
	defer file.Close()
	// Writing the file out finds a full disk now, where a write to the mapping would crash.
	zeros := make([]byte, min(size, 1<<20))
	for left := size; left > 0; left -= int64(len(zeros)) {
		if _, err := file.Write(zeros[:min(left, int64(len(zeros)))]); err != nil {
			return nil, nil, err
		}
	}
	mapped, err := mmap.Map(file, mmap.RDWR, 0)
	release := func() error {
		defer os.Remove(file.Name())
		return mapped.Unmap()
	}
	return mapped, release, err
}
