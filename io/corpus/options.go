package corpus

import (
	"slices"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// The limits of what is read. Input past one of them is refused.
const (
	maxLineBytes = 32 << 20
	maxWordBytes = 64 << 10
	maxLayers    = 4    // of compression and archives, one inside the other
	maxDepth     = 1000 // of elements in markup; encoding/json has its own, of 10,000
	maxWindow    = 256 << 20

	// Text shrinks three to ten times. Small files may repeat themselves freely.
	maxExpansion  = 250
	freeExpansion = 64 << 20
)

// The values of [Options.Format].
const (
	Text    = "text"
	CSV     = "csv"
	TSV     = "tsv"
	JSON    = "jsonl"
	Parquet = "parquet"
	SGML    = "sgml"
	TMX     = "tmx"
	XML     = "xml"

	Subtitles = "subtitles" // SubRip, WebVTT, SubStation Alpha, SBV or MicroDVD
	OpenITI   = "openiti"
	WET       = "wet"
	CoNLLU    = "conllu"
)

// Formats lists the values of [Options.Format].
func Formats() []string {
	return []string{Text, CSV, TSV, JSON, Parquet, SGML, TMX, XML, Subtitles, OpenITI, WET, CoNLLU}
}

// The values of [Options.Newline].
const (
	NewlineLF  = "lf"  // LF and CRLF end a line
	NewlineAny = "any" // so does a lone CR
)

// Options say how to read a file. Whatever is left empty is detected.
type Options struct {
	// Encoding is a name that browsers know, "utf-32", "mac-arabic" or "buckwalter".
	Encoding string `json:"encoding,omitempty" yaml:"encoding"`
	// Format names the container. A caller with a parser of its own passes [Text].
	Format string `json:"format,omitempty" yaml:"format"`
	// Field picks the text: a column by name or number, a JSON field, a language
	// of TMX, a system of NIST SGML, a scheme of MADAMIRA or an element of XML.
	Field string `json:"field,omitempty" yaml:"field"`
	// Newline says whether a lone carriage return ends a line.
	Newline string `json:"newline,omitempty" yaml:"newline"`
	// SplitSentences makes a line of each sentence.
	SplitSentences bool `json:"split_sentences,omitempty" yaml:"split_sentences"`
	// SkipIDs leaves out the id that starts each line of plain text, as in Kaldi's transcripts.
	SkipIDs bool `json:"skip_ids,omitempty" yaml:"skip_ids"`

	// Verbatim leaves out the clean-up, and warns of invisible characters in place of the warnings about Arabic.
	Verbatim bool `json:"verbatim,omitempty" yaml:"-"`
	// Foreign leaves out only the warnings, for text that need not be running Arabic.
	Foreign bool `json:"-" yaml:"-"`
	// Pairs reads an English text beside each Arabic one, from EnglishField.
	Pairs        bool   `json:"-" yaml:"-"`
	EnglishField string `json:"-" yaml:"-"`
	// Whole gives one record for each row or object, with a line feed between its lines, and with
	// [Record.Raw] or [Record.Cells]. It is for callers that write the records again.
	Whole bool `json:"-" yaml:"-"`
	// SkipBad gives a line that cannot be decoded or parsed as an empty one with
	// a [Record.Fault], where it would otherwise end the scan with an error.
	SkipBad bool `json:"-" yaml:"-"`
	// SkipAdvice is added to that error, to tell the user how to set SkipBad.
	SkipAdvice string `json:"-" yaml:"-"`
	// Quiet keeps notes out of the log; [Scanner.Notes] has them either way.
	Quiet bool `json:"-" yaml:"-"`
}

// Check refuses options that no file could be read with.
func (o Options) Check() error {
	if o.Format != "" && !slices.Contains(Formats(), o.Format) {
		return fault.Invalid.Errorf("unknown format %q: use one of %s", o.Format, strings.Join(Formats(), ", "))
	}
	if o.Newline != "" && o.Newline != NewlineLF && o.Newline != NewlineAny {
		return fault.Invalid.Errorf("unknown newline %q: use %s or %s", o.Newline, NewlineLF, NewlineAny)
	}
	if o.Encoding != "" && !o.buckwalter() {
		_, err := lookupEncoding(o.Encoding)
		return fault.Invalid.Mark(err)
	}
	return nil
}

func (o Options) buckwalter() bool { return strings.EqualFold(o.Encoding, Buckwalter) }
