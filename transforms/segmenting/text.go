package segmenting

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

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
	blocks := cutBlocks.Apply(s, job, params, shards)
	if params.file(job).Sized {
		blocks = placeBlocks.Apply(s, job, none{}, measureBlock.Apply(s, job, params, blocks))
	}
	return joinText.Apply(s, job, params, writeBlock.Apply(s, job, params, blocks))
}

func (p TextParams) compressed() bool { return compression.ForName(p.Path) != compression.None }

// file is sized if that lets the blocks go straight to their places.
func (p TextParams) file(job stage.Job) store.Assembly {
	sized := store.IsLocal(p.Path) && !p.compressed()
	return store.Assembly{Path: p.Path, Scratch: store.Join(job.Scratch, "text"), Sized: sized}
}

// compressedLines is the size of the blocks that are compressed apart. They are cut
// by line number, so that the file's bytes do not depend on the sharding.
const compressedLines = 1 << 16

type block struct {
	Index        int
	Spans        []span
	Offset, Size int64 // if the file is sized
}

// span is the lines of a shard from Start up to End.
type span struct {
	Shard      Shard
	Start, End int
}

var cutBlocks = stage.Gather("plan text", func(
	_ context.Context, job stage.Job, p TextParams, shards []Shard,
) ([]block, error) {
	if p.compressed() {
		return cutByLines(shards, compressedLines), nil
	}
	const mostShards = 16
	blocks := make([]block, job.Tasks(int64(len(shards)), 1, mostShards))
	for i := range blocks {
		blocks[i].Index = i
	}
	for i, shard := range shards {
		b := &blocks[i*len(blocks)/len(shards)]
		b.Spans = append(b.Spans, span{shard, 0, shard.Lines})
	}
	return blocks, nil
})

func cutByLines(shards []Shard, lines int) []block {
	blocks, room := []block{{}}, lines
	for _, shard := range shards {
		for start := 0; start < shard.Lines; {
			if room == 0 {
				blocks, room = append(blocks, block{Index: len(blocks)}), lines
			}
			last, n := &blocks[len(blocks)-1], min(room, shard.Lines-start)
			last.Spans = append(last.Spans, span{shard, start, start + n})
			start, room = start+n, room-n
		}
	}
	return blocks
}

// read returns the tokens of each of the shard's words, and the words of each of the span's lines.
func (s span) read(ctx context.Context, p TextParams) ([][]byte, iter.Seq[[]uint32], error) {
	analysed, err := s.Shard.load(ctx, p.Scheme)
	if err != nil {
		return nil, nil, err
	}
	tokens := analysed.Words(p.Scheme)
	for i := 0; p.EscapeMoses && i < len(tokens); i++ {
		tokens[i] = clean.AppendMosesEscaped(nil, tokens[i])
	}
	lines := func(yield func([]uint32) bool) {
		number := 0
		for words := range analysed.Lines() {
			if number == s.End || number >= s.Start && !yield(words) {
				return
			}
			number++
		}
	}
	return tokens, lines, nil
}

var measureBlock = stage.Map("measure text", func(
	ctx context.Context, _ stage.Job, p TextParams, b block,
) (block, error) {
	for _, span := range b.Spans {
		tokens, lines, err := span.read(ctx, p)
		if err != nil {
			return b, err
		}
		for words := range lines {
			size := max(len(words), 1) // the spaces and the end of the line
			for _, word := range words {
				size += len(tokens[word])
			}
			b.Size += int64(size)
		}
	}
	return b, nil
})

var placeBlocks = stage.Gather("place text", func(
	_ context.Context, _ stage.Job, _ none, blocks []block,
) ([]block, error) {
	for i := 1; i < len(blocks); i++ {
		blocks[i].Offset = blocks[i-1].Offset + blocks[i-1].Size
	}
	return blocks, nil
})

var writeBlock = stage.Map("write text", func(
	ctx context.Context, job stage.Job, p TextParams, b block,
) (store.Part, error) {
	return stage.Once(ctx, job, fmt.Sprint("block-", b.Index), func(string) (store.Part, error) {
		return p.file(job).WritePart(ctx, fmt.Sprint(b.Index), b.Offset, func(w io.Writer) (err error) {
			out := compression.ForName(p.Path).NewWriter(w)
			for i := 0; i < len(b.Spans) && err == nil; i++ {
				err = b.Spans[i].write(ctx, p, out)
			}
			return errors.Join(err, out.Close())
		})
	})
})

func (s span) write(ctx context.Context, p TextParams, out io.Writer) error {
	tokens, lines, err := s.read(ctx, p)
	if err != nil {
		return err
	}
	var line []byte
	for words := range lines {
		line = line[:0]
		for _, word := range words {
			line = append(append(line, tokens[word]...), ' ')
		}
		line = append(line[:max(len(line)-1, 0)], '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return nil
}

var joinText = stage.Gather("finish text", finishText)

func finishText(ctx context.Context, job stage.Job, p TextParams, parts []store.Part) ([]store.Digest, error) {
	file := p.file(job)
	digest, err := stage.Once(ctx, job, "joined", func(string) (store.Digest, error) { return file.Finish(ctx, parts) })
	if err != nil {
		return nil, err
	}
	return []store.Digest{digest}, file.Discard(ctx)
}
