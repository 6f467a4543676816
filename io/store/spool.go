package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
)

// tempFile is a file on this machine's disk. Where the system allows, it loses its name at once, so that not
// even a killed process leaves it behind.
type tempFile struct {
	*os.File
	named bool
}

func newTempFile() (*tempFile, error) {
	file, err := os.CreateTemp("", "wasl-spool-")
	if err != nil {
		return nil, err
	}
	return &tempFile{File: file, named: os.Remove(file.Name()) != nil}, nil
}

func (f *tempFile) Close() error {
	err := f.File.Close()
	if f.named {
		return errors.Join(err, os.Remove(f.Name()))
	}
	return err
}

func (f *tempFile) WriteAt(p []byte, offset int64) (int, error) {
	n, err := f.File.WriteAt(p, offset)
	if err != nil {
		return n, fmt.Errorf("no room for a temporary copy: set TMPDIR to a folder on a larger disk (%w)", err)
	}
	return n, nil
}

// spoolMemory is the most that a spool holds in memory, if it can make a temporary file.
const spoolMemory = 256 << 10

// A spool holds bytes that may have to be sent more than once.
type spool struct {
	size   int64
	memory []byte
	file   *tempFile
}

func (s *spool) add(p []byte) error {
	if s.size <= spoolMemory && s.size+int64(len(p)) > spoolMemory {
		if err := s.moveToDisk(); err != nil {
			return err
		}
	}
	offset := s.size
	s.size += int64(len(p))
	if s.file == nil {
		s.memory = append(s.memory, p...)
		return nil
	}
	_, err := s.file.WriteAt(p, offset)
	return err
}

func (s *spool) moveToDisk() error {
	s.file, _ = newTempFile() // a container may have no disk to write to, and then memory must do
	if s.file == nil {
		return nil
	}
	_, err := s.file.WriteAt(s.memory, 0)
	s.memory = nil
	return err
}

func (s *spool) reader() io.Reader {
	if s.file == nil {
		return bytes.NewReader(s.memory)
	}
	return io.NewSectionReader(s.file, 0, s.size)
}

func (s *spool) release() {
	if s.file != nil {
		_ = s.file.Close() // its bytes are no longer needed
	}
	*s = spool{}
}
