package counts

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
)

// Source is a run to read, or a stretch of one.
type Source struct {
	Records *recordio.Reader
	// Words is the size of the run's vocabulary.
	Words int
	// IDs, unless nil, translates the run's ids into the reader's, and keeps their order.
	IDs []uint32
}

// cursor is a place in a run. It decodes a batch of records ahead, so that the
// cache misses of translating their ids overlap.
type cursor struct {
	Source
	key     Key
	count   uint64
	idBytes int

	heads     []head
	ids       []uint32 // the columns of heads that are not shared
	headSpace [cursorBatch]head
	idSpace   [cursorBatch * MaxOrder]uint32
}

const cursorBatch = 32

type head struct {
	shared int
	count  uint64
}

var errDamaged = errors.New("a run of counts is damaged")

// advance moves to the next record, and reports whether there was one.
func (c *cursor) advance(order int) bool {
	if len(c.heads) == 0 && !c.decode(order) {
		return false
	}
	next, ids := c.heads[0], c.ids
	for column := next.shared; column < order; column++ {
		c.key[column], ids = ids[0], ids[1:]
	}
	c.count, c.heads, c.ids = next.count, c.heads[1:], ids
	return true
}

func (c *cursor) decode(order int) bool {
	heads, ids, mask := c.headSpace[:0], c.idSpace[:0], uint32(1<<(8*c.idBytes)-1)
	for len(heads) < cursorBatch && c.Records.More() {
		record, size := c.Records.Window(), 1
		h := head{int(record[0] >> countBits), uint64(record[0] & largeCount)}
		for range order - h.shared {
			ids = append(ids, binary.LittleEndian.Uint32(record[size:])&mask)
			size += c.idBytes
		}
		c.Records.Skip(size)
		if h.count == largeCount {
			h.count = c.Records.Uvarint()
		}
		heads = append(heads, h)
	}
	if len(ids) > 0 && int(slices.Max(ids)) >= c.Words {
		c.Records.Fail(errDamaged)
		return false
	}
	if c.IDs != nil {
		for i, id := range ids {
			ids[i] = c.IDs[id]
		}
	}
	c.heads, c.ids = heads, ids
	return len(heads) > 0
}
