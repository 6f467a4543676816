package mttrain

import (
	"context"
	"io"
	"strconv"

	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

func assembly(job stage.Job, p Params, file builds.File) store.Assembly {
	return store.Assembly{Path: store.Join(p.Dir, file.Path), Scratch: store.Join(job.Scratch, "parts", file.Path)}
}

func writePart(ctx context.Context, a store.Assembly, number int, data []byte) (store.Part, error) {
	return a.WritePart(ctx, strconv.Itoa(number), 0, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// join makes a file of its parts, and frees their space.
func join(ctx context.Context, job stage.Job, p Params, file builds.File, parts []store.Part) (builds.File, error) {
	a := assembly(job, p, file)
	digest, err := stage.Once(ctx, job, "joined/"+file.Path, func(string) (store.Digest, error) {
		return a.Finish(ctx, parts)
	})
	if err != nil {
		return file, err
	}
	return file.With(digest), a.Discard(ctx)
}
