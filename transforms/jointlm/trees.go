package jointlm

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/lm/joint"
	"github.com/wasl-nlp/wasl/internal/lm/joint/parsetree"
	"github.com/wasl-nlp/wasl/internal/morphology/scheme"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
	"github.com/wasl-nlp/wasl/io/analyserfile"
	"github.com/wasl-nlp/wasl/io/corpus"
	"github.com/wasl-nlp/wasl/io/jointfile"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/segmenting"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// ChunkBytes is how much plain text one task should get: its features take
// fifty times as much memory.
const ChunkBytes = 2 << 20

// A Shard refers to a file of trees in bracket notation and to their census.
type Shard struct {
	Trees, Census string
	// Origin is the path of a [jointfile.Origin], or empty for ready-made trees.
	Origin string
}

// ParseParams says how text becomes trees.
type ParseParams struct {
	Scheme scheme.Scheme
	Norm   arabic.Norm
	Form   joint.Form
	// Analyser is the path of the analyser's model that the trained model will record.
	Analyser string
}

// Parse turns the lines that are neither empty nor held out into trees. Tools has one item.
func Parse(
	s beam.Scope, job stage.Job, params ParseParams, chunks stage.Items[ingest.Chunk],
	tools stage.Items[segmenting.Tools],
) stage.Items[Shard] {
	s = s.Scope("jointlm.Parse")
	return parse.Apply(s, job, params, stage.Attach(s, chunks, describe.Apply(s, job, params, tools)))
}

// describe returns the path of the trees' origin.
var describe = stage.Map("describe trees", func(
	ctx context.Context, job stage.Job, p ParseParams, tools segmenting.Tools,
) (string, error) {
	origin := jointfile.Origin{
		Segmentation: joint.Segmentation{Scheme: p.Scheme, Norm: p.Norm}, Analyser: p.Analyser,
		AnalyserID: tools.AnalyserID,
	}
	if tools.Affixes != "" {
		var err error
		if origin.Affixes, err = analyserfile.OpenAffixes(ctx, tools.Affixes); err != nil {
			return "", err
		}
	}
	saved, err := stage.Save(ctx, store.Join(job.Scratch, "origin"), origin)
	return saved.Path, err
})

var parse = stage.Map("parse", func(
	ctx context.Context, job stage.Job, p ParseParams, task stage.With[ingest.Chunk, string],
) (Shard, error) {
	if len(task.Side) != 1 {
		return Shard{}, fault.Invalid.Errorf("parsing needs one set of tools, and got %d", len(task.Side))
	}
	chunk, originPath := task.Item, task.Side[0]
	return stage.Once(ctx, job, "trees-"+stage.Key(chunk), func(dir string) (Shard, error) {
		parser, err := stage.Shared(originPath, func() (*joint.Parser, error) {
			origin, err := stage.Stored[jointfile.Origin]{Path: originPath}.Load(ctx)
			if err != nil {
				return nil, err
			}
			return origin.NewParser(ctx, p.Form)
		})
		if err != nil {
			return Shard{}, err
		}
		text, err := store.ReadFile(ctx, chunk.Path)
		if err != nil {
			return Shard{}, err
		}
		var forest forest
		for number, line := range slices.Collect(bytes.Lines(text)) {
			if _, heldOut := slices.BinarySearch(chunk.HeldOut, number); !heldOut {
				forest.add(parser.Parse(line[:len(line)-1]))
			}
		}
		return forest.write(ctx, dir, originPath)
	})
})

// ReadTrees reads files of ready-made trees, one to a line. The options must
// be those of verbatim text.
func ReadTrees(s beam.Scope, job stage.Job, options corpus.Options, files []store.Info) stage.Items[Shard] {
	s = s.Scope("jointlm.ReadTrees")
	return readTrees.Apply(s, job, options, stage.Create(s, files...))
}

var readTrees = stage.FlatMap("read trees", func(
	ctx context.Context, job stage.Job, options corpus.Options, file store.Info,
) (shards []Shard, _ error) {
	const bracketsPerText = 4 // the notation is about this much longer than its text
	lines, err := corpus.Open(ctx, file.Path, options)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	for more := true; more; {
		var forest forest
		for more && len(forest.text) < bracketsPerText*ChunkBytes {
			more = lines.Scan()
			if more && len(bytes.TrimSpace(lines.Bytes())) > 0 {
				tree, err := parsetree.Parse(lines.Text())
				if err != nil {
					return nil, fault.Invalid.Errorf("%s:%d: %w", file.Path, lines.Line(), err)
				}
				forest.add(tree)
			}
		}
		shard, err := forest.write(ctx, store.Join(job.Scratch, "trees-"+stage.Key(file.Path, len(shards))), "")
		if err != nil {
			return nil, err
		}
		shards = append(shards, shard)
	}
	return shards, lines.Err()
})

// A forest is the content of a Shard.
type forest struct {
	text   []byte
	census joint.Census
}

func (f *forest) add(tree parsetree.Tree) {
	if len(tree) > 0 {
		f.text = append(tree.Append(f.text), '\n')
		f.census.Add(tree)
	}
}

func (f *forest) write(ctx context.Context, dir, origin string) (Shard, error) {
	shard := Shard{Trees: store.Join(dir, "trees"), Census: store.Join(dir, "census"), Origin: origin}
	if _, err := store.WriteFile(ctx, shard.Trees, f.text); err != nil {
		return shard, err
	}
	_, err := stage.Save(ctx, shard.Census, f.census)
	return shard, err
}

func (s Shard) eachTree(ctx context.Context, visit func(parsetree.Tree)) error {
	text, err := store.ReadFile(ctx, s.Trees)
	if err != nil {
		return err
	}
	for line := range bytes.Lines(text) {
		tree, err := parsetree.Parse(string(line))
		if err != nil {
			return fmt.Errorf("%s: %w", s.Trees, err)
		}
		visit(tree)
	}
	return ctx.Err()
}
