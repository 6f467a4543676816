package store

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"
)

// A request takes as long as some megabytes do, so a file is fetched in windows, which grow for as long as
// its reader moves forward.
const (
	// tailBytes come with the request that opens a file: all of a small one, or the index of a zip or Parquet file.
	tailBytes = 64 << 10
	// A window is twice what has been read in a row, within these limits.
	firstWindow, largestWindow = 256 << 10, 4 << 20
	// unbudgetedWindow is what a reader gets when readAheadBudget is spent.
	unbudgetedWindow = 32 << 10
	// After prefetchAfter bytes in a row, the next window is fetched while the present one is read.
	prefetchAfter = 1 << 20
	// largestSkip is how far a read may lie past the one before and still be in a row with it.
	largestSkip = 64 << 10
	// windowsPerFile leaves room for the readers of several columns or sections.
	windowsPerFile = 16
)

// readAheadBudget bounds the bytes in the windows of all open files.
var (
	readAheadBytes  = int64(runtime.GOMAXPROCS(0)) * 3 * largestWindow
	readAheadBudget = semaphore.NewWeighted(readAheadBytes)
)

// A window is a range of a file that is in memory or on its way.
type window struct {
	offset, end int64
	// run is how many bytes in a row end here.
	run      int64
	budgeted int64

	ready chan struct{} // closed once data and err are set
	data  []byte
	err   error
}

// cloudFile reads an object at any offset, with read-ahead.
type cloudFile struct {
	content
	ctx        context.Context
	cancel     context.CancelFunc
	tail       []byte
	tailOffset int64

	mu      sync.Mutex
	windows []*window // the least recently used first
	closed  bool
}

func (cloud) open(ctx context.Context, path string) (File, error) {
	d, err := startDownload(ctx, path, -tailBytes, -1)
	if err != nil {
		return nil, err
	}
	f := &cloudFile{content: d.content, tailOffset: d.offset}
	if f.tail, err = d.readAll(); err != nil {
		return nil, err
	}
	f.ctx, f.cancel = context.WithCancel(ctx)
	return f, nil
}

func (f *cloudFile) Size() int64 { return f.digest.Size }

func (f *cloudFile) Close() error {
	f.cancel()
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
	for len(f.windows) > 0 {
		f.drop(f.windows[0])
	}
	return nil
}

func (f *cloudFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, explain("read", f.path, errors.New("negative offset"))
	}
	done := 0
	for done < len(p) {
		n, err := f.readSome(p[done:], offset+int64(done))
		if err != nil {
			return done, err
		}
		done += n
	}
	return done, nil
}

func (f *cloudFile) readSome(p []byte, offset int64) (int, error) {
	switch {
	case offset >= f.Size():
		return 0, io.EOF
	case offset >= f.tailOffset:
		return copy(p, f.tail[offset-f.tailOffset:]), nil
	}
	p = p[:min(int64(len(p)), f.tailOffset-offset)]
	w, err := f.windowFor(offset, int64(len(p)))
	if err != nil {
		return 0, err
	}
	if w == nil {
		return len(p), f.fill(f.ctx, p, offset)
	}
	<-w.ready
	if w.err != nil {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.drop(w) // so that the next read tries again
		return 0, w.err
	}
	return copy(p, w.data[offset-w.offset:]), nil
}

// windowFor returns the window that holds the start of a read, or nil if the read is so large that it is
// best made as it is.
func (f *cloudFile) windowFor(offset, length int64) (*window, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed {
		return nil, explain("read", f.path, fs.ErrClosed)
	}
	w := f.holding(offset)
	if w == nil {
		run := f.takeRunBefore(offset)
		if w = f.fetch(offset, run, length); w == nil {
			end := offset + length
			f.add(&window{offset: end, end: end, run: run + length}) // empty, to remember the run
			return nil, nil
		}
	}
	f.markUsed(w)
	if w.run >= prefetchAfter && f.holding(w.end) == nil {
		f.takeRunBefore(w.offset) // the reader has left that window behind
		f.fetch(w.end, w.run, 0)
	}
	return w, nil
}

func (f *cloudFile) holding(offset int64) *window {
	for _, w := range f.windows {
		if w.offset <= offset && offset < w.end {
			return w
		}
	}
	return nil
}

// takeRunBefore drops the window that a read at offset continues, and returns the length of its run.
func (f *cloudFile) takeRunBefore(offset int64) int64 {
	for _, w := range f.windows {
		if w.end <= offset && offset-w.end <= largestSkip {
			f.drop(w)
			return w.run
		}
	}
	return 0
}

// fetch starts to fill the window that follows a run, unless it would hold no more than the bytes needed.
func (f *cloudFile) fetch(offset, run, needed int64) *window {
	size := min(max(2*run, firstWindow), largestWindow, f.tailOffset-offset)
	if size <= needed {
		return nil
	}
	budgeted := size
	if !readAheadBudget.TryAcquire(size) {
		size, budgeted = min(size, unbudgetedWindow), 0
		if size <= needed {
			return nil
		}
	}
	w := &window{offset: offset, end: offset + size, run: run + size, budgeted: budgeted, ready: make(chan struct{})}
	f.add(w)
	go func() {
		defer close(w.ready)
		w.data = make([]byte, size)
		w.err = f.fill(f.ctx, w.data, offset)
	}()
	return w
}

func (f *cloudFile) add(w *window) {
	if len(f.windows) == windowsPerFile {
		f.drop(f.windows[0])
	}
	f.windows = append(f.windows, w)
}

func (f *cloudFile) markUsed(w *window) {
	i := slices.Index(f.windows, w)
	f.windows = append(slices.Delete(f.windows, i, i+1), w)
}

func (f *cloudFile) drop(w *window) {
	if i := slices.Index(f.windows, w); i >= 0 {
		f.windows = slices.Delete(f.windows, i, i+1)
		readAheadBudget.Release(w.budgeted)
	}
}
