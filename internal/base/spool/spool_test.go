package spool

import (
	"os"
	"testing"
	"time"
)

func TestAMappedFileKeepsItsChangesAndLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	file, err := Create(dir)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := file.WriteString("before"); err != nil {
		t.Fatal(err)
	}
	data, release, err := file.Map()
	if err != nil {
		t.Fatal(err)
	}
	copy(data, "af")
	time.Sleep(50 * time.Millisecond) // past an eviction
	if string(data) != "affore" {
		t.Errorf("the mapping holds %q", data)
	}
	err = release()
	if left, _ := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("release gives %v and leaves %v", err, left)
	}
}
