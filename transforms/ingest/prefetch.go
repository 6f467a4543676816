package ingest

import (
	"bytes"
	"context"
	"io"

	"github.com/wasl-nlp/wasl/io/store"
)

const (
	// filesAtOnce is how many files one task asks for at a time.
	filesAtOnce = 16
	// largestPrefetched is the size up to which a request costs more than its bytes.
	largestPrefetched = 1 << 20
)

func isPrefetched(file store.Info) bool {
	return !store.IsLocal(file.Path) && file.Size <= largestPrefetched
}

// A prefetcher downloads small files ahead of a task that reads many, one after another.
type prefetcher struct {
	ctx     context.Context
	stop    context.CancelFunc
	waiting []string
	started []chan download
}

type download struct {
	data []byte
	err  error
}

// prefetch takes the files in the order in which they will be opened. Call stop when done.
func prefetch(ctx context.Context, files []store.Info) *prefetcher {
	p := new(prefetcher)
	p.ctx, p.stop = context.WithCancel(ctx)
	for _, file := range files {
		if isPrefetched(file) {
			p.waiting = append(p.waiting, file.Path)
		}
	}
	return p
}

// open opens the next of the files.
func (p *prefetcher) open(file store.Info) (io.ReadCloser, error) {
	if !isPrefetched(file) {
		return store.NewReader(p.ctx, file.Path, 0, -1)
	}
	for len(p.waiting) > 0 && len(p.started) < filesAtOnce {
		path, result := p.waiting[0], make(chan download, 1)
		p.waiting, p.started = p.waiting[1:], append(p.started, result)
		go func() {
			data, err := store.ReadFile(p.ctx, path)
			result <- download{data, err}
		}()
	}
	next := <-p.started[0]
	p.started = p.started[1:]
	return io.NopCloser(bytes.NewReader(next.data)), next.err
}

// eachFile calls read with each of the files in turn.
func eachFile(ctx context.Context, files []store.Info, read func(i int, content io.Reader) error) error {
	ahead := prefetch(ctx, files)
	defer ahead.stop()
	for i, file := range files {
		content, err := ahead.open(file)
		if err != nil {
			return err
		}
		err = read(i, content)
		_ = content.Close() // only read
		if err != nil {
			return err
		}
	}
	return nil
}
