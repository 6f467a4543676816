// Package hashtable has the hash tables that serve where a map cannot: in a mapped file, or where a map's allocations
// and pointers cost too much. [Table] is the general one. BenchmarkLookUp compares them with each other and with a map.
package hashtable

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// A Table is a hash table with linear probing. Its user decides what a slot holds, and the zero slot is free.
type Table[Slot comparable] []Slot

// Find returns the place of the first slot from home on that matches or is free, or -1 if there is none.
func (t Table[Slot]) Find(home int, matches func(Slot) bool) int {
	var free Slot
	for range t {
		if slot := t[home]; slot == free || matches(slot) {
			return home
		}
		home = t.Next(home)
	}
	return -1
}

// Next returns the place that a search tries after the given one.
func (t Table[Slot]) Next(place int) int {
	if place+1 == len(t) {
		return 0
	}
	return place + 1
}

// Insert puts a slot in the first free place from home on. The table must have one.
func (t Table[Slot]) Insert(home int, slot Slot) {
	t[t.Find(home, func(Slot) bool { return false })] = slot
}

// Home returns where the search for a key starts. It uses Fibonacci hashing, so a key need not be well mixed.
func (t Table[Slot]) Home(key uint64) int {
	const inverseGoldenRatio = 0x9e3779b97f4a7c15 // as a fraction of 2^64
	home, _ := bits.Mul64(key*inverseGoldenRatio, uint64(len(t)))
	return int(home)
}

// StoredHome is Home for a table in a file, whose format fixes it as the remainder of a well-mixed hash.
func (t Table[Slot]) StoredHome(hash uint64) int { return int(hash % uint64(len(t))) }

// A Stored is a slot of a table in a file: a little-endian number, at any alignment.
type Stored [4]byte

// StoredSlot returns the slot that holds a value.
func StoredSlot(value uint32) (slot Stored) {
	binary.LittleEndian.PutUint32(slot[:], value+1) // since zero is free
	return slot
}

// Value returns what a slot holds, and false if it is free.
func (s Stored) Value() (uint32, bool) {
	number := binary.LittleEndian.Uint32(s[:])
	return number - 1, number != 0
}

// View returns the table that lies in data, without copying it.
func View(data []byte) Table[Stored] {
	return unsafe.Slice((*Stored)(unsafe.Pointer(unsafe.SliceData(data))), len(data)/len(Stored{}))
}
