package wasl

import (
	"context"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/segmentation"
)

// SegmenterOptions are the settings of a Segmenter. The zero value is that of wasl segment.
type SegmenterOptions struct {
	// Scheme names the clitics to split off, such as "D3". The default is "TB".
	Scheme string
	// Norm is "raw" for letters as written, which is the default, "enr" for the
	// right forms of alif and final ya, or "red" for bare alif and dotted ya.
	Norm string
	// Model is a file made by wasl train, on disk or at a gs:// path, or "dialect" for the
	// embedded model of dialects. The default is the embedded model of the standard language.
	Model string
	// Build is a folder written by wasl build. Its model and norm become the
	// defaults, and Scheme may name a scheme that it defined or learnt.
	Build string
}

// A Segmenter splits the clitics off Arabic words. It is safe for concurrent
// use. It remembers the words it has seen, in bounded memory, so make one and share it.
type Segmenter struct {
	analyser *analyser.Analyser
	format   scheme.Format
}

// NewSegmenter returns a segmenter. The context bounds only the reading of its files.
func NewSegmenter(ctx context.Context, options SegmenterOptions) (*Segmenter, error) {
	setup, err := segmentation.Open(ctx, segmentation.Request(options))
	if err != nil {
		return nil, err
	}
	return &Segmenter{
		analyser: analyser.New(setup.Model, analyser.Options{Norm: setup.Norm}.Serving(setup.Format.Scheme)),
		format:   setup.Format,
	}, nil
}

// Segment returns the tokens of text with single spaces between them, as wasl
// segment writes them. Each line is analysed alone, and line breaks stay.
func (s *Segmenter) Segment(text string) string {
	out := make([]byte, 0, len(text)+len(text)/4)
	var cleaner clean.Cleaner
	var words []*scheme.Word
	for line := range strings.Lines(text) {
		content, ended := strings.CutSuffix(line, "\n")
		cleaned, _ := cleaner.Line([]byte(content))
		words = s.analyser.Analyse(words[:0], cleaned)
		out = s.format.AppendLine(out, words)
		if ended {
			out = append(out, '\n')
		}
	}
	return string(out)
}
