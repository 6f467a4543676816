package phrase

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/base/adjacent"
	"github.com/wasl-nlp/wasl/internal/base/hashtable"
)

// A stored table is a series of parts, each a hash table of the source phrases that PartOf gives it:
//
//	header   magic, then as 32-bit numbers: version, part, parts, slots, longest source, bytes of groups
//	slots    a hashtable.Table of the groups' offsets, a power of two long
//	groups   source, then all its entries as one field; an entry is a target and ten float32
//
// Numbers are little-endian, and a field is preceded by its length as a varint.
const (
	tableMagic   = "WaslPhr\n"
	slotBytes    = len(hashtable.Stored{})
	entryNumbers = NumScores + 2*int(NumOrientations)
)

// IndexVersion is the version of the stored form.
const IndexVersion = 1

type partHeader struct {
	Magic                                            [len(tableMagic)]byte
	Version, Part, Parts, Slots, Longest, GroupBytes uint32
}

// maxEntries is how many translations of a phrase a Table keeps: the likeliest. Frequent words have
// thousands, nearly all of them alignment errors that no decoder would try.
const maxEntries = 40

// PartOf returns the part of a table that holds a source phrase.
func PartOf(source []byte, parts int) int { return partOfHash(xxhash.Sum64(source), parts) }

// partOfHash uses the upper half of the hash, and leaves the lower to the part's own table.
func partOfHash(hash uint64, parts int) int { return int((hash >> 32) % uint64(parts)) }

// A Builder makes one part of a stored table.
type Builder struct {
	groups, entries []byte
	hashes, offsets []uint32
	longest         int
}

// Add adds rows, which must hold all those of their source phrases, together. It may reorder them.
func (b *Builder) Add(rows []Row) {
	for group := range adjacent.Runs(rows, func(row *Row) string { return row.Source }) {
		b.addGroup(group)
	}
}

func (b *Builder) addGroup(rows []Row) {
	slices.SortStableFunc(rows, func(x, y Row) int {
		return cmp.Or(cmp.Compare(y.Scores[DirectPhrase], x.Scores[DirectPhrase]),
			cmp.Compare(y.Scores[DirectLexical], x.Scores[DirectLexical]))
	})
	b.entries = b.entries[:0]
	for i := range rows[:min(len(rows), maxEntries)] {
		b.entries = appendField(b.entries, rows[i].Target)
		for _, number := range rows[i].numbers() {
			b.entries = binary.LittleEndian.AppendUint32(b.entries, math.Float32bits(*number))
		}
	}
	source := rows[0].Source
	b.longest = max(b.longest, strings.Count(source, " ")+1)
	b.hashes = append(b.hashes, uint32(xxhash.Sum64String(source)))
	b.offsets = append(b.offsets, uint32(len(b.groups)))
	b.groups = appendField(appendField(b.groups, source), b.entries)
}

// Reset empties the builder, and keeps its memory for the next part.
func (b *Builder) Reset() {
	b.groups, b.hashes, b.offsets, b.longest = b.groups[:0], b.hashes[:0], b.offsets[:0], 0
}

// AppendPart appends what was added as the given part of a stored table.
func (b *Builder) AppendPart(dst []byte, part, parts int) []byte {
	slots := b.slots()
	dst, _ = binary.Append(dst, binary.LittleEndian, partHeader{ // fails only for a type of no fixed size
		Magic: [len(tableMagic)]byte([]byte(tableMagic)), Version: IndexVersion, Part: uint32(part),
		Parts: uint32(parts),
		Slots: uint32(len(slots) / slotBytes), Longest: uint32(b.longest), GroupBytes: uint32(len(b.groups)),
	})
	return append(append(dst, slots...), b.groups...)
}

func (b *Builder) slots() []byte {
	slots := make([]byte, slotBytes*powerOfTwoAbove(len(b.hashes)*3/2))
	table := hashtable.View(slots)
	for i, hash := range b.hashes {
		table.Insert(table.StoredHome(uint64(hash)), hashtable.StoredSlot(b.offsets[i]))
	}
	return slots
}

func powerOfTwoAbove(n int) int { return 1 << bits.Len(uint(n)) }

func appendField[T string | []byte](dst []byte, field T) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(field))), field...)
}
