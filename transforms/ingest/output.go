package ingest

import (
	"bytes"
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"
	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/parquetfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// DroppedFormat is the format of [DroppedFile].
var DroppedFormat = parquetfile.Format{Name: "table of dropped lines", Version: 1}

// output says which files the stage leaves for the user.
type output struct {
	Dir, Scratch         string
	English, EscapeMoses bool
	HeldOut              heldOutRules
}

// english.txt is as large as the corpus, so each piece writes its own part.
var writeEnglish = stage.Map("write English", func(
	ctx context.Context, _ stage.Job, out output, p piece,
) (_ piece, err error) {
	// Monolingual text gets empty lines, so that the file lines up with every scheme's text.
	text := bytes.Repeat([]byte("\n"), p.Lines)
	if p.English != "" {
		if text, err = store.ReadFile(ctx, p.English); err != nil {
			return p, err
		}
	}
	if out.EscapeMoses {
		text = clean.AppendMosesEscaped(nil, text)
	}
	p.EnglishPart, err = out.englishFile().WritePart(ctx, strconv.Itoa(p.Index), 0, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
	return p, err
})

func (o output) englishFile() store.Assembly {
	file := store.Assembly{Path: store.Join(o.Dir, EnglishFile), Scratch: store.Join(o.Scratch, "english")}
	if store.IsLocal(o.Scratch) != store.IsLocal(o.Dir) { // parts must be in their file's store
		file.Scratch = file.Path + ".parts"
	}
	return file
}

type outputWriter struct {
	output
	ctx    context.Context
	ledger ledger
	pieces []piece

	notes []corpus.Note
}

// writeAll writes the files side by side.
func (o *outputWriter) writeAll() ([]File, error) {
	files := []File{{Name: DroppedFile}}
	if o.English {
		files = append(files, File{Name: EnglishFile})
	}
	if o.HeldOut.Enabled() {
		files = append(files, File{Name: HeldOutFile})
	}
	var writers errgroup.Group
	for i := range files {
		writers.Go(func() (err error) {
			files[i].Digest, err = o.write(files[i].Name)
			return err
		})
	}
	return files, writers.Wait()
}

func (o *outputWriter) write(name string) (store.Digest, error) {
	path := store.Join(o.Dir, name)
	switch name {
	case DroppedFile:
		return store.Write(o.ctx, path, o.dropped)
	case HeldOutFile:
		return store.Write(o.ctx, path, o.heldOut)
	}
	return o.joinEnglish()
}

// dropped lists what the reader and the filters dropped, and then the duplicates.
func (o *outputWriter) dropped(w io.Writer) error {
	const rowsPerGroup = 100_000
	table, err := parquetfile.NewWriter[entry](w, DroppedFormat, nil, parquet.MaxRowsPerRowGroup(rowsPerGroup))
	if err != nil {
		return err
	}
	journals := o.ledger.Dropped
	for _, p := range o.pieces {
		if p.Duplicates.Entries > 0 {
			journals = append(journals, placedJournal{p.Duplicates, p.FirstLine})
		}
	}
	files := make([]store.Info, len(journals))
	for i, j := range journals {
		files[i] = store.Info{Path: j.Journal.Path, Size: j.Journal.Bytes}
	}
	err = eachFile(o.ctx, files, func(i int, content io.Reader) error {
		return journals[i].Journal.decode(content, func(e entry) error {
			e.File, e.Line, e.Text = validUTF8(e.File), e.Line+int64(journals[i].FirstLine), validUTF8(e.Text)
			_, err := table.Write([]entry{e})
			return err
		})
	})
	if err != nil {
		return err
	}
	return table.Close()
}

// validUTF8 makes text fit for a Parquet string.
func validUTF8(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

func (o *outputWriter) joinEnglish() (store.Digest, error) {
	parts := make([]store.Part, len(o.pieces))
	for i, p := range o.pieces {
		parts[i] = p.EnglishPart
	}
	file := o.englishFile()
	finish := func(string) (store.Digest, error) { return file.Finish(o.ctx, parts) }
	digest, err := stage.Once(o.ctx, stage.Job{Scratch: o.Scratch}, "english-joined", finish)
	if err != nil {
		return digest, err
	}
	return digest, file.Discard(o.ctx)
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
	var files []store.Info
	for _, p := range o.pieces {
		if p.HeldOutText.Path != "" {
			files = append(files, p.HeldOutText)
		}
	}
	written := map[uint64]bool{}
	return eachFile(o.ctx, files, func(_ int, content io.Reader) error {
		text, err := io.ReadAll(content)
		if err != nil {
			return err
		}
		return eachLineOf(text, func(_ int, line []byte) error {
			hash := hashLine(o.HeldOut.Seed, line)
			if written[hash] {
				return nil
			}
			written[hash] = true
			return writeLine(line)
		})
	})
}
