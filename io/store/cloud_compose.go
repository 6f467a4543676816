package store

import (
	"context"
	"slices"

	"cloud.google.com/go/storage"
	"golang.org/x/sync/errgroup"
)

// composeLimit is the most objects that the service joins in one request.
const composeLimit = 32

// concat joins objects on the service, as a tree of compose requests whose
// inner nodes lie beside the parts.
func (cloud) concat(ctx context.Context, path string, parts []string, whole Digest) error {
	if err := CheckSize(path, whole.Size); err != nil {
		return err
	}
	target, err := object(path)
	if err != nil {
		return err
	}
	if len(parts) == 0 {
		_, err := uploadBytes(ctx, target, nil)
		return explain("write", path, err)
	}
	for len(parts) > composeLimit || len(parts) > 1 && !inBucket(parts[0], target) {
		if parts, err = composeLevel(ctx, parts); err != nil {
			return err
		}
	}
	sources, err := objects(parts)
	if err != nil {
		return err
	}
	var joined *storage.ObjectAttrs
	if inBucket(parts[0], target) {
		composer := target.ComposerFrom(sources...)
		composer.CRC32C, composer.SendCRC32C = whole.CRC32C, true
		joined, err = composer.Run(ctx)
	} else {
		joined, err = target.CopierFrom(sources[0]).Run(ctx) // compose cannot cross buckets
	}
	if err != nil {
		return explain("join", path, err)
	}
	return confirm(ctx, path, joined, whole)
}

func inBucket(path string, other *storage.ObjectHandle) bool {
	handle, err := object(path)
	return err == nil && handle.BucketName() == other.BucketName()
}

// composeLevel joins parts in runs of composeLimit and returns the results.
func composeLevel(ctx context.Context, parts []string) ([]string, error) {
	var joined []string
	requests, ctx := errgroup.WithContext(ctx)
	requests.SetLimit(cloudRequests)
	for run := range slices.Chunk(parts, composeLimit) {
		path := run[0] + ".joined"
		joined = append(joined, path)
		requests.Go(func() error {
			handles, err := objects(append([]string{path}, run...))
			if err != nil {
				return err
			}
			_, err = handles[0].ComposerFrom(handles[1:]...).Run(ctx)
			return explain("join", path, err)
		})
	}
	return joined, requests.Wait()
}

func objects(paths []string) ([]*storage.ObjectHandle, error) {
	handles := make([]*storage.ObjectHandle, len(paths))
	for i, path := range paths {
		var err error
		if handles[i], err = object(path); err != nil {
			return nil, err
		}
	}
	return handles, nil
}
