package phrase

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
)

// A Table finds the translations of source phrases. It is safe for concurrent use.
type Table struct {
	parts   []part
	longest int
}

type part struct {
	slots  hashtable.Table[hashtable.Stored]
	groups []byte
}

// NewTable returns a table of rows in any order.
func NewTable(rows []Row) *Table {
	var builder Builder
	builder.Add(slices.SortedStableFunc(slices.Values(rows), func(a, b Row) int {
		return strings.Compare(a.Source, b.Source)
	}))
	return Join([]Builder{builder})
}

// Join returns the table whose parts the builders hold, and uses them up.
func Join(builders []Builder) *Table {
	t := &Table{}
	for i := range builders {
		t.parts = append(t.parts, part{slots: hashtable.View(builders[i].slots()), groups: builders[i].groups})
		t.longest = max(t.longest, builders[i].longest)
	}
	return t
}

// LoadTable returns the table stored in data, which it neither copies nor reads beyond the headers.
func LoadTable(data []byte) (*Table, error) {
	t := &Table{}
	for rest := data; ; {
		var header partHeader
		at := len(data) - len(rest)
		size, err := binary.Decode(rest, binary.LittleEndian, &header)
		if err != nil || string(header.Magic[:]) != tableMagic {
			return nil, fmt.Errorf("byte %d: not the start of a part of a phrase index", at)
		}
		if header.Version > IndexVersion {
			return nil, fmt.Errorf("phrase index of version %d, but this program reads up to version %d: upgrade Wasl",
				header.Version, IndexVersion)
		}
		rest = rest[size:]
		slots, groups := int64(slotBytes)*int64(header.Slots), int64(header.GroupBytes)
		if int(header.Part) != len(t.parts) || slots == 0 || slots+groups > int64(len(rest)) {
			return nil, fmt.Errorf("byte %d: part %d of the phrase index is damaged or cut short", at, len(t.parts))
		}
		t.parts = append(t.parts, part{slots: hashtable.View(rest[:slots]), groups: rest[slots : slots+groups]})
		t.longest = max(t.longest, int(header.Longest))
		rest = rest[slots+groups:]
		if len(t.parts) == int(header.Parts) {
			return t, nil
		}
	}
}

// Longest returns the number of words in the longest source phrase.
func (t *Table) Longest() int { return t.longest }

// Lookup appends the translations of a source phrase, whose tokens are joined by single spaces.
func (t *Table) Lookup(dst []Entry, source string) []Entry {
	hash := xxhash.Sum64String(source)
	entries := t.parts[partOfHash(hash, len(t.parts))].find(uint32(hash), source)
	for len(entries) > 0 {
		target, rest := cutField(entries)
		if len(rest) < 4*entryNumbers {
			break
		}
		dst = append(dst, Entry{Target: string(target)})
		for i, number := range dst[len(dst)-1].numbers() {
			*number = math.Float32frombits(binary.LittleEndian.Uint32(rest[4*i:]))
		}
		entries = rest[4*entryNumbers:]
	}
	return dst
}

func (p part) find(hash uint32, source string) (entries []byte) {
	p.slots.Find(p.slots.StoredHome(uint64(hash)), func(slot hashtable.Stored) bool {
		offset, _ := slot.Value()
		found, rest := cutField(p.groups[min(int(offset), len(p.groups)):])
		if string(found) != source {
			return false
		}
		entries, _ = cutField(rest)
		return true
	})
	return entries
}

// cutField returns nothing for a field that does not fit, so damage cannot lead outside the table.
func cutField(data []byte) (field, rest []byte) {
	length, size := binary.Uvarint(data)
	if size <= 0 || length > uint64(len(data)-size) {
		return nil, nil
	}
	return data[size:][:length], data[size:][length:]
}
