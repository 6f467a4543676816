package ngramtable

import (
	"io"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/io/store"
)

func TestFilesOfTwoTablesAreRefused(t *testing.T) {
	dir := t.TempDir()
	for i, files := range []int{3, 2, 3} {
		if _, err := store.Write(t.Context(), Path(dir, i), func(file io.Writer) error {
			w, err := NewWriter(file, Meta{Order: 2, Files: files})
			if err != nil {
				return err
			}
			return w.Close()
		}); err != nil {
			t.Fatal(err)
		}
	}
	_, err := Read(t.Context(), dir, func([]Row) error { return nil })
	if err == nil || !strings.Contains(err.Error(), "another table") {
		t.Errorf("got %v", err)
	}
}
