package countfile

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/wasl-nlp/wasl/internal/base/recordio"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/lm/vocab"
	"github.com/wasl-nlp/wasl/io/store"
)

// Version is that of the format.
const Version = 1

// Settings is what counts must have in common to be merged. All but the order
// is empty for tokens counted as they stand.
type Settings struct {
	Order    int    `json:"order"`
	Scheme   string `json:"scheme,omitempty"`
	Norm     string `json:"norm,omitempty"`
	Analyser string `json:"analyser,omitempty"`
}

func (s Settings) String() string {
	if s.Scheme == "" {
		return fmt.Sprintf("order %d, tokens as they stand", s.Order)
	}
	return fmt.Sprintf("order %d, scheme %s, norm %s, analyser %s", s.Order, s.Scheme, s.Norm, s.Analyser)
}

// Description is the part of a file that is written as JSON.
type Description struct {
	Settings
	// Reserved is the number of literal <s>, </s> and <unk> that were left out.
	Reserved int64 `json:"reserved"`
}

type section int

const (
	records section = iota
	sizes
	vocabulary
	description
	sections
)

type footer struct {
	Ends     [sections]int64
	Checksum uint32 // CRC-32C of the sections
	Version  uint32
	Magic    [8]byte
}

var magic = [8]byte([]byte("waslcnts"))

// Write makes a file of the run that writeRun writes.
func Write(
	ctx context.Context, path string, d Description, writeRun func(io.Writer) (counts.Catalog, error),
) (store.Digest, error) {
	w, err := store.Create(ctx, path)
	if err != nil {
		return store.Digest{}, err
	}
	defer w.Discard()
	catalog, err := writeRun(w)
	if err != nil {
		return store.Digest{}, err
	}
	if err := WriteTrailer(w, w.Digest(), d, catalog); err != nil {
		return store.Digest{}, err
	}
	return w.Digest(), w.Commit()
}

// WriteTrailer writes all that follows the records, given their digest. It is for a file that is made in parts.
func WriteTrailer(w io.Writer, written store.Digest, d Description, catalog counts.Catalog) (err error) {
	var content [sections][]byte
	for _, size := range catalog.Sizes {
		content[sizes] = binary.AppendUvarint(content[sizes], size)
	}
	if content[vocabulary], err = catalog.Vocabulary.MarshalBinary(); err != nil {
		return err
	}
	if content[description], err = json.Marshal(d); err != nil {
		return err
	}
	f, size := footer{Checksum: written.CRC32C, Version: Version, Magic: magic}, written.Size
	for s, data := range content {
		if _, err := w.Write(data); err != nil {
			return err
		}
		size += int64(len(data))
		f.Ends[s], f.Checksum = size, crc32.Update(f.Checksum, crc32.MakeTable(crc32.Castagnoli), data)
	}
	return binary.Write(w, binary.LittleEndian, f)
}

// File is an open file of counts. Its records start at offset 0.
type File struct {
	store.File
	Description
	path   string
	footer footer
}

// Open reads a file's description.
func Open(ctx context.Context, path string) (*File, error) {
	file, err := store.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	f := &File{File: file, path: path}
	if err := f.readFooter(); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), file.Close())
	}
	return f, nil
}

var errDamaged = errors.New("the counts are damaged: count the text again")

func (f *File) readFooter() error {
	start := f.Size() - int64(binary.Size(f.footer))
	if start >= 0 {
		if err := binary.Read(io.NewSectionReader(f, start, f.Size()), binary.LittleEndian, &f.footer); err != nil {
			return err
		}
	}
	if f.footer.Magic != magic {
		return errors.New("not a file of counts, or an incomplete one: make it with --save-counts")
	}
	if f.footer.Version > Version {
		return fmt.Errorf("counts of version %d, but this program reads up to version %d: upgrade Wasl",
			f.footer.Version, Version)
	}
	var previous int64
	for _, end := range f.footer.Ends {
		if end < previous {
			return errDamaged
		}
		previous = end
	}
	if previous != start || json.NewDecoder(f.section(description)).Decode(&f.Description) != nil ||
		f.Order < counts.MinOrder || f.Order > counts.MaxOrder {
		return errDamaged
	}
	return nil
}

func (f *File) section(s section) *io.SectionReader {
	var start int64
	if s > 0 {
		start = f.footer.Ends[s-1]
	}
	return io.NewSectionReader(f, start, f.footer.Ends[s]-start)
}

// RecordBytes returns the size of the run's records.
func (f *File) RecordBytes() int64 { return f.footer.Ends[records] }

// Verify reads the whole file and compares it with its checksum.
func (f *File) Verify() error {
	sum := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	_, err := io.CopyBuffer(sum, io.NewSectionReader(f, 0, f.footer.Ends[description]), make([]byte, 4<<20))
	if err != nil {
		return err
	}
	if sum.Sum32() != f.footer.Checksum {
		return fmt.Errorf("%s: %w", f.path, errDamaged)
	}
	return nil
}

// Vocabulary reads the words of the run.
func (f *File) Vocabulary() (*vocab.Vocabulary, error) {
	data, words := make([]byte, f.section(vocabulary).Size()), new(vocab.Vocabulary)
	if _, err := io.ReadFull(f.section(vocabulary), data); err != nil {
		return nil, fmt.Errorf("%s: %w", f.path, err)
	}
	if words.UnmarshalBinary(data) != nil {
		return nil, fmt.Errorf("%s: %w", f.path, errDamaged)
	}
	return words, nil
}

// Offsets returns where the records of each of the run's ids start. The ids
// must rise; one past the last gives the end of the records.
func (f *File) Offsets(ids []int) ([]int64, error) {
	index, offsets := recordio.NewReader(f.section(sizes), 256<<10), make([]int64, len(ids))
	id, offset := 0, int64(0)
	for i, wanted := range ids {
		for ; id < wanted; id++ {
			offset += int64(index.Uvarint())
		}
		offsets[i] = offset
	}
	if err := index.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", f.path, err)
	}
	return offsets, nil
}
