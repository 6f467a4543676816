package hashtable

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestTableAgreesWithAMap(t *testing.T) {
	keys := rapid.Uint64Range(1, 40)
	rapid.Check(t, func(t *rapid.T) {
		held := rapid.MapOf(keys, rapid.Just(true)).Draw(t, "keys")
		table := make(Table[uint64], len(held)+rapid.IntRange(1, 3).Draw(t, "free slots"))
		for key := range held {
			table.Insert(table.Home(key), key)
		}
		key := keys.Draw(t, "key")
		found := table[table.Find(table.Home(key), func(slot uint64) bool { return slot == key })]
		if (found == key) != held[key] || (found != key && found != 0) {
			t.Fatalf("found %d for %d in %v", found, key, table)
		}
	})
}

// A damaged file may have no free slot.
func TestFindEndsInAFullTable(t *testing.T) {
	if got := (Table[int]{1, 2, 3}).Find(1, func(int) bool { return false }); got != -1 {
		t.Errorf("got %d, want -1", got)
	}
}

func TestViewWritesTheStoredLayout(t *testing.T) {
	data := make([]byte, 13)
	table := View(data[1:])
	table.Insert(table.StoredHome(5), StoredSlot(0))
	table.Insert(table.StoredHome(8), StoredSlot(0x0201))
	if want := []byte{0, 2, 2, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0}; !slices.Equal(data, want) {
		t.Errorf("got %v, want %v", data, want)
	}
	value, filled := table[0].Value()
	if _, otherFilled := table[1].Value(); value != 0x0201 || !filled || otherFilled {
		t.Errorf("got %#x, %t and %t", value, filled, otherFilled)
	}
}

// BenchmarkLookUp shows why Ordered is kept beside Table. Both are seven eighths full, as in the analyser's model, and
// most of the analyser's look-ups are of candidate bases that do not exist.
func BenchmarkLookUp(b *testing.B) {
	type record struct {
		key Fingerprint
		_   [12]byte
	}
	const size = 500_000
	random, values := rand.New(rand.NewPCG(1, 1)), map[Fingerprint][12]byte{}
	present, absent := make([]Fingerprint, size), make([]Fingerprint, size)
	table := make(Table[record], size*8/7)
	for i := range size {
		present[i], absent[i] = FingerprintOf(random.Uint64()), FingerprintOf(random.Uint64())
		values[present[i]] = [12]byte{}
		table.Insert(table.Home(uint64(present[i])), record{key: present[i]})
	}
	ordered := NewOrdered(values, 12, func([]byte, [12]byte) {})

	run := func(name string, has func(Fingerprint) bool) {
		for kind, keys := range map[string][]Fingerprint{"present": present, "absent": absent} {
			b.Run(name+"/"+kind, func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					has(keys[i%size])
				}
			})
		}
	}
	run("Ordered", func(key Fingerprint) bool { return ordered.Find(key) != nil })
	run("Table", func(key Fingerprint) bool {
		return table[table.Find(table.Home(uint64(key)), func(r record) bool { return r.key == key })].key == key
	})
	run("map", func(key Fingerprint) bool {
		_, ok := values[key]
		return ok
	})
}
