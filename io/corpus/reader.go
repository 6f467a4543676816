package corpus

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"unicode"

	"github.com/dustin/go-humanize"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/internal/text/sentence"
)

// reader is the state that all layers share. They push what they find to emit.
type reader struct {
	ctx        context.Context
	options    Options
	yield      func(*Record) bool
	beforeWait func()

	budget  budget
	account account
	header  []string // of the current table
	form    Form
	record  Record
	notes   []Note
	logged  map[string]int

	// What shards need to know.
	lastLine     int
	englishField string  // of JSON
	roles        string  // of Parquet's columns
	groupSizes   []int64 // of its row groups

	script        []byte // a line of Buckwalter in Arabic letters
	lines         []byte // the cleaned lines of a whole record
	text, english clean.Cleaner
	survey        *clean.Survey // nil when there is nothing more to learn
}

// begin starts on a file or on a member of an archive.
func (r *reader) begin(name string) {
	r.record, r.form, r.survey = Record{File: name}, Form{}, nil
	r.account, r.header, r.englishField = account{}, nil, ""
	// A caller that takes plain text verbatim has a parser of its own.
	hasOwnParser := r.options.Verbatim && r.options.Format == Text
	if !r.options.Foreign && !hasOwnParser {
		r.survey = &clean.Survey{Verbatim: r.options.Verbatim}
	}
}

// A folder of like files would fill the screen with like notes.
const maxLikeNotes = 5

func (r *reader) notef(format string, args ...any) {
	note := Note{r.record.File, fmt.Sprintf(format, args...)}
	r.notes = append(r.notes, note)
	r.log(note.Text, note.String())
}

func (r *reader) log(kind, message string) {
	if r.options.Quiet {
		return
	}
	if r.logged == nil {
		r.logged = map[string]int{}
	}
	r.logged[kind]++
	switch {
	case r.logged[kind] < maxLikeNotes:
		slog.WarnContext(r.ctx, message)
	case r.logged[kind] == maxLikeNotes:
		slog.WarnContext(r.ctx, message+" (more of this kind will not be shown)")
	}
}

// errorAt blames a line of the current file.
func (r *reader) errorAt(line int, format string, args ...any) error {
	return &Error{File: r.record.File, Line: line, Err: fmt.Errorf(format, args...)}
}

// fault gives up on one line.
func (r *reader) fault(line int, raw []byte, reason, detail string) error {
	if !r.options.SkipBad {
		return r.errorAt(line, "%s%s", detail, r.options.SkipAdvice)
	}
	r.log(reason, fmt.Sprintf("%s:%d: read as empty: %s", r.record.File, line, detail))
	r.record.Line, r.record.Text, r.record.English, r.record.Repairs = line, nil, nil, 0
	r.record.Fault = &Fault{Reason: reason, Detail: detail, Raw: string(raw)}
	r.record.Cells = nil
	r.keepRaw(raw)
	err := r.push()
	r.record.Fault = nil
	return err
}

func (r *reader) undecodable(line int, raw []byte) error {
	return r.fault(line, raw, Undecodable, fmt.Sprintf(
		"the line is not in %s like the rest; if the whole file has another encoding, name it with --encoding",
		cmp.Or(r.form.Encoding, utf8Name)))
}

// noteOnce makes a note unless the current file has it already.
func (r *reader) noteOnce(text string) {
	if !r.hasNote(Note{r.record.File, text}) {
		r.notef("%s", text)
	}
}

// hasNote looks through the notes on the current file, which come last.
func (r *reader) hasNote(note Note) bool {
	for i := len(r.notes) - 1; i >= 0 && r.notes[i].File == note.File; i-- {
		if r.notes[i] == note {
			return true
		}
	}
	return false
}

// emit checks and cleans a line, and hands it to the scanner.
func (r *reader) emit(line int, text, english []byte) error {
	if max(len(text), len(english)) > maxLineBytes {
		return r.lineTooLong(line)
	}
	rec := &r.record
	rec.Line = line
	rec.Text, rec.Repairs = r.clean(&r.text, r.transliterated(text))
	if r.options.Pairs {
		var repairs clean.Repairs
		rec.English, repairs = r.clean(&r.english, english)
		rec.Repairs |= repairs
	}
	return r.deliver(text, english)
}

// deliver hands on the record that was cleaned from text and english, unless something is wrong with it.
func (r *reader) deliver(text, english []byte) error {
	rec, line := &r.record, r.record.Line
	switch {
	case rec.Repairs&clean.Undecodable != 0 && r.options.Pairs:
		return r.undecodable(line, bytes.Join([][]byte{text, english}, []byte("\t")))
	case rec.Repairs&clean.Undecodable != 0:
		return r.undecodable(line, text)
	case hasLongWord(rec.Text) || hasLongWord(rec.English):
		return r.errorAt(line, "a word is longer than the limit of %s; remove the line, which is probably not text",
			humanize.IBytes(maxWordBytes))
	}
	if r.survey != nil {
		r.survey.Add(rec.Text)
		if r.survey.Full() {
			r.endSurvey()
		}
	}
	if r.options.SplitSentences && !r.options.Whole {
		return r.pushSentences()
	}
	return r.push()
}

func (r *reader) transliterated(text []byte) []byte {
	if !r.options.buckwalter() {
		return text
	}
	r.script = arabic.AppendFromBuckwalter(r.script[:0], text)
	return r.script
}

func (r *reader) clean(cleaner *clean.Cleaner, text []byte) ([]byte, clean.Repairs) {
	switch {
	case !r.options.Verbatim:
		return cleaner.Line(text)
	case !clean.Valid(text):
		return nil, clean.Undecodable
	}
	return text, 0
}

func (r *reader) endSurvey() {
	if r.survey == nil {
		return
	}
	if warning := r.survey.Warning(); warning != "" {
		r.notef("%s", warning)
	}
	r.survey = nil
}

func (r *reader) pushSentences() error {
	for text := range sentence.Split(r.record.Text) {
		r.record.Text = text
		if err := r.push(); err != nil {
			return err
		}
		r.record.Repairs = 0
	}
	return nil
}

func (r *reader) push() error {
	if !r.yield(&r.record) {
		return errStopped
	}
	return nil
}

func (r *reader) lineTooLong(line int) error {
	return r.errorAt(line, "the line or record is longer than the limit of %s; break it into paragraphs",
		humanize.IBytes(maxLineBytes))
}

// hasLongWord strides through text, looking back from the end of each stride for a space.
func hasLongWord(text []byte) bool {
	for len(text) > maxWordBytes {
		space := bytes.LastIndexFunc(text[:maxWordBytes+1], func(r rune) bool { return r <= ' ' && unicode.IsSpace(r) })
		if space < 0 {
			return true
		}
		text = text[space+1:]
	}
	return false
}

// inFile names the file in an error that does not yet.
func inFile(name string, err error) error {
	if _, named := errors.AsType[*Error](err); named || err == nil {
		return err
	}
	return &Error{File: name, Err: err}
}
