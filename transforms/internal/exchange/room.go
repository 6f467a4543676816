package exchange

import (
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/wasl-nlp/wasl/internal/base/spool"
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

func roomOnDisk(size int64) (room []byte, release func() error, err error) {
	file, err := spool.Create("")
	if err != nil {
		return nil, nil, err
	}
	// Writing the file out finds a full disk now, where a write to the mapping would crash.
	zeros := make([]byte, min(size, 1<<20))
	for left := size; left > 0 && err == nil; left -= int64(len(zeros)) {
		_, err = file.Write(zeros[:min(left, int64(len(zeros)))])
	}
	if err == nil {
		room, release, err = file.Map()
	}
	if err != nil {
		return nil, nil, errors.Join(err, file.Close())
	}
	return room, release, nil
}
