package corpus

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"
)

// fuzz checks that any bytes give an error or well-formed lines in order, and never a panic.
func fuzz(f *testing.F, format string, examples []example) {
	for _, e := range examples {
		if len(e.content) < 4096 {
			f.Add([]byte(e.content), e.options.Field, e.options.Pairs, e.options.Verbatim)
		}
	}
	f.Fuzz(func(t *testing.T, content []byte, field string, pairs, verbatim bool) {
		options := Options{Format: format, Field: field, Pairs: pairs, Verbatim: verbatim, SkipBad: true, Quiet: true}
		s := must(NewScanner(t.Context(), "file", bytes.NewReader(content), options))
		defer s.Close()
		for s.Scan() {
			for _, text := range [][]byte{s.Bytes(), s.Record().English} {
				if !utf8.Valid(text) || bytes.ContainsRune(text, '\n') || s.Line() < 1 {
					t.Fatalf("line %d is %q", s.Line(), text)
				}
			}
		}
		if err := s.Err(); err != nil && !strings.HasPrefix(err.Error(), "file") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

func FuzzDetection(f *testing.F) { fuzz(f, "", append(encodingExamples(), plainExamples...)) }
func FuzzArchive(f *testing.F)   { fuzz(f, "", archiveExamples()) }
func FuzzCSV(f *testing.F)       { fuzz(f, CSV, tableExamples) }
func FuzzTSV(f *testing.F)       { fuzz(f, TSV, tableExamples) }
func FuzzJSON(f *testing.F)      { fuzz(f, JSON, jsonExamples) }
func FuzzMarkup(f *testing.F)    { fuzz(f, "", markupExamples) }
func FuzzParquet(f *testing.F)   { fuzz(f, Parquet, parquetExamples()) }

func FuzzSubtitles(f *testing.F) { fuzz(f, Subtitles, subtitleExamples) }
func FuzzOpenITI(f *testing.F)   { fuzz(f, OpenITI, openITIExamples) }
func FuzzWET(f *testing.F)       { fuzz(f, WET, wetExamples) }
func FuzzCoNLLU(f *testing.F)    { fuzz(f, CoNLLU, conlluExamples) }
