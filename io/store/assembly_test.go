package store_test

import (
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/wasl-nlp/wasl/io/store"
)

func TestAssemblyJoinsPartsWrittenInAnyOrder(t *testing.T) {
	texts, offsets := []string{"first ", "", "second ", "third"}, []int64{0, 6, 6, 13}
	for _, sized := range []bool{false, true} {
		dir := t.TempDir()
		file := store.Assembly{Path: filepath.Join(dir, "whole"), Scratch: t.TempDir(), Sized: sized}
		parts := make([]store.Part, len(texts))
		for _, i := range []int{3, 0, 2, 1, 3} {
			var err error
			if parts[i], err = file.WritePart(t.Context(), strconv.Itoa(i), offsets[i], func(w io.Writer) error {
				_, err := io.WriteString(w, texts[i])
				return err
			}); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := os.Stat(file.Path); err == nil {
			t.Errorf("sized %v: the file shows before it is finished", sized)
		}
		const want = "first second third"
		for range 2 { // as after a crash
			digest, err := file.Finish(t.Context(), parts)
			got, _ := os.ReadFile(file.Path)
			if err != nil || string(got) != want ||
				digest != (store.Digest{Size: 18, CRC32C: crc32.Checksum(got, crc32.MakeTable(crc32.Castagnoli))}) {
				t.Errorf("sized %v: got %q, %v, %v", sized, got, digest, err)
			}
		}
	}
}
