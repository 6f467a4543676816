package transforms

import (
	"context"
	"crypto/sha256"
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/wasl-nlp/wasl/internal/text/clean"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/ingest"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func init() {
	beam.RegisterType(reflect.TypeFor[chunkFile]())
	register.DoFn3x1[context.Context, string, func(chunkFile), error](&chunkFn{})
	register.Emitter1[chunkFile]()
}

// chunkBytes is the most text in a chunk. A bundle's last chunk is smaller.
const chunkBytes = 16 << 20

// toChunks gathers lines into the files that Wasl's stages work on, and cleans them up as [Segment] does if asked to.
func toChunks(s beam.Scope, job stage.Job, lines beam.PCollection, cleaned bool) stage.Items[ingest.Chunk] {
	files := beam.ParDo(s, &chunkFn{Dir: store.Join(job.Scratch, "lines"), Clean: cleaned}, lines)
	return asChunk.Apply(s, job, struct{}{}, stage.From[chunkFile](s, files))
}

// chunkFile is an [ingest.Chunk] without its list, which Flink's coder for structs would misread.
type chunkFile struct {
	Path, Digest string
	Lines, Bytes int64
}

var asChunk = stage.Each("list chunk", func(_ struct{}, file chunkFile) []ingest.Chunk {
	return []ingest.Chunk{{Path: file.Path, Digest: file.Digest, Lines: int(file.Lines), Bytes: file.Bytes}}
})

type chunkFn struct {
	Dir   string
	Clean bool

	cleaner clean.Cleaner
	text    []byte
	lines   int64
}

// StartBundle forgets the lines of a bundle that failed.
func (fn *chunkFn) StartBundle(context.Context, func(chunkFile)) { fn.text, fn.lines = fn.text[:0], 0 }

func (fn *chunkFn) ProcessElement(ctx context.Context, element string, emit func(chunkFile)) error {
	if !utf8.ValidString(element) {
		return fmt.Errorf("the line %.60q is not UTF-8: read the text with transforms.Read, which decodes it", element)
	}
	for line := range strings.SplitSeq(strings.TrimSuffix(element, "\n"), "\n") {
		if fn.Clean {
			cleaned, _ := fn.cleaner.Line([]byte(line))
			fn.text = append(fn.text, cleaned...)
		} else {
			fn.text = append(fn.text, line...)
		}
		fn.text = append(fn.text, '\n')
		fn.lines++
	}
	if len(fn.text) < chunkBytes {
		return nil
	}
	return fn.FinishBundle(ctx, emit)
}

func (fn *chunkFn) FinishBundle(ctx context.Context, emit func(chunkFile)) error {
	if fn.lines == 0 {
		return nil
	}
	digest := fmt.Sprintf("%x", sha256.Sum256(fn.text))
	file := chunkFile{store.Join(fn.Dir, digest), digest, fn.lines, int64(len(fn.text))}
	if _, err := store.WriteFile(ctx, file.Path, fn.text); err != nil {
		return err
	}
	emit(file)
	fn.text, fn.lines = fn.text[:0], 0
	return nil
}
