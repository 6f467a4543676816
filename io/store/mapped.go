package store

import (
	"context"
	"fmt"
	"os"

	"github.com/edsrzf/mmap-go"
)

// Map returns a whole file for reading only: mapped into memory if it is local, and read otherwise.
// The bytes must not be used after release.
func Map(ctx context.Context, path string) (data []byte, release func() error, err error) {
	info, err := Stat(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	if !IsLocal(path) || info.Size == 0 {
		data, err = ReadFile(ctx, path)
		return data, func() error { return nil }, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	mapped, err := mmap.Map(file, mmap.RDONLY, 0)
	if err != nil {
		return nil, nil, fmt.Errorf("mapping %s: %w", path, err)
	}
	return mapped, mapped.Unmap, nil
}
