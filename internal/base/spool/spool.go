// Package spool keeps large data in temporary files on the local disk, and maps
// files without letting them fill the process's memory.
package spool

import (
	"errors"
	"fmt"
	"os"

	"github.com/edsrzf/mmap-go"
)

// A File is a temporary file, which Close deletes.
type File struct {
	*os.File
	unlinked bool
}

// Create makes a temporary file in a folder, or in the system's if dir is empty.
func Create(dir string) (*File, error) {
	if dir != "" {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return nil, err
		}
	}
	file, err := os.CreateTemp(dir, ".wasl-*.tmp")
	if err != nil {
		return nil, err
	}
	// Where an open file can be deleted, not even a killed process leaves it behind.
	return &File{File: file, unlinked: os.Remove(file.Name()) == nil}, nil
}

// Close closes and deletes the file.
func (f *File) Close() error {
	err := f.File.Close()
	if f.unlinked {
		return err
	}
	return errors.Join(err, os.Remove(f.Name()))
}

// Map maps the file for reading and writing, as [Map] does. Releasing the bytes closes the file.
func (f *File) Map() (data []byte, release func() error, err error) {
	data, unmap, err := mapFile(f.File, mmap.RDWR)
	if err != nil {
		return nil, nil, err
	}
	return data, func() error { return errors.Join(unmap(), f.Close()) }, nil
}

// Map maps a file that will be read from end to end. Pages that have been read
// go back to the system's cache again and again, so only a few count as the process's.
func Map(path string) (data []byte, release func() error, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return mapFile(file, mmap.RDONLY)
}

func mapFile(file *os.File, access int) (data []byte, release func() error, err error) {
	mapped, err := mmap.Map(file, access, 0)
	if err != nil {
		return nil, nil, fmt.Errorf("mapping %s: %w", file.Name(), err)
	}
	stop := keepEvicting(mapped)
	return mapped, func() error {
		stop()
		return mapped.Unmap()
	}, nil
}
