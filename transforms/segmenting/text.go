package segmenting

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/compression"
	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// TextParams says which segmented text to write.
type TextParams struct {
	Scheme string
	// Path is compressed if it ends in .gz or .zst. It must be in the same store as the job's scratch.
	Path string
	// EscapeMoses writes the characters that Moses reserves as entities.
	EscapeMoses bool
}

// WriteText writes one line for each line of the shards, in order, and yields
// the file's digest. The job's scratch folder must be this scheme's own.
func WriteText(s beam.Scope, job stage.Job, params TextParams, shards stage.Items[Shard]) stage.Items[store.Digest] {
	s = s.Scope("segmenting.WriteText")
	blocks := cutBlocks.Apply(s, job, struct{}{}, shards)
	return joinText.Apply(s, job, params, writeBlock.Apply(s, job, params, blocks))
}

// blockLines is the size of the blocks that are compressed apart. They are cut
// by line number, so that the file's bytes do not depend on the sharding.
const blockLines = 1 << 16

type block struct {
	Index int
	Spans []span
}

// span is the lines of a shard from Start up to End.
type span struct {
	Shard      Shard
	Start, End int
}

var cutBlocks = stage.Gather("plan text", func(_ context.Context, _ stage.Job, _ struct{}, shards []Shard) ([]block, error) {
	blocks, room := []block{{}}, blockLines
	for _, shard := range shards {
		for start := 0; start < shard.Lines; {
			if room == 0 {
				blocks, room = append(blocks, block{Index: len(blocks)}), blockLines
			}
			last, n := &blocks[len(blocks)-1], min(room, shard.Lines-start)
			last.Spans = append(last.Spans, span{shard, start, start + n})
			start, room = start+n, room-n
		}
	}
	return blocks, nil
})

func (p TextParams) file(job stage.Job) store.Assembly {
	return store.Assembly{Path: p.Path, Scratch: store.Join(job.Scratch, "text")}
}

var writeBlock = stage.Map("write text", func(ctx context.Context, job stage.Job, p TextParams, b block) (store.Part, error) {
	return stage.Once(ctx, job, fmt.Sprint("block-", b.Index), func(string) (store.Part, error) {
		return p.file(job).WritePart(ctx, fmt.Sprint(b.Index), 0, func(w io.Writer) (err error) {
			out := compression.ForName(p.Path).NewWriter(w)
			for i := 0; i < len(b.Spans) && err == nil; i++ {
				err = b.Spans[i].write(ctx, p, out)
			}
			return errors.Join(err, out.Close())
		})
	})
})

func (s span) write(ctx context.Context, p TextParams, out io.Writer) error {
	shard, err := s.Shard.load(ctx)
	if err != nil {
		return err
	}
	tokens, number := shard.Words(p.Scheme), 0
	for i := 0; p.EscapeMoses && i < len(tokens); i++ {
		tokens[i] = clean.AppendMosesEscaped(nil, tokens[i])
	}
	var line []byte
	for words := range shard.Lines() {
		number++
		if number <= s.Start {
			continue
		}
		line = line[:0]
		for _, word := range words {
			line = append(append(line, tokens[word]...), ' ')
		}
		line = append(line[:max(len(line)-1, 0)], '\n')
		if _, err := out.Write(line); err != nil || number == s.End {
			return err
		}
	}
	return nil
}

var joinText = stage.Gather("finish text", func(ctx context.Context, job stage.Job, p TextParams, parts []store.Part) ([]store.Digest, error) {
	digest, err := stage.Once(ctx, job, "joined", func(string) (store.Digest, error) { return p.file(job).Finish(ctx, parts) })
	if err != nil {
		return nil, err
	}
	return []store.Digest{digest}, p.file(job).Discard(ctx)
})
