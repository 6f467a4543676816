package store

import (
	"context"
	"fmt"
	"os"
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
