package evaluate

import (
	"context"
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/eval/schemes"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/corpus"
)

// heldOut is the held-out text, analysed once for all schemes.
type heldOut struct {
	analyser *analyser.Analyser
	affixes  *iraqi.Segmenter
	norm     arabic.Norm
	lines    [][]*scheme.Word // none empty, none reduced
}

func readHeldOut(ctx context.Context, build *builds.Build) (*heldOut, error) {
	path, ok := build.Find(builds.HeldOut, "")
	if !ok {
		return new(heldOut), nil
	}
	modelPath, _ := build.Find(builds.Analyser, "")
	model, err := analyserfile.Open(ctx, modelPath)
	if err != nil {
		return nil, err
	}
	options := analyser.Options{Norm: build.Norm}
	for _, s := range build.Schemes {
		options = options.Serving(s.Row)
	}
	if options.Norm == arabic.Reduced {
		options.Norm = arabic.Enriched
	}
	text := &heldOut{analyser: analyser.New(model, options), norm: build.Norm}
	if path, ok := build.Find(builds.Analyser, iraqi.SchemeName); ok {
		if text.affixes, err = analyserfile.OpenAffixes(ctx, path); err != nil {
			return nil, err
		}
	}
	lines, err := corpus.ReadLines(ctx, path, corpus.Options{Verbatim: true, Format: corpus.Text, Encoding: "utf-8"})
	for _, line := range lines {
		if words := text.analyser.Analyse(nil, []byte(line)); len(words) > 0 {
			text.lines = append(text.lines, words)
		}
	}
	return text, err
}

// A rememberingSpeller enriches a line once, though nearly every scheme and method asks about the same lines.
type rememberingSpeller struct {
	*analyser.Analyser
	enriched sync.Map // of lines, by their reduced text
}

func (s *rememberingSpeller) Enrich(dst, line []byte) []byte {
	enriched, known := s.enriched.Load(string(line))
	if !known {
		enriched, _ = s.enriched.LoadOrStore(string(line), s.Analyser.Enrich(nil, line))
	}
	return append(dst, enriched.([]byte)...)
}

func (h *heldOut) sentences(s scheme.Scheme) []schemes.Sentence {
	sentences := make([]schemes.Sentence, len(h.lines))
	for i, words := range h.lines {
		for _, w := range words {
			sentences[i].Segmented = append(sentences[i].Segmented, h.tokens(s, w))
			sentences[i].Words = append(sentences[i].Words, w.Surface)
		}
	}
	return sentences
}

func (h *heldOut) tokens(s scheme.Scheme, w *scheme.Word) string {
	if !s.Affixes || h.affixes == nil {
		return string(s.AppendText(nil, w))
	}
	// The affix segmenter knows words in the build's spelling only.
	surface := w.Surface
	if h.norm == arabic.Reduced {
		surface = arabic.Reduce(surface)
	}
	return strings.Join(h.affixes.AppendTokens(nil, surface), " ")
}
