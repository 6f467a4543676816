package ngram

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"slices"
)

// Magic is how a model's bytes begin.
const Magic = "\x89WaslLM\n"

// The versions of the format, each of which is one form of a model.
const (
	FormatVersion  = 1 // the plain form, as a Layout describes it
	CompactVersion = 2
)

// The header is a preamble, a description in JSON, and the vocabulary. These
// are the places of the preamble's fields.
const (
	versionAt         = len(Magic)
	checksumAt        = versionAt + 4 // CRC-32C of the rest of the header
	headerSizeAt      = checksumAt + 4
	descriptionSizeAt = headerSizeAt + 8
	preambleSize      = descriptionSizeAt + 4
)

type description struct {
	Meta
	Counts  []int64             `json:"counts"`
	Compact *compactDescription `json:"compact,omitempty"`
}

func (d description) version() uint32 {
	if d.Compact != nil {
		return CompactVersion
	}
	return FormatVersion
}

func (d description) encode() []byte {
	text, _ := json.Marshal(d) // strings and integers always encode
	return text
}

// Header returns all that comes before the first record.
func (l *Layout) Header() []byte { return l.description.header(l.words) }

func (d description) header(words []string) []byte {
	le, text := binary.LittleEndian, d.encode()
	size := int64(preambleSize+len(text)) + vocabularySize(words)
	header := make([]byte, preambleSize, size)
	copy(header, Magic)
	le.PutUint32(header[versionAt:], d.version())
	le.PutUint64(header[headerSizeAt:], uint64(size))
	le.PutUint32(header[descriptionSizeAt:], uint32(len(text)))
	header = appendVocabulary(append(header, text...), words)
	le.PutUint32(header[checksumAt:], checksum(header))
	return header
}

func checksum(header []byte) uint32 {
	return crc32.Checksum(header[headerSizeAt:], crc32.MakeTable(crc32.Castagnoli))
}

// checkedHeader returns the header of data once its version and checksum hold.
func checkedHeader(data []byte) ([]byte, error) {
	le := binary.LittleEndian
	if !bytes.HasPrefix(data, []byte(Magic)) {
		return nil, errors.New("byte 0: not a Wasl binary language model")
	}
	if len(data) < preambleSize {
		return nil, fmt.Errorf("byte %d: the file ends inside its header", len(data))
	}
	if version := le.Uint32(data[versionAt:]); version != FormatVersion && version != CompactVersion {
		return nil, fmt.Errorf("byte %d: the model has format version %d and this Wasl reads up to %d; upgrade Wasl",
			versionAt, version, CompactVersion)
	}
	size := le.Uint64(data[headerSizeAt:])
	if size < uint64(preambleSize) || size > uint64(len(data)) {
		return nil, fmt.Errorf("byte %d: a header of %d bytes in a file of %d: the file is cut short or damaged",
			headerSizeAt, size, len(data))
	}
	if le.Uint32(data[checksumAt:]) != checksum(data[:size]) {
		return nil, fmt.Errorf("bytes 0 to %d: the header is damaged: its checksum does not match", size)
	}
	return data[:size], nil
}

// parseHeader splits a header into its description and its vocabulary. No count
// that it returns is above fileSize, so sums of record sizes cannot overflow.
func parseHeader(header []byte, fileSize int64) (description, vocabulary, error) {
	var d description
	body := header[preambleSize:]
	size := int64(binary.LittleEndian.Uint32(header[descriptionSizeAt:]))
	if size > int64(len(body)) || json.Unmarshal(body[:size], &d) != nil || !d.fits(header, fileSize) {
		return d, vocabulary{}, fmt.Errorf("byte %d: the model's description is damaged", preambleSize)
	}
	if err := checkCounts(d.Counts, fileSize); err != nil {
		return d, vocabulary{}, fmt.Errorf("byte %d: %w", preambleSize, err)
	}
	words, err := parseVocabulary(body[size:], d.Counts[0])
	if err != nil {
		return d, vocabulary{}, fmt.Errorf("byte %d: %w", int64(preambleSize)+size, err)
	}
	return d, words, nil
}

// fits reports whether the description agrees with the header's version and, if it is compact, could be a file's.
func (d description) fits(header []byte, fileSize int64) bool {
	if d.version() != binary.LittleEndian.Uint32(header[versionAt:]) {
		return false
	}
	impossible := func(size int64) bool { return size < 0 || size > fileSize }
	return d.Compact == nil ||
		len(d.Compact.LinkBytes) == len(d.Counts) && !slices.ContainsFunc(d.Compact.LinkBytes, impossible)
}

func checkOrder(order int) error {
	if order < 1 || order > MaxOrder {
		return fmt.Errorf("the model has order %d; Wasl scores orders 1 to %d", order, MaxOrder)
	}
	return nil
}

func checkCounts(counts []int64, fileSize int64) error {
	if err := checkOrder(len(counts)); err != nil {
		return err
	}
	if counts[0] <= int64(End) || counts[0] >= math.MaxUint32 {
		return fmt.Errorf("a vocabulary cannot have %d words", counts[0])
	}
	for i, count := range counts {
		if count < 0 || count > fileSize {
			return fmt.Errorf("%d %d-grams in a file of %d bytes: the file is cut short or damaged",
				count, i+1, fileSize)
		}
	}
	return nil
}
