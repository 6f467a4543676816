package ingest

import (
	"bytes"
	"context"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
)

// DroppedFormat is the format of [DroppedFile].
var DroppedFormat = parquetfile.Format{Name: "table of dropped lines", Version: 1}

// output says which files the stage leaves for the user.
type output struct {
	Dir                  string
	English, EscapeMoses bool
	HeldOut              heldOutRules
}

type outputWriter struct {
	output
	ctx    context.Context
	ledger ledger
	pieces []piece

	files []File
	notes []corpus.Note
}

func (o *outputWriter) writeAll() error {
	err := o.write(DroppedFile, o.dropped)
	if err == nil && o.English {
		err = o.write(EnglishFile, o.english)
	}
	if err == nil && o.HeldOut.Enabled() {
		err = o.write(HeldOutFile, o.heldOut)
	}
	return err
}

func (o *outputWriter) write(name string, fill func(io.Writer) error) error {
	digest, err := store.Write(o.ctx, store.Join(o.Dir, name), fill)
	o.files = append(o.files, File{name, digest})
	return err
}

// dropped lists what the reader and the filters dropped, and then the duplicates.
func (o *outputWriter) dropped(w io.Writer) error {
	const rowsPerGroup = 100_000
	table, err := parquetfile.NewWriter[entry](w, DroppedFormat, nil, parquet.MaxRowsPerRowGroup(rowsPerGroup))
	if err != nil {
		return err
	}
	list := func(j journal, firstLine int) error {
		return j.each(o.ctx, func(e entry) error {
			e.File, e.Line, e.Text = validUTF8(e.File), e.Line+int64(firstLine), validUTF8(e.Text)
			_, err := table.Write([]entry{e})
			return err
		})
	}
	for _, r := range o.ledger.Readings {
		if err := list(r.Dropped, r.FirstLine); err != nil {
			return err
		}
	}
	for _, p := range o.pieces {
		if err := list(p.Duplicates, p.FirstLine); err != nil {
			return err
		}
	}
	return table.Close()
}

// validUTF8 makes text fit for a Parquet string.
func validUTF8(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

// english has an empty line for each line of monolingual text, so that it lines up with every scheme's text.
func (o *outputWriter) english(w io.Writer) error {
	for _, p := range o.pieces {
		text := bytes.Repeat([]byte("\n"), p.Lines)
		if p.English != "" {
			var err error
			if text, err = store.ReadFile(o.ctx, p.English); err != nil {
				return err
			}
		}
		if o.EscapeMoses {
			text = clean.AppendMosesEscaped(nil, text)
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}

// heldOut is the given files as they are, or else each drawn line once.
func (o *outputWriter) heldOut(w io.Writer) (err error) {
	var buffer []byte
	writeLine := func(line []byte) error {
		buffer = append(append(buffer[:0], line...), '\n')
		_, err := w.Write(buffer)
		return err
	}
	if len(o.HeldOut.Files) > 0 {
		o.notes, err = o.HeldOut.eachGivenLine(o.ctx, writeLine)
		return err
	}
	written := map[uint64]bool{}
	for _, p := range o.pieces {
		if p.HeldOutText == "" {
			continue
		}
		if err := eachLine(o.ctx, p.HeldOutText, func(_ int, line []byte) error {
			hash := hashLine(o.HeldOut.Seed, line)
			if written[hash] {
				return nil
			}
			written[hash] = true
			return writeLine(line)
		}); err != nil {
			return err
		}
	}
	return nil
}
