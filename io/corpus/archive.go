package corpus

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/io/store"
)

// An input is a file, or what a layer of compression or an archive holds.
type input struct {
	stream
	name   string
	path   string // set if the same bytes can be had from the store, in any order
	layers []string
}

func (in input) inner(name, layer string, content io.Reader) (input, error) {
	if len(in.layers) == maxLayers {
		return in, fmt.Errorf("compression and archives are nested deeper than the limit of %d; unpack it first",
			maxLayers)
	}
	return input{stream: newStream(content, false), name: name, layers: append(slices.Clip(in.layers), layer)}, nil
}

// readInput peels the layers off an input and reads the text inside.
func (r *reader) readInput(in input) error {
	in, err := r.decompress(in)
	if err == nil {
		err = r.readUncompressed(in)
	}
	return inFile(in.name, err)
}

func (r *reader) readUncompressed(in input) error {
	const tarMagicOffset = 257
	head, err := in.head()
	switch {
	case err != nil:
		return err
	case len(head) < len("\x1F\x8B") && len(in.layers) == 0 && withoutCompression(in.name) != in.name:
		return damaged("compressed", io.ErrUnexpectedEOF)
	case startsWith(head, "PK\x03\x04", "PK\x05\x06"):
		return r.withRandomAccess(in, r.readZip)
	case len(head) > tarMagicOffset && startsWith(head[tarMagicOffset:], "ustar\x00", "ustar  \x00"):
		return r.readTar(in)
	}
	r.begin(in.name)
	r.form.Packing = strings.Join(in.layers, "+")
	if r.options.Format == Parquet || startsWith(head, "PAR1\x15") {
		r.form.Format = Parquet
		err = r.withRandomAccess(in, r.readParquet)
	} else {
		err = r.readText(in)
	}
	if err != nil {
		return err
	}
	return r.end()
}

func (r *reader) readTar(in input) error {
	// A whole archive has an end mark, which archive/tar does not insist on.
	archive := tar.NewReader(readerFunc(func(p []byte) (int, error) {
		n, err := in.Read(p)
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		return n, err
	}))
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			_, err = io.Copy(io.Discard, in.stream) // a decompressor checks its sum at the very end
			return err
		}
		if err != nil {
			return damaged("tar", err)
		}
		if header.Typeflag != tar.TypeReg || isHidden(header.Name) {
			continue
		}
		if err := r.readMember(in, header.Name, "tar", archive); err != nil {
			return err
		}
	}
}

func (r *reader) readZip(in input, file *io.SectionReader) error {
	archive, err := zip.NewReader(file, file.Size())
	if err != nil {
		return damaged("zip", err)
	}
	marksDocument := func(f *zip.File) bool { return f.Name == "[Content_Types].xml" || f.Name == "mimetype" }
	if slices.ContainsFunc(archive.File, marksDocument) {
		return errors.New("this is an office document or an e-book; save it as plain text or CSV")
	}
	for _, member := range archive.File {
		if !member.Mode().IsRegular() || isHidden(member.Name) {
			continue
		}
		if err := r.readZipMember(in, member); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readZipMember(in input, member *zip.File) error {
	const encrypted = 1
	if member.Flags&encrypted != 0 {
		return fmt.Errorf("%s has a password; unpack it first", member.Name)
	}
	content, err := member.Open()
	if err != nil {
		return fmt.Errorf("%s: %w; unpack it first", member.Name, err)
	}
	defer content.Close()
	return r.readMember(in, member.Name, "zip", content)
}

func (r *reader) readMember(archive input, name, kind string, content io.Reader) error {
	member, err := archive.inner(archive.name+"/"+path.Clean(name), kind, r.budget.unpacking(kind, content))
	if err != nil {
		return err
	}
	return r.readInput(member)
}

// withRandomAccess serves formats that keep their index at the end. What is not
// a stored file goes through a temporary one.
func (r *reader) withRandomAccess(in input, read func(input, *io.SectionReader) error) error {
	if in.path != "" {
		file, err := store.Open(r.ctx, in.path)
		if err != nil {
			return err
		}
		defer file.Close()
		return read(in, io.NewSectionReader(meteredFile{r, file}, 0, file.Size()))
	}
	spool, err := os.CreateTemp("", "wasl-input-")
	if err != nil {
		return err
	}
	defer os.Remove(spool.Name())
	defer spool.Close()
	size, err := io.Copy(spool, in.stream)
	if err != nil {
		return err
	}
	return read(in, io.NewSectionReader(spool, 0, size))
}

// meteredFile is [reader.meter] for random access.
type meteredFile struct {
	reader *reader
	file   io.ReaderAt
}

func (m meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	if err := m.reader.ctx.Err(); err != nil {
		return 0, asStorageError(err)
	}
	m.reader.budget.stored += int64(len(p))
	n, err := m.file.ReadAt(p, offset)
	return n, asStorageError(err)
}
