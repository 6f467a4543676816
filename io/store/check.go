package store

import (
	"context"
	"fmt"
	"os"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// Same reports whether two paths name one file.
func Same(a, b string) bool {
	if !IsLocal(a) || !IsLocal(b) {
		return a == b
	}
	first, err := os.Stat(a)
	second, otherErr := os.Stat(b)
	if err != nil || otherErr != nil {
		return Join(a) == Join(b)
	}
	return os.SameFile(first, second)
}

// largestObject is Cloud Storage's limit.
const largestObject = 5 << 40

// CheckSize refuses a file that is too large for its store. Given an estimate, it can do so before the work.
func CheckSize(path string, size int64) error {
	if IsLocal(path) || size <= largestObject {
		return nil
	}
	return fault.Invalid.Errorf("%s would hold %s, but an object in Cloud Storage holds at most %s: "+
		"prune the model, compress the output, choose a format that comes in parts (ngrams), or write to a shared disk",
		path, humanize.IBytes(uint64(size)), humanize.IBytes(largestObject))
}

// CheckWritable returns the error that writing a file at path would give, without writing one.
func CheckWritable(ctx context.Context, path string) error {
	if info, err := os.Stat(path); IsLocal(path) && err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	w, err := Create(ctx, path)
	if err == nil {
		w.Discard()
	}
	return err
}
