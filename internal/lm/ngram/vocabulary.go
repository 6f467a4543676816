package ngram

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/base/prefetch"
)

// A vocabulary maps words to ids and back straight from a model's bytes, so
// that opening a model builds nothing.
type vocabulary struct {
	bounds []byte // where each word starts in text, and where the last one ends
	slots  []byte // a linear-probing hash table of id+1; 0 is an empty slot
	text   []byte
}

const (
	boundBytes   = 8
	slotBytes    = 4
	slotsPerWord = 2
)

func tablesSize(words int64) (bounds, slots int64) {
	return (words + 1) * boundBytes, words * slotsPerWord * slotBytes
}

func vocabularySize(words []string) int64 {
	bounds, slots := tablesSize(int64(len(words)))
	size := bounds + slots
	for _, word := range words {
		size += int64(len(word))
	}
	return size
}

func appendVocabulary(dst []byte, words []string) []byte {
	le := binary.LittleEndian
	slots := make([]uint32, len(words)*slotsPerWord)
	var bound uint64
	dst = le.AppendUint64(dst, bound)
	for id, word := range words {
		bound += uint64(len(word))
		dst = le.AppendUint64(dst, bound)
		slot := xxhash.Sum64String(word) % uint64(len(slots))
		for slots[slot] != 0 {
			slot = (slot + 1) % uint64(len(slots))
		}
		slots[slot] = uint32(id) + 1
	}
	for _, entry := range slots {
		dst = le.AppendUint32(dst, entry)
	}
	for _, word := range words {
		dst = append(dst, word...)
	}
	return dst
}

// parseVocabulary checks all that lookups rely on, so that they need no checks.
func parseVocabulary(data []byte, words int64) (vocabulary, error) {
	bounds, slots := tablesSize(words)
	if bounds+slots > int64(len(data)) {
		return vocabulary{}, fmt.Errorf("the header is too short for %d words", words)
	}
	v := vocabulary{bounds: data[:bounds], slots: data[bounds : bounds+slots], text: data[bounds+slots:]}
	for id := range uint32(words) {
		if v.bound(id) > v.bound(id+1) || v.bound(id+1) > uint64(len(v.text)) {
			return vocabulary{}, fmt.Errorf("word %d lies outside the vocabulary", id)
		}
	}
	var filled, highest int64
	for slot := range uint64(words * slotsPerWord) {
		entry := int64(v.entry(slot))
		filled += min(entry, 1)
		highest = max(highest, entry)
	}
	if filled != words || highest != words {
		return vocabulary{}, errors.New("the vocabulary's hash table is damaged")
	}
	return v, nil
}

func (v *vocabulary) bound(id uint32) uint64 {
	return binary.LittleEndian.Uint64(v.bounds[uint64(id)*boundBytes:])
}

func (v *vocabulary) entry(slot uint64) uint32 {
	return binary.LittleEndian.Uint32(v.slots[slot*slotBytes:])
}

func (v *vocabulary) word(id uint32) []byte { return v.text[v.bound(id):v.bound(id+1)] }

func (v *vocabulary) index(word string) uint32 {
	size := uint64(len(v.slots) / slotBytes)
	for slot := xxhash.Sum64String(word) % size; ; slot = (slot + 1) % size {
		entry := v.entry(slot)
		if entry == 0 {
			return Unknown
		}
		if string(v.word(entry-1)) == word {
			return entry - 1
		}
	}
}

// A finder does what index does for many words at once, a probe of each in turn, so that their reads overlap.
type finder struct {
	ids     []uint32
	probes  []probe
	offsets []uint64
}

type probe struct {
	slot          uint64
	entry, number uint32 // what the slot holds, and which word is looked for
}

// find returns the id of each word. The result is valid until the next.
func (f *finder) find(v *vocabulary, words []string) []uint32 {
	size := uint64(len(v.slots) / slotBytes)
	f.ids, f.probes, f.offsets = resized(f.ids, len(words)), resized(f.probes, len(words)), resized(f.offsets, len(words))
	for i, word := range words {
		f.probes[i] = probe{slot: xxhash.Sum64String(word) % size, number: uint32(i)}
	}
	for probes := f.probes; len(probes) > 0; {
		f.readEntries(v, probes)
		left := 0
		for _, p := range probes {
			f.ids[p.number] = max(p.entry, 1) - 1 // Unknown for an empty slot
			if p.entry != 0 && string(v.word(p.entry-1)) != words[p.number] {
				probes[left] = probe{slot: (p.slot + 1) % size, number: p.number}
				left++
			}
		}
		probes = probes[:left]
	}
	return f.ids
}

// readEntries reads the slots, and prefetches the words that they name.
func (f *finder) readEntries(v *vocabulary, probes []probe) {
	offsets := f.offsets[:len(probes)]
	for i, p := range probes {
		offsets[i] = p.slot * slotBytes
	}
	prefetch.Elements(v.slots, offsets)
	for i := range probes {
		probes[i].entry = v.entry(probes[i].slot)
		offsets[i] = uint64(probes[i].entry) * boundBytes
	}
	prefetch.Elements(v.bounds, offsets)
	for i, p := range probes {
		offsets[i] = v.bound(max(p.entry, 1) - 1)
	}
	prefetch.Elements(v.text, offsets)
}
