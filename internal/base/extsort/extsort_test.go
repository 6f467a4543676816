package extsort

import (
	"bytes"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func scratchFile(t *testing.T) *os.File {
	file, err := os.Create(filepath.Join(t.TempDir(), "scratch"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

func sortAll(space *Space, records [][]byte, size, memory int) (sorted [][]byte, err error) {
	sorter := space.NewSorter(size)
	writers := []*Writer{sorter.NewWriter(memory), sorter.NewWriter(memory)}
	for i, record := range records {
		if w := writers[i%2]; w.Add(record) {
			w.Flush()
		}
	}
	writers[0].Flush()
	writers[1].Flush()
	merger := sorter.Merge(memory)
	for record := merger.Next(); record != nil; record = merger.Next() {
		sorted = append(sorted, bytes.Clone(record))
	}
	return sorted, merger.Err()
}

func TestRecordsComeOutAsTheStandardSortHasThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct{ count, size, memory int }{
		{0, 4, 1 << 20}, {1, 1, 1 << 20}, {3000, 3, 1 << 10}, {20000, 13, 1 << 20}, {40000, 27, 400 << 10},
	} {
		records := make([][]byte, c.count)
		for i := range records {
			for range c.size {
				records[i] = append(records[i], []byte{0, 0xff, 0xff, 0xff, 7}[random.IntN(5)]) // many ties
			}
		}
		want := slices.SortedFunc(slices.Values(records), bytes.Compare)
		for _, space := range []*Space{{}, {File: scratchFile(t)}} {
			got, err := sortAll(space, records, c.size, c.memory)
			if err != nil || !slices.EqualFunc(got, want, bytes.Equal) {
				t.Errorf("%+v: %d records, not in order: %v", c, len(got), err)
			}
		}
	}
}

func TestAFailureToSpillIsReported(t *testing.T) {
	file := scratchFile(t)
	file.Close()
	if _, err := sortAll(&Space{File: file}, [][]byte{{1}, {2}}, 1, 1<<10); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("got %v", err)
	}
}
