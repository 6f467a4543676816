package main

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"runtime"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/io/corpus"
)

// A lineWorker appends its answer to a line to dst, without a line end.
type lineWorker = func(dst, line []byte) []byte

// A numberedWorker is also told how many lines came before.
type numberedWorker = func(dst []byte, number int, line []byte) []byte

// A batchWorker appends its answers to some lines, of which first came before. Lines and answers have their ends.
type batchWorker = func(dst []byte, first int, lines []byte) []byte

const batchBytes = 64 << 10

// A batch is some lines, each with its end, and then their answers.
type batch struct {
	lines, answers []byte
	first          int // the number of its first line
	answered       chan struct{}
}

// filterLines writes one answer for each line of the files, or of standard input
// if there are none, in order. Each core gets a worker of its own. When the input
// pauses, all lines read so far are answered.
func filterLines(cmd *cobra.Command, files []string, options corpus.Options, newWorker func() lineWorker) error {
	return filterNumberedLines(cmd, files, options, batchBytes, func() numberedWorker {
		answer := newWorker()
		return func(dst []byte, _ int, line []byte) []byte { return answer(dst, line) }
	})
}

// filterNumberedLines is [filterLines] for workers that need the lines' numbers, or batches of another size.
func filterNumberedLines(
	cmd *cobra.Command, files []string, options corpus.Options, size int, newWorker func() numberedWorker,
) error {
	return filterBatches(cmd, files, options, size, func() batchWorker {
		answer := newWorker()
		return func(dst []byte, number int, lines []byte) []byte {
			for line := range bytes.Lines(lines) {
				dst = append(answer(dst, number, line[:len(line)-1]), '\n')
				number++
			}
			return dst
		}
	})
}

// filterBatches is [filterLines] for workers that answer many lines at once.
func filterBatches(
	cmd *cobra.Command, files []string, options corpus.Options, size int, newWorker func() batchWorker,
) error {
	ctx, cancel := context.WithCancelCause(cmd.Context())
	defer cancel(nil)
	scanners, err := openInputs(ctx, cmd, files, options)
	if err != nil {
		return err
	}
	cores := runtime.GOMAXPROCS(0)
	f := &filter{
		size: size, waiting: make(chan *batch, cores), ordered: make(chan *batch, 2*cores),
		free: make(chan *batch, 2*cores+2), out: cmd.OutOrStdout(), fail: cancel, readersWorker: newWorker(),
	}
	for range cores {
		go f.work(newWorker())
	}
	go f.read(ctx, scanners)
	return f.write(ctx)
}

// stopOnDamage ends a filter before it prints an answer from a damaged model, since its input may never end.
func stopOnDamage(cmd *cobra.Command, damage func() error) {
	cmd.SetOut(checkedWriter{cmd.OutOrStdout(), damage})
}

// A checkedWriter writes only while its check passes.
type checkedWriter struct {
	out   io.Writer
	check func() error
}

func (w checkedWriter) Write(p []byte) (int, error) {
	if err := w.check(); err != nil {
		return 0, err
	}
	return w.out.Write(p)
}

// openInputs finds all files before any is read, so that a misspelt name costs no time.
func openInputs(
	ctx context.Context, cmd *cobra.Command, files []string, options corpus.Options,
) (scanners []*corpus.Scanner, err error) {
	if len(files) == 0 {
		files = []string{corpus.Stdin}
	}
	scanners = make([]*corpus.Scanner, len(files))
	for i, file := range files {
		if file == corpus.Stdin {
			scanners[i], err = corpus.NewScanner(ctx, "standard input", cmd.InOrStdin(), options)
		} else {
			scanners[i], err = corpus.Open(ctx, file, options)
		}
		if err != nil {
			closeAll(scanners[:i])
			return nil, err
		}
	}
	return scanners, nil
}

func closeAll(scanners []*corpus.Scanner) {
	for _, scanner := range scanners {
		scanner.Close()
	}
}

// A filter passes each batch to a worker and, at the same time, to the writer,
// which waits for its answers and then frees it for reuse.
type filter struct {
	waiting, ordered, free chan *batch
	lines                  []byte // gathered for the next batch
	size, sent             int    // the bytes of a full batch; the lines in batches so far
	readErr                error  // set before ordered is closed

	out           io.Writer
	unwritten     atomic.Int64 // batches
	readersWorker batchWorker
	fail          context.CancelCauseFunc
}

func (f *filter) read(ctx context.Context, scanners []*corpus.Scanner) {
	defer closeAll(scanners)
	defer close(f.waiting)
	defer close(f.ordered)
	defer f.send(ctx)
	for _, scanner := range scanners {
		scanner.BeforeWait(func() { f.pause(ctx) })
		for scanner.Scan() {
			f.lines = append(append(f.lines, scanner.Bytes()...), '\n')
			if len(f.lines) >= f.size {
				f.send(ctx)
			}
		}
		f.readErr = scanner.Err()
		if f.readErr != nil {
			return
		}
	}
}

// pause sees to the lines read so far. The reader answers a lone line itself if all others are written: its sender
// is probably waiting for it, and waking other threads takes longer than the work.
func (f *filter) pause(ctx context.Context) {
	if f.unwritten.Load() > 0 || bytes.Count(f.lines, []byte("\n")) != 1 || ctx.Err() != nil {
		f.send(ctx)
		return
	}
	if _, err := f.out.Write(f.readersWorker(nil, f.sent, f.lines)); err != nil {
		f.fail(err)
	}
	f.lines = f.lines[:0]
	f.sent++
}

func (f *filter) send(ctx context.Context) {
	if len(f.lines) == 0 {
		return
	}
	var b *batch
	select {
	case b = <-f.free:
	default:
		b = &batch{answered: make(chan struct{}, 1)}
	}
	b.first, f.sent = f.sent, f.sent+bytes.Count(f.lines, []byte("\n"))
	b.lines, f.lines = f.lines, b.lines[:0]
	f.unwritten.Add(1)
	select {
	case f.ordered <- b:
		f.waiting <- b
	case <-ctx.Done():
	}
}

func (f *filter) work(answer batchWorker) {
	for b := range f.waiting {
		b.answers = answer(b.answers[:0], b.first, b.lines)
		b.answered <- struct{}{}
	}
}

// write does not wait for the reader when it gives up: that may be blocked on a terminal.
func (f *filter) write(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case b, more := <-f.ordered:
			if !more {
				return cmp.Or(context.Cause(ctx), f.readErr)
			}
			<-b.answered
			if _, err := f.out.Write(b.answers); err != nil {
				return err
			}
			f.unwritten.Add(-1)
			f.free <- b
		}
	}
}
