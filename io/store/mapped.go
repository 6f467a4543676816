package store

import (
	"context"
	"fmt"
	"os"

	"github.com/edsrzf/mmap-go"
)

// Map maps a whole file into memory, for reading only. An object in Cloud Storage is first copied to a
// temporary file, which all who map it at the same time share. The bytes must not be used after release.
func Map(ctx context.Context, path string) (data []byte, release func() error, err error) {
	return backendOf(path).mapFile(ctx, path)
}

func releaseNothing() error { return nil }

func (d disk) mapFile(ctx context.Context, path string) ([]byte, func() error, error) {
	info, err := d.stat(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	if info.Size == 0 { // a pipe, or too little to map
		data, err := ReadFile(ctx, path)
		return data, releaseNothing, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return mapOpenFile(path, file)
}

func mapOpenFile(path string, file *os.File) ([]byte, func() error, error) {
	mapped, err := mmap.Map(file, mmap.RDONLY, 0)
	if err != nil {
		return nil, nil, fmt.Errorf("mapping %s: %w", path, err)
	}
	return mapped, mapped.Unmap, nil
}
