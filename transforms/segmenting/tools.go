package segmenting

import (
	"context"
	"encoding/json"
	"io"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/lm/vocab"
	"github.com/wasl-nlp/wasl/internal/morphology/analyser"
	"github.com/wasl-nlp/wasl/internal/morphology/iraqi"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/morphology/shard"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/bama"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// ToolParams says what a corpus is to be segmented with.
type ToolParams struct {
	// Model is the analyser's model; empty means the embedded one.
	Model string
	// Adapt adds the corpus's own word counts to the model.
	Adapt bool
	// Affixes, unless nil, asks for the affix segmenter, whose dictionary is the corpus's words under Norm.
	Affixes *iraqi.Config
	Norm    arabic.Norm
	// Lexicon is a BAMA-format lexicon that checks the affix segmenter's stems; empty leaves that to the model.
	Lexicon string
	// Dir is the build's folder. It gets a copy of whatever is not embedded.
	Dir string
	// Keep gives Dir a copy of an embedded model too, since a later Wasl may embed another.
	Keep bool
}

// Tools refers to what segments a corpus.
type Tools struct {
	Analyser, AnalyserID string // the path is as analyserfile.Open takes it
	Affixes, AffixesID   string
	Files                []builds.File
	// KnowsDialects says whether the analyser splits the clitics of a dialect.
	KnowsDialects bool
}

// MakeTools yields one Tools. It reads the chunks only if the tools depend on them.
func MakeTools(s beam.Scope, job stage.Job, params ToolParams, chunks stage.Items[ingest.Chunk]) stage.Items[Tools] {
	s = s.Scope("segmenting.MakeTools")
	wordCounts := stage.Create[string](s)
	if params.Adapt || params.Affixes != nil {
		wordCounts = countWords.Apply(s, job, struct{}{}, chunks)
	}
	return makeTools.Apply(s, job, params, wordCounts)
}

// countWords returns the path of a chunk's vocabulary.
var countWords = stage.Map("count words", func(
	ctx context.Context, job stage.Job, _ struct{}, chunk ingest.Chunk,
) (string, error) {
	return stage.Cached(ctx, job, "words", stage.Key(chunk.Digest), func(dir string) (string, error) {
		text, err := store.ReadFile(ctx, chunk.Path)
		if err != nil {
			return "", err
		}
		words := vocab.NewBuilder()
		for line, heldOut := range lines(text, chunk.HeldOut) {
			for token, rest := arabic.NextToken(line); len(token) > 0 &&
				!heldOut; token, rest = arabic.NextToken(rest) {
				words.Add(words.Intern(token), 1)
			}
		}
		counted, _, err := words.Build()
		if err != nil {
			return "", err
		}
		data, err := counted.MarshalBinary()
		if err == nil {
			_, err = store.WriteFile(ctx, store.Join(dir, "words"), data)
		}
		return store.Join(dir, "words"), err
	})
})

func sumWordCounts(ctx context.Context, paths []string) (map[string]int64, error) {
	sums := map[string]int64{}
	for _, path := range paths {
		data, err := store.ReadFile(ctx, path)
		if err != nil {
			return nil, err
		}
		var words vocab.Vocabulary
		if err := words.UnmarshalBinary(data); err != nil {
			return nil, err
		}
		for id := vocab.Reserved; int(id) < words.Len(); id++ {
			sums[arabic.StripMarks(string(words.Word(id)))] += int64(words.Counts[id])
		}
	}
	return sums, nil
}

var makeTools = stage.Gather("load analyser", func(
	ctx context.Context, job stage.Job, p ToolParams, wordCounts []string,
) ([]Tools, error) {
	return stage.Once(ctx, job, "tools", func(string) ([]Tools, error) {
		words, err := sumWordCounts(ctx, wordCounts)
		if err != nil {
			return nil, err
		}
		model, err := analyserfile.Open(ctx, p.Model)
		if err != nil {
			return nil, err
		}
		var tools Tools
		// The stems are checked before adapting, when the model does not yet know every word of the corpus.
		if p.Affixes != nil {
			if err := tools.addAffixes(ctx, p, words, model); err != nil {
				return nil, err
			}
		}
		if p.Adapt {
			model = model.Adapt(words)
		}
		tools.Analyser, tools.AnalyserID, tools.KnowsDialects = p.Model, model.ID(), model.IsDialectal()
		embedded := analyserfile.IsEmbedded(p.Model) && !p.Adapt
		if embedded && !p.Keep {
			return []Tools{tools}, nil
		}
		path, err := tools.addFile(ctx, p.Dir, builds.File{Path: "analyser.model"}, model.Encode)
		if !embedded {
			tools.Analyser = path
		}
		return []Tools{tools}, err
	})
})

func (t *Tools) addAffixes(ctx context.Context, p ToolParams, words map[string]int64, model *analyser.Model) error {
	accepts := model.Knows
	if p.Lexicon != "" {
		lexicon, err := bama.Load(ctx, p.Lexicon)
		if err != nil {
			return err
		}
		accepts = func(stem string) bool { return len(lexicon.Analyses(stem)) > 0 }
	}
	if p.Norm == arabic.Reduced {
		reduced := map[string]int64{}
		for word, count := range words {
			reduced[arabic.Reduce(word)] += count
		}
		words = reduced
	}
	segmenter, err := iraqi.New(*p.Affixes, words, accepts)
	if err != nil {
		return err
	}
	t.AffixesID = stage.Key(segmenter)
	file := builds.File{Path: iraqi.SchemeName + "/segmenter.json", Scheme: iraqi.SchemeName}
	t.Affixes, err = t.addFile(ctx, p.Dir, file, func(w io.Writer) error {
		return json.NewEncoder(w).Encode(segmenter)
	})
	return err
}

func (t *Tools) addFile(ctx context.Context, dir string, file builds.File, fill func(io.Writer) error) (string, error) {
	path := store.Join(dir, file.Path)
	digest, err := store.Write(ctx, path, fill)
	file.Kind = builds.Analyser
	t.Files = append(t.Files, file.With(digest))
	return path, err
}

// kit is Tools in memory. The tasks of a process share one, and with it the
// analyser's cache: a word type is analysed once, for all chunks and schemes.
type kit struct {
	analyser *analyser.Analyser
	views    map[string]shard.View
}

func (t Tools) load(ctx context.Context, p Params) (*kit, error) {
	return stage.Shared(stage.Key(t, p), func() (*kit, error) {
		model, err := analyserfile.Open(ctx, t.Analyser)
		if err != nil {
			return nil, err
		}
		options := analyser.Options{Norm: p.Norm, CacheBytes: p.CacheBytes}.Serving(p.Schemes...)
		k := &kit{
			analyser: analyser.New(model, options),
			views: map[string]shard.View{Spelling: func(dst []byte, w *scheme.Word) []byte {
				return append(dst, w.Spelling...)
			}},
		}
		for _, s := range p.Schemes {
			format := scheme.Format{Scheme: s}
			if s.Affixes {
				if format.Affixes, err = analyserfile.OpenAffixes(ctx, t.Affixes); err != nil {
					return nil, err
				}
			}
			k.views[s.Name] = func(dst []byte, w *scheme.Word) []byte {
				return format.AppendLine(dst, []*scheme.Word{w})
			}
		}
		return k, nil
	})
}
