package phrase

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/hashtable"
)

// A Table finds the translations of source phrases. It is safe for concurrent use.
type Table struct {
	parts   []part
	longest int
	name    string
	damaged atomic.Bool
}

type part struct {
	slots  hashtable.Table[hashtable.Stored]
	groups []byte
	stored checked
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

// LoadTable returns the table stored in data, which it neither copies nor reads beyond the headers. Given the
// table's [Checksums], look-ups check what they read. The name is for errors.
func LoadTable(name string, data, checksums []byte) (*Table, error) {
	t := &Table{name: name}
	for {
		var header partHeader
		size, err := binary.Decode(data, binary.LittleEndian, &header)
		if err != nil || string(header.Magic[:]) != tableMagic {
			return nil, t.damage("is cut short, or is no phrase index")
		}
		if header.Version > IndexVersion {
			return nil, fmt.Errorf("%s is of version %d, but this program reads up to version %d: upgrade Wasl",
				name, header.Version, IndexVersion)
		}
		groupsAt := size + slotBytes*int(header.Slots)
		end := groupsAt + int(header.GroupBytes)
		if int(header.Part) != len(t.parts) || header.Slots == 0 || end > len(data) {
			return nil, t.damage("is damaged or cut short")
		}
		p := part{hashtable.View(data[size:groupsAt]), data[groupsAt:end], checked{data: data[:end]}}
		if checksums != nil {
			if len(checksums) < checksumsSize(end) {
				return nil, t.damage("has too few checksums")
			}
			p.stored.sums, checksums = checksums[:checksumsSize(end)], checksums[checksumsSize(end):]
		}
		if !p.stored.intact(0, size) {
			return nil, t.damage(mismatch)
		}
		t.parts, t.longest, data = append(t.parts, p), max(t.longest, int(header.Longest)), data[end:]
		if len(t.parts) == int(header.Parts) {
			return t, nil
		}
	}
}

const mismatch = "does not match its checksum"

func (t *Table) damage(problem string) error {
	return fault.Damaged.Errorf("%s %s: delete it and train again", t.name, problem)
}

// Err reports whether a look-up has met damage. Check it before trusting translations.
func (t *Table) Err() error {
	if t.damaged.Load() {
		return t.damage(mismatch)
	}
	return nil
}

// Longest returns the number of words in the longest source phrase.
func (t *Table) Longest() int { return t.longest }

// Lookup appends the translations of a source phrase, whose tokens are joined by single spaces.
// It finds none in a damaged stretch of the table, which [Table.Err] then reports.
func (t *Table) Lookup(dst []Entry, source string) []Entry {
	hash := xxhash.Sum64String(source)
	entries, intact := t.parts[partOfHash(hash, len(t.parts))].find(uint32(hash), source)
	if !intact {
		t.damaged.Store(true)
		return dst
	}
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

// find also reports whether all that it read is intact.
func (p *part) find(hash uint32, source string) (entries []byte, intact bool) {
	groupsAt := len(p.stored.data) - len(p.groups)
	home, intact := p.slots.StoredHome(uint64(hash)), true
	last := p.slots.Find(home, func(slot hashtable.Stored) bool {
		offset, _ := slot.Value()
		found, rest := cutField(p.groups[min(int(offset), len(p.groups)):])
		matches := string(found) == source
		if matches {
			entries, rest = cutField(rest)
		}
		intact = intact && p.stored.intact(groupsAt+int(offset), len(p.stored.data)-len(rest))
		return matches
	})
	if last < home { // the search went round the end
		home, last = 0, len(p.slots)-1
	}
	slotsAt := groupsAt - slotBytes*len(p.slots)
	return entries, intact && p.stored.intact(slotsAt+slotBytes*home, slotsAt+slotBytes*(last+1))
}

// cutField returns nothing for a field that does not fit, so damage cannot lead outside the table.
func cutField(data []byte) (field, rest []byte) {
	length, size := binary.Uvarint(data)
	if size <= 0 || length > uint64(len(data)-size) {
		return nil, nil
	}
	return data[size:][:length], data[size:][length:]
}
