package analyser

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/lexicon"
)

// A model file is the magic line, a version, and the sections in a fixed order,
// each after its length and CRC-32C. All numbers are little-endian uint32. The
// large sections are used in place.
//
// The version covers the features too: weights mean nothing under other templates. Version 2 added the
// paradigms and their features, and a model without them is still written as version 1.
const (
	magic = "wasl analyser model\n"
	// FormatVersion is the newest of the model files.
	FormatVersion = 2
)

type section struct {
	name string
	data *[]byte
}

// parsed holds the sections that are not used in place.
type parsed struct{ meta, exceptions, lexicon []byte }

// Version returns the version of the model's file.
func (m *Model) Version() int {
	if m.hasParadigms() {
		return FormatVersion
	}
	return 1
}

func (m *Model) sections(version int, p *parsed) []section {
	context := (*[]byte)(&m.spelling.Context)
	if version == 1 {
		context = (*[]byte)(&m.spelling.DenseContext)
	}
	first := []section{
		{"description", &p.meta},
		{"word statistics", (*[]byte)(&m.stats)},
		{"clitic weights", (*[]byte)(&m.splits)},
		{"tag weights", (*[]byte)(&m.tags)},
		{"spelling table", (*[]byte)(&m.spelling.Words)},
		{"letter weights", (*[]byte)(&m.spelling.Letters)},
		{"spelling weights", context},
		{"inflections", &p.exceptions},
		{"lexicon", &p.lexicon},
	}
	if version == 1 {
		return first
	}
	return append(first,
		section{"paradigms", (*[]byte)(&m.paradigms.Senses)},
		section{"habits", &m.paradigms.Costs},
		section{"lemmas", &m.paradigms.Lemmas})
}

func checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

// Encode writes the model's file. Equal models give equal bytes.
func (m *Model) Encode(w io.Writer) error { return m.EncodeOver(w, nil) }

// EncodeOver leaves empty the sections that the model shares with another, which may be nil.
func (m *Model) EncodeOver(w io.Writer, other *Model) error {
	description, err := json.Marshal(m.meta)
	if err != nil {
		return err
	}
	p := parsed{meta: description, exceptions: m.exceptions.Encode()}
	if m.lexicon != nil {
		p.lexicon = m.lexicon.Encode()
	}
	sections := m.sections(m.Version(), &p)
	if other != nil {
		for i, shared := range other.sections(m.Version(), &parsed{}) {
			if bytes.Equal(*shared.data, *sections[i].data) {
				sections[i].data = new([]byte)
			}
		}
	}
	return writeSections(w, m.Version(), sections)
}

func writeSections(w io.Writer, version int, sections []section) error {
	pieces := [][]byte{binary.LittleEndian.AppendUint32([]byte(magic), uint32(version))}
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
func Decode(name string, data []byte) (*Model, error) { return decodeOver(name, data, Model{}) }

// decodeOver reads a file whose empty sections are those of another model.
func decodeOver(name string, data []byte, other Model) (*Model, error) {
	rest, ok := bytes.CutPrefix(data, []byte(magic))
	if !ok || len(rest) < 4 {
		return nil, fmt.Errorf("%s is not an analyser model: make one with wasl train", name)
	}
	version := binary.LittleEndian.Uint32(rest)
	if version > FormatVersion {
		return nil, fmt.Errorf("%s has model format %d and this Wasl reads up to %d: upgrade Wasl",
			name, version, FormatVersion)
	}
	m := &other
	m.meta = meta{}
	if err := m.decodeSections(data, max(int(version), 1), len(magic)+4); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w; copy it again, or remake it with wasl train", name, err)
	}
	return m, nil
}

func (m *Model) decodeSections(data []byte, version, offset int) error {
	const headerSize = 8
	var p parsed
	for _, s := range m.sections(version, &p) {
		rest := data[offset:]
		if len(rest) < headerSize || int64(binary.LittleEndian.Uint32(rest)) > int64(len(rest)-headerSize) {
			return fmt.Errorf("it ends inside the %s, which start at byte %d", s.name, offset)
		}
		content := rest[headerSize:][:binary.LittleEndian.Uint32(rest)]
		if checksum(content) != binary.LittleEndian.Uint32(rest[4:]) {
			return fmt.Errorf("wrong checksum for the %s at byte %d", s.name, offset)
		}
		if len(content) > 0 {
			*s.data = content
		}
		offset += headerSize + len(content)
	}
	if offset != len(data) {
		return fmt.Errorf("stray data at byte %d", offset)
	}
	if version > 1 {
		return errors.Join(m.parse(&p), m.paradigms.Validate())
	}
	return m.parse(&p)
}

func (m *Model) parse(p *parsed) (err error) {
	if err := json.Unmarshal(p.meta, &m.meta); err != nil {
		return err
	}
	if err := m.meta.Grammar.Validate(); err != nil {
		return err
	}
	if m.exceptions, err = inflect.DecodeExceptions(p.exceptions); err != nil {
		return err
	}
	if len(p.lexicon) > 0 {
		m.lexicon, err = lexicon.Decode(p.lexicon)
	}
	return errors.Join(err, m.stats.Validate(), m.splits.Validate(), m.tags.Validate(), m.spelling.Validate())
}
