package store

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/wasl-nlp/wasl/internal/base/spool"
)

// tempFile is a temporary file that says what to do when its disk is full.
type tempFile struct{ *spool.File }

func newTempFile() (*tempFile, error) {
	file, err := spool.Create("")
	if err != nil {
		return nil, err
	}
	return &tempFile{file}, nil
}

func (f *tempFile) onDisk() *os.File { return f.File.File }

func (f *tempFile) WriteAt(p []byte, offset int64) (int, error) {
	n, err := f.File.WriteAt(p, offset)
	if err != nil {
		return n, fmt.Errorf("no room for a temporary copy: set TMPDIR to a folder on a larger disk (%w)", err)
	}
	return n, nil
}

// backlogMemory is the most that a backlog holds in memory, if it can make a temporary file.
const backlogMemory = 256 << 10

// A backlog holds bytes that may have to be sent more than once.
type backlog struct {
	size   int64
	memory []byte
	file   *tempFile
}

func (b *backlog) add(p []byte) error {
	if b.size <= backlogMemory && b.size+int64(len(p)) > backlogMemory {
		if err := b.moveToDisk(); err != nil {
			return err
		}
	}
	offset := b.size
	b.size += int64(len(p))
	if b.file == nil {
		b.memory = append(b.memory, p...)
		return nil
	}
	_, err := b.file.WriteAt(p, offset)
	return err
}

func (b *backlog) moveToDisk() error {
	b.file, _ = newTempFile() // a container may have no disk to write to, and then memory must do
	if b.file == nil {
		return nil
	}
	_, err := b.file.WriteAt(b.memory, 0)
	b.memory = nil
	return err
}

func (b *backlog) reader() io.Reader {
	if b.file == nil {
		return bytes.NewReader(b.memory)
	}
	return io.NewSectionReader(b.file, 0, b.size)
}

func (b *backlog) release() {
	if b.file != nil {
		_ = b.file.Close() // its bytes are no longer needed
	}
	*b = backlog{}
}
