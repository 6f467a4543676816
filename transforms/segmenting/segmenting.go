package segmenting

import (
	"bytes"
	"context"
	"iter"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/internal/morphology/inflect"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/shard"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// Params says how to analyse a corpus.
type Params struct {
	// Schemes are all those that later transforms may ask for.
	Schemes []scheme.Scheme
	Norm    arabic.Norm
	// CacheBytes bounds what a process remembers of word types; 0 leaves that to the analyser.
	CacheBytes int64
}

// Spelling stands in for a scheme's name to select the words that a
// detokenizer must write: unsegmented, and enriched even where the norm reduces them.
const Spelling = ""

// Shard refers to an analysed chunk.
type Shard struct {
	Path string
	// Key stands for the shard's content.
	Key      string
	Norm     arabic.Norm
	Analyser string // the model's digest
	Lines    int
	// Reserved is the number of literal <s>, </s> and <unk> in the text.
	Reserved int64
	// Tokens counts the words and punctuation, and Dialectal those of them that only dialects have.
	Tokens, Dialectal uint64
}

// Analyse analyses every chunk, for all schemes at once. Tools has one item.
func Analyse(
	s beam.Scope, job stage.Job, params Params, chunks stage.Items[ingest.Chunk], tools stage.Items[Tools],
) stage.Items[Shard] {
	s = s.Scope("segmenting.Analyse")
	return analyse.Apply(s, job, params, stage.Attach(s, chunks, tools))
}

var analyse = stage.Map("segment", func(
	ctx context.Context, job stage.Job, p Params, task stage.With[ingest.Chunk, Tools],
) (Shard, error) {
	if len(task.Side) != 1 {
		return Shard{}, fault.Invalid.Errorf("segmenting.Analyse was given %d Tools: pass what MakeTools yields",
			len(task.Side))
	}
	chunk, tools := task.Item, task.Side[0]
	key := stage.Key(chunk.Digest, p.Schemes, p.Norm, tools.AnalyserID, tools.AffixesID)
	return stage.Cached(ctx, job, "segments", key, func(dir string) (Shard, error) {
		kit, err := tools.load(ctx, p)
		if err != nil {
			return Shard{}, err
		}
		text, err := store.ReadFile(ctx, chunk.Path)
		if err != nil {
			return Shard{}, err
		}
		ref := Shard{
			Path: store.Join(dir, "shard"), Key: key, Norm: p.Norm, Analyser: tools.AnalyserID, Lines: chunk.Lines,
		}
		var recorder shard.Recorder
		var words []*scheme.Word
		for line, heldOut := range lines(text, chunk.HeldOut) {
			words = kit.analyser.Analyse(words[:0], line)
			recorder.AddLine(words, heldOut)
			ref.Reserved += counts.ReservedIn(line)
		}
		ref.Dialectal, ref.Tokens = recorder.Count(func(w *scheme.Word) bool { return inflect.IsDialectal(w.Surface) })
		_, err = stage.Save(ctx, ref.Path, recorder.Finish(kit.views))
		return ref, err
	})
})

// lines yields a chunk's lines without their ends, and whether each is held out.
func lines(text []byte, heldOut []int) iter.Seq2[[]byte, bool] {
	return func(yield func([]byte, bool) bool) {
		number := 0
		for line := range bytes.Lines(text) {
			held := len(heldOut) > 0 && heldOut[0] == number
			if held {
				heldOut = heldOut[1:]
			}
			number++
			if !yield(line[:len(line)-1], held) {
				return
			}
		}
	}
}

// load reads the shard, which must have been analysed for the given schemes.
func (s Shard) load(ctx context.Context, schemes ...string) (*shard.Analysed, error) {
	analysed, err := stage.Stored[*shard.Analysed]{Path: s.Path}.Load(ctx)
	if err != nil {
		return nil, err
	}
	for _, name := range schemes {
		if _, ok := analysed.Views[name]; !ok {
			return nil, fault.Invalid.Errorf("the text was not analysed for the scheme %q: "+
				"list it in segmenting.Params.Schemes", name)
		}
	}
	return analysed, nil
}
