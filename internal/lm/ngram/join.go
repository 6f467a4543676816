package ngram

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"runtime"

	"github.com/wasl-nlp/wasl/internal/base/extsort"
)

// A join makes the records of one order from three sorted streams: the n-grams
// that were given, the contexts of the next order, and the next order itself,
// whose keys begin with those of their suffixes.
type join struct {
	*Assembled
	assembler       *Assembler
	keyBytes        int
	shape           array
	given, contexts *extsort.Merger
	longer          *extsort.Reader

	gram, context, child []byte // the head of each stream; nil at its end
	children             int64  // read so far
}

// run writes each n-gram's key and record to a tape, and the key of its context to a sorter.
func (j *join) run(ctx context.Context, out *extsort.Tape, contexts *extsort.Sorter) (count int64, err error) {
	wordBytes := j.assembler.wordBytes
	shorter := newRunPool(contexts, j.assembler.runBytes())
	defer shorter.close()
	j.gram, j.context, j.child = j.given.Next(), j.contexts.Next(), j.longer.Next()
	for record := []byte(nil); j.gram != nil || j.context != nil || j.child != nil; count++ {
		if record, err = j.next(record[:0]); err != nil {
			return 0, err
		}
		out.Append(record)
		if j.keyBytes > wordBytes {
			shorter.add(record[wordBytes:j.keyBytes])
		}
		if count%pieceRecords == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	return count, cmp.Or(j.given.Err(), j.contexts.Err(), j.longer.Err(), out.Close())
}

// next appends the least key and its record, and moves all streams past that key.
func (j *join) next(dst []byte) ([]byte, error) {
	key := append(dst, j.least(j.least(j.gram, j.context), j.child)[:j.keyBytes]...)
	logProb, backoff, err := j.weightsOf(key)
	isContext, firstChild := j.has(j.context, key), j.children
	for j.has(j.context, key) {
		j.context = j.contexts.Next()
	}
	for j.has(j.child, key) {
		j.child = j.longer.Next()
		j.children++
	}
	var oldest uint32
	for _, b := range key[len(key)-j.assembler.wordBytes:] {
		oldest = oldest<<8 | uint32(b)
	}
	return j.shape.appendRecord(key, oldest, logProb, storedBackoff(backoff, isContext), firstChild), err
}

func (j *join) least(a, b []byte) []byte {
	if a == nil || b != nil && bytes.Compare(b[:j.keyBytes], a[:j.keyBytes]) < 0 {
		return b
	}
	return a
}

func (j *join) has(head, key []byte) bool { return head != nil && bytes.Equal(head[:j.keyBytes], key) }

// weightsOf takes the given n-grams of a key.
func (j *join) weightsOf(key []byte) (logProb, backoff float32, err error) {
	if !j.has(j.gram, key) {
		j.Gaps++
		return gap, 0, nil
	}
	be := binary.BigEndian
	line, weights := be.Uint32(j.gram[len(key):]), be.Uint64(j.gram[len(key)+lineBytes:])
	for j.gram = j.given.Next(); j.has(j.gram, key); j.gram = j.given.Next() {
		if be.Uint64(j.gram[len(key)+lineBytes:]) != weights {
			return 0, 0, &ConflictError{Line: int64(be.Uint32(j.gram[len(key):])), Earlier: int64(line)}
		}
		j.Repeats++
	}
	return math.Float32frombits(uint32(weights >> 32)), math.Float32frombits(uint32(weights)), nil
}

// A runPool lets one goroutine add records while others sort the runs that it has filled.
type runPool struct {
	current *extsort.Writer
	free    chan *extsort.Writer
}

func newRunPool(sorter *extsort.Sorter, runBytes int) *runPool {
	p := &runPool{free: make(chan *extsort.Writer, runtime.GOMAXPROCS(0))}
	for range cap(p.free) {
		p.free <- sorter.NewWriter(runBytes)
	}
	p.current = <-p.free
	return p
}

func (p *runPool) add(record []byte) {
	if p.current.Add(record) {
		go p.flush(p.current)
		p.current = <-p.free
	}
}

func (p *runPool) flush(w *extsort.Writer) {
	w.Flush()
	p.free <- w
}

func (p *runPool) close() {
	p.flush(p.current)
	for range cap(p.free) {
		<-p.free
	}
}
