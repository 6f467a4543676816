package corpus

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/wasl-nlp/wasl/io/store"
)

// A Shard is a part of a file that can be read by itself.
type Shard struct {
	Path string
	// Start and End bound the bytes in which the shard's lines start or, in Parquet, its row groups.
	Start, End int64
	// Form and the rest come from the head of the file, so that all its shards read alike.
	Form         Form
	EnglishField string // in JSON
	Roles        string // in Parquet, a letter for each column
}

// Split cuts plain text, JSON Lines or Parquet into shards of about size bytes, and returns the notes on its
// head. It returns no shards for a file that is small or can be read only from its start: one that is
// compressed, in another container, or in UTF-16.
func Split(ctx context.Context, file store.Info, options Options, size int64) ([]Shard, []Note, error) {
	if file.Size <= size {
		return nil, nil, nil
	}
	head, err := readHead(ctx, file, options)
	if head == nil {
		return nil, nil, err
	}
	switch whole := head.wholeShard(file); {
	case head.form.Format == Parquet:
		return whole.splitGroups(head.groupSizes, size), head.notes, nil
	case head.form.hasLines() && head.form.Encoding != "":
		return whole.splitBytes(size), head.notes, nil
	}
	return nil, nil, nil
}

// PlainShard returns plain text as one shard, for a caller that sets the bounds itself, or the zero Shard if
// the file cannot be split. If the head is all ASCII, the encoding is left for [Shard.FindEncoding].
func PlainShard(ctx context.Context, file store.Info, options Options) (Shard, []Note, error) {
	head, err := readHead(ctx, file, options)
	if head == nil || head.form.Format != Text || !head.form.hasLines() {
		return Shard{}, nil, err
	}
	return head.wholeShard(file), head.notes, nil
}

// readHead returns a reader that knows all that the head of a file can tell, or nil if it has no shards.
func readHead(ctx context.Context, file store.Info, options Options) (*reader, error) {
	if file.Size == 0 {
		return nil, nil // a pipe can be read only once
	}
	options.SkipBad, options.Quiet = true, true
	s := newScanner(ctx, options, func(r *reader) error { return r.readFile(file.Path) })
	defer s.Close()
	if !s.Scan() || s.reader.form.Packing != "" {
		return nil, s.Err()
	}
	if s.reader.form.Format == JSON && len(s.Bytes()) == 0 {
		return nil, nil // it may have a header, whose end no shard could know
	}
	for s.reader.survey != nil {
		if !s.Scan() {
			break
		}
	}
	if s.Err() != nil {
		return nil, s.Err()
	}
	return s.reader, nil
}

func (r *reader) wholeShard(file store.Info) Shard {
	return Shard{Path: file.Path, End: file.Size, Form: r.form, EnglishField: r.englishField, Roles: r.roles}
}

// hasLines reports whether a reader can start at any line.
func (f Form) hasLines() bool {
	set, err := lookupEncoding(cmp.Or(f.Encoding, utf8Name))
	return err == nil && set.decoder == nil && (f.Format == Text || f.Format == JSON) && f.Newline != ""
}

func (s Shard) splitBytes(size int64) []Shard {
	shards := slices.Repeat([]Shard{s}, int((s.End+size-1)/size))
	size = (s.End + int64(len(shards)) - 1) / int64(len(shards))
	for i := range shards {
		shards[i].Start, shards[i].End = int64(i)*size, int64(i+1)*size
	}
	return shards
}

func (s Shard) splitGroups(groupSizes []int64, size int64) (shards []Shard) {
	var filled int64
	for i, groupSize := range groupSizes {
		if i == 0 || filled+groupSize > size {
			s.Start, filled = int64(i), 0
			shards = append(shards, s)
		}
		shards[len(shards)-1].End, filled = int64(i+1), filled+groupSize
	}
	return shards
}

// OpenShard starts reading a shard. Its records count lines from the shard's
// start, and its errors from the file's. Give what it read to [Conclude].
func OpenShard(ctx context.Context, shard Shard, options Options) *Scanner {
	options.Foreign = true // Split has surveyed the file
	return newScanner(ctx, options, func(r *reader) error {
		r.begin(shard.Path)
		r.form, r.englishField, r.survey = shard.Form, shard.EnglishField, nil
		r.account.guessed = shard.isGuessed(options)
		if shard.Form.Format == Parquet {
			return inFile(shard.Path, r.readGroups(shard))
		}
		err := inFile(shard.Path, r.withLines(shard, r.readShardLines))
		if failure, ok := errors.AsType[*Error](err); ok && failure.Line > 0 && shard.Start > 0 {
			shard.Start, shard.End = 0, shard.Start
			above, _ := shard.CountLines(ctx) // as far as they can be read
			failure.Line += above
		}
		return err
	})
}

func (s Shard) isGuessed(options Options) bool { return s.Form.Field != "" && options.Field == "" }

func (r *reader) readShardLines(text stream) error {
	if r.form.Format == Text {
		return r.readPlain(text)
	}
	j := &jsonReader{reader: r, settled: true}
	return r.eachJSONLine(text, j.take)
}

// A Tally is what reading a shard adds to what is known of its file.
type Tally struct {
	// Lines counts lines or rows, also those that gave no record.
	Lines int
	// Read and Unread count Arabic letters, and LeftOut names the fields that hold the unread ones.
	Read, Unread int
	LeftOut      []string
}

// Tally describes the shard that has been read.
func (s *Scanner) Tally() Tally {
	a := s.reader.account
	return Tally{Lines: s.reader.lastLine, Read: a.read, Unread: a.unread, LeftOut: a.leftOut}
}

// Conclude takes any shard of a file and the tallies of all, in order. It returns the notes, or the refusal,
// with which reading the file whole would have ended.
func Conclude(shard Shard, options Options, tallies []Tally) ([]Note, error) {
	r := &reader{options: Options{Quiet: true}, form: shard.Form, record: Record{File: shard.Path}}
	r.account.guessed = shard.isGuessed(options)
	for _, tally := range tallies {
		r.account.read += tally.Read
		r.account.unread += tally.Unread
		for _, field := range tally.LeftOut {
			r.account.name(field)
		}
	}
	err := r.end()
	return r.notes, inFile(shard.Path, err)
}
