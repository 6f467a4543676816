package hashtable

import (
	"testing"

	"pgregory.net/rapid"
)

func TestOrderedAgreesWithAMap(t *testing.T) {
	fingerprints := rapid.Map(rapid.Uint64(), FingerprintOf)
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.MapOf(fingerprints, rapid.Byte()).Draw(t, "values")
		table := NewOrdered(values, 1, func(dst []byte, value byte) { dst[0] = value })
		if table.Validate(1) != nil || table.Validate(2) == nil {
			t.Fatal("Validate must accept the table's value size and no other")
		}
		listed := 0
		for f, value := range table.All() {
			listed++
			if value[0] != values[f] || table.Find(f)[0] != values[f] {
				t.Fatalf("wrong value for %x", f)
			}
		}
		other := fingerprints.Draw(t, "other")
		if _, in := values[other]; listed != len(values) || (table.Find(other) != nil) != in {
			t.Fatalf("%d of %d values listed; Find(%x) = %v", listed, len(values), other, table.Find(other))
		}
	})
}
