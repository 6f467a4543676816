package builds

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/io/store"
)

// How many files are checked or synced at a time.
const (
	filesAtOnce   = 8
	objectsAtOnce = 32
)

// Problem is a file that is not as its manifest says.
type Problem struct {
	Path   string `json:"path"`
	Reason string `json:"reason"`
}

// Verify checks the size and checksum of every file. The error is for what kept
// it from looking.
func (b *Build) Verify(ctx context.Context) ([]Problem, error) {
	return b.inspect(ctx, func(ctx context.Context, file File) (store.Digest, error) {
		return store.Checksum(ctx, b.Path(file))
	})
}

// verifySizes is the part of Verify that reads no file.
func (b *Build) verifySizes(ctx context.Context) ([]Problem, error) {
	listed := map[string]store.Info{}
	if !store.IsLocal(b.Dir) { // one request describes a thousand objects
		files, err := store.List(ctx, b.Dir)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			listed[file.Path] = file
		}
	}
	return b.inspect(ctx, func(ctx context.Context, file File) (_ store.Digest, err error) {
		info, isListed := listed[b.Path(file)]
		if !isListed {
			info, err = store.Stat(ctx, b.Path(file))
		}
		return store.Digest{Size: info.Size, CRC32C: file.CRC32C}, err
	})
}

func (b *Build) inspect(
	ctx context.Context, measure func(context.Context, File) (store.Digest, error),
) ([]Problem, error) {
	problems := make([]Problem, len(b.Files))
	err := b.eachFile(ctx, func(ctx context.Context, i int, file File) error {
		switch found, err := measure(ctx, file); {
		case errors.Is(err, fs.ErrNotExist):
			problems[i] = Problem{b.Path(file), "missing"}
		case err != nil:
			return err
		case found.Size != file.Size:
			problems[i] = Problem{b.Path(file), fmt.Sprintf("holds %d bytes, not %d", found.Size, file.Size)}
		case found.CRC32C != file.CRC32C:
			problems[i] = Problem{b.Path(file), fmt.Sprintf("has the checksum %d, not %d", found.CRC32C, file.CRC32C)}
		}
		return nil
	})
	return slices.DeleteFunc(problems, func(p Problem) bool { return p == Problem{} }), err
}

func (b *Build) eachFile(ctx context.Context, visit func(context.Context, int, File) error) error {
	visits, ctx := errgroup.WithContext(ctx)
	visits.SetLimit(objectsAtOnce)
	if store.IsLocal(b.Dir) {
		visits.SetLimit(filesAtOnce)
	}
	for i, file := range b.Files {
		visits.Go(func() error { return visit(ctx, i, file) })
	}
	return visits.Wait()
}
