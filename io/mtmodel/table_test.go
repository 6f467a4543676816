package mtmodel

import (
	"errors"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/mt/phrase"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
)

const largePhrases = 9

// damagedLargeModel has an index that is too large to check whole, with a wrong byte in its last phrase.
func damagedLargeModel(t *testing.T) *Model {
	var builder phrase.Builder
	for i := range largePhrases {
		target := strings.Repeat("x", largestVerified/(largePhrases-1))
		builder.Add([]Row{{Source: strconv.Itoa(i), Entry: Entry{Target: target}}})
	}
	index := builder.AppendPart(nil, 0, 1)
	m := &Model{Build: &builds.Build{Dir: t.TempDir()}}
	m.Build.Formats = map[string]int{string(IndexChecksums.Kind): phrase.ChecksumsVersion}
	write := func(file builds.File, data []byte) builds.File {
		digest, err := store.WriteFile(t.Context(), m.Build.Path(file), data)
		if err != nil {
			t.Fatal(err)
		}
		return file.With(digest)
	}
	m.Build.Files = []builds.File{write(Index, index), write(IndexChecksums, phrase.Checksums(index))}
	index[len(index)-100]++
	write(Index, index)
	return m
}

func TestALargeIndexIsCheckedAsItIsRead(t *testing.T) {
	m := damagedLargeModel(t)
	table, release, err := m.OpenTable(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if entries := table.Lookup(nil, "0"); len(entries) != 1 || table.Err() != nil {
		t.Errorf("a sound phrase has %d entries: %v", len(entries), table.Err())
	}
	if entries := table.Lookup(nil, strconv.Itoa(largePhrases-1)); len(entries) != 0 {
		t.Error("the damaged phrase has entries")
	}
	if err := release(); !errors.Is(err, fault.Damaged) || !strings.Contains(err.Error(), Index.Path) {
		t.Errorf("release gave %v", err)
	}

	if err := os.Remove(m.Build.Path(IndexChecksums)); err != nil {
		t.Fatal(err)
	}
	if _, _, err := m.OpenTable(t.Context()); !errors.Is(err, fault.Damaged) {
		t.Errorf("without checksums, opening gave %v", err)
	}
}
