package analyser

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// A model file is the magic line, a version, and the sections in a fixed order,
// each after its length and CRC-32C. All numbers are little-endian uint32. The
// large sections are used in place.
//
// The version covers the features too: weights mean nothing under other templates.
const (
	magic = "wasl analyser model\n"
	// FormatVersion is that of the model files that Encode writes.
	FormatVersion = 1
)

type section struct {
	name string
	data *[]byte
}

// parsed holds the sections that are not used in place.
type parsed struct{ meta, exceptions, lexicon []byte }

func (m *Model) sections(p *parsed) []section {
	return []section{
		{"description", &p.meta},
		{"word statistics", (*[]byte)(&m.stats)},
		{"clitic weights", (*[]byte)(&m.splits)},
		{"tag weights", (*[]byte)(&m.tags)},
		{"spelling table", (*[]byte)(&m.spelling.Words)},
		{"letter weights", (*[]byte)(&m.spelling.Letters)},
		{"spelling weights", (*[]byte)(&m.spelling.Context)},
		{"inflections", &p.exceptions},
		{"lexicon", &p.lexicon},
	}
}

func checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

// Encode writes the model's file. Equal models give equal bytes.
func (m *Model) Encode(w io.Writer) error {
	description, err := json.Marshal(m.meta)
	if err != nil {
		return err
	}
	p := parsed{meta: description, exceptions: m.exceptions.Encode()}
	if m.lexicon != nil {
		p.lexicon = m.lexicon.Encode()
	}
	return writeSections(w, m.sections(&p))
}

func writeSections(w io.Writer, sections []section) error {
	pieces := [][]byte{binary.LittleEndian.AppendUint32([]byte(magic), FormatVersion)}
	for _, s := range sections {
		header := binary.LittleEndian.AppendUint32(nil, uint32(len(*s.data)))
		pieces = append(pieces, binary.LittleEndian.AppendUint32(header, checksum(*s.data)), *s.data)
	}
	for _, piece := range pieces {
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

// Decode reads a model file, which errors call name. The model keeps data.
func Decode(name string, data []byte) (*Model, error) {
	rest, ok := bytes.CutPrefix(data, []byte(magic))
	if !ok || len(rest) < 4 {
		return nil, fmt.Errorf("%s is not an analyser model: make one with wasl train", name)
	}
	if version := binary.LittleEndian.Uint32(rest); version > FormatVersion {
		return nil, fmt.Errorf("%s has model format %d and this Wasl reads up to %d: upgrade Wasl",
			name, version, FormatVersion)
	}
	m := new(Model)
	if err := m.decodeSections(data, len(magic)+4); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w; copy it again, or remake it with wasl train", name, err)
	}
	return m, nil
}

func (m *Model) decodeSections(data []byte, offset int) error {
	const headerSize = 8
	var p parsed
	for _, s := range m.sections(&p) {
		rest := data[offset:]
		if len(rest) < headerSize || int64(binary.LittleEndian.Uint32(rest)) > int64(len(rest)-headerSize) {
			return fmt.Errorf("it ends inside the %s, which start at byte %d", s.name, offset)
		}
		*s.data = rest[headerSize:][:binary.LittleEndian.Uint32(rest)]
		if checksum(*s.data) != binary.LittleEndian.Uint32(rest[4:]) {
			return fmt.Errorf("wrong checksum for the %s at byte %d", s.name, offset)
		}
		offset += headerSize + len(*s.data)
	}
	if offset != len(data) {
		return fmt.Errorf("stray data at byte %d", offset)
	}
	return m.parse(&p)
}

func (m *Model) parse(p *parsed) (err error) {
	if err := json.Unmarshal(p.meta, &m.meta); err != nil {
		return err
	}
	for _, form := range slices.Concat(m.meta.Grammar.Particles, m.meta.Grammar.Pronouns) {
		if !arabic.IsWord(form) {
			return fmt.Errorf("the clitic %q is not Arabic", form)
		}
	}
	if m.exceptions, err = inflect.DecodeExceptions(p.exceptions); err != nil {
		return err
	}
	if len(p.lexicon) > 0 {
		m.lexicon, err = lexicon.Decode(p.lexicon)
	}
	return errors.Join(err, m.stats.Validate(), m.splits.Validate(), m.tags.Validate(), m.spelling.Validate())
}
