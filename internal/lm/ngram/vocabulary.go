package ngram

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/cespare/xxhash/v2"

	"github.com/wasl-nlp/wasl/internal/base/hashtable"
	"github.com/wasl-nlp/wasl/internal/base/prefetch"
)

// A vocabulary maps words to ids and back straight from a model's bytes, so
// that opening a model builds nothing.
type vocabulary struct {
	bounds []byte // where each word starts in text, and where the last one ends
	ids    hashtable.Table[hashtable.Stored]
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
	slots := make([]byte, len(words)*slotsPerWord*slotBytes)
	ids := hashtable.View(slots)
	var bound uint64
	dst = le.AppendUint64(dst, bound)
	for id, word := range words {
		bound += uint64(len(word))
		dst = le.AppendUint64(dst, bound)
		ids.Insert(ids.StoredHome(xxhash.Sum64String(word)), hashtable.StoredSlot(uint32(id)))
	}
	dst = append(dst, slots...)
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
	v := vocabulary{bounds: data[:bounds], ids: hashtable.View(data[bounds : bounds+slots]), text: data[bounds+slots:]}
	for id := range uint32(words) {
		if v.bound(id) > v.bound(id+1) || v.bound(id+1) > uint64(len(v.text)) {
			return vocabulary{}, fmt.Errorf("word %d lies outside the vocabulary", id)
		}
	}
	var filled, highest int64
	for _, slot := range v.ids {
		if id, ok := slot.Value(); ok {
			filled++
			highest = max(highest, int64(id))
		}
	}
	if filled != words || highest != words-1 {
		return vocabulary{}, errors.New("the vocabulary's hash table is damaged")
	}
	return v, nil
}

func (v *vocabulary) bound(id uint32) uint64 {
	return binary.LittleEndian.Uint64(v.bounds[uint64(id)*boundBytes:])
}

func (v *vocabulary) word(id uint32) []byte { return v.text[v.bound(id):v.bound(id+1)] }

func (v *vocabulary) home(word string) int { return v.ids.StoredHome(xxhash.Sum64String(word)) }

func (v *vocabulary) index(word string) uint32 {
	place := v.ids.Find(v.home(word), func(slot hashtable.Stored) bool { return string(v.word(idIn(slot))) == word })
	return idIn(v.ids[place])
}

// idIn returns Unknown for a free slot.
func idIn(slot hashtable.Stored) uint32 {
	if id, ok := slot.Value(); ok {
		return id
	}
	return Unknown
}

// A finder does what index does for many words at once, a probe of each in turn, so that their reads overlap.
type finder struct {
	ids     []uint32
	probes  []probe
	offsets []uint64
}

type probe struct {
	place  int
	slot   hashtable.Stored // what is in that place
	number uint32           // of the word that is looked for
}

// find returns the id of each word. The result is valid until the next.
func (f *finder) find(v *vocabulary, words []string) []uint32 {
	n := len(words)
	f.ids, f.probes, f.offsets = resized(f.ids, n), resized(f.probes, n), resized(f.offsets, n)
	for i, word := range words {
		f.probes[i] = probe{place: v.home(word), number: uint32(i)}
	}
	for probes := f.probes; len(probes) > 0; {
		f.readSlots(v, probes)
		left := 0
		for _, p := range probes {
			f.ids[p.number] = idIn(p.slot)
			if id, ok := p.slot.Value(); ok && string(v.word(id)) != words[p.number] {
				probes[left] = probe{place: v.ids.Next(p.place), number: p.number}
				left++
			}
		}
		probes = probes[:left]
	}
	return f.ids
}

// readSlots reads the slots, and prefetches the words that they name.
func (f *finder) readSlots(v *vocabulary, probes []probe) {
	for i := range probes {
		probes[i].slot = v.ids[probes[i].place]
	}
	offsets := f.offsets[:len(probes)]
	for i, p := range probes {
		offsets[i] = uint64(idIn(p.slot)) * boundBytes
	}
	prefetch.Elements(v.bounds, offsets)
	for i, p := range probes {
		offsets[i] = v.bound(idIn(p.slot))
	}
	prefetch.Elements(v.text, offsets)
}
