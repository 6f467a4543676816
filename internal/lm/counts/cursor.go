package counts

import (
	"encoding/binary"
	"errors"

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

// A Record is an n-gram with its count.
type Record struct {
	Key   Key
	Count uint64
}

// cursor is a place in a run. It decodes a batch of records ahead, so that the
// cache misses of translating their ids overlap.
type cursor struct {
	Source
	layout  layout
	last    Key // as decoded, in the run's ids
	records []Record
	room    [cursorBatch]Record
}

const cursorBatch = 32

var errDamaged = errors.New("a run of counts is damaged")

// advance moves to the next record and returns it, or nil if there is none.
func (c *cursor) advance() *Record {
	if len(c.records) > 1 {
		c.records = c.records[1:]
	} else if !c.decode() {
		return nil
	}
	return &c.records[0]
}

func (c *cursor) decode() bool {
	order, mask := c.layout.order, c.layout.idMask()
	var largest uint32
	n := 0
	for ; n < cursorBatch && c.Records.More(); n++ {
		data := c.Records.Window()
		shape := &c.layout.shapes[data[0]>>countBits]
		for column, offset := range shape.offsets[:order] {
			id, before := binary.LittleEndian.Uint32(data[offset:])&mask, c.last[column]
			if offset == 0 {
				id = before
			}
			c.last[column], c.room[n].Key[column], largest = id, id, max(largest, id)
		}
		c.Records.Skip(int(shape.size))
		c.room[n].Count = uint64(data[0] & largeCount)
		if c.room[n].Count == largeCount {
			c.room[n].Count = c.Records.Uvarint()
		}
	}
	if int(largest) >= c.Words {
		c.Records.Fail(errDamaged)
		return false
	}
	c.records = c.room[:n]
	if c.IDs != nil {
		c.translate()
	}
	return n > 0
}

func (c *cursor) translate() {
	for i := range c.records {
		key := c.records[i].Key[:c.layout.order]
		for column, id := range key {
			key[column] = c.IDs[id]
		}
	}
}
