package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"cloud.google.com/go/storage"
	"github.com/googleapis/gax-go/v2"
	"golang.org/x/sync/errgroup"
)

const (
	// uploadChunk is the most that is sent, and held for a retry, at a time.
	uploadChunk = 8 << 20
	// composeLimit is the most objects that the service joins in one request.
	composeLimit = 32
)

// cloudDraft holds a small object back until it is committed, and streams a
// large one as a resumable upload, which stays invisible until it is finished.
type cloudDraft struct {
	ctx     context.Context
	abandon context.CancelFunc
	path    string
	handle  *storage.ObjectHandle
	digest  Digest
	held    []byte
	stream  *storage.Writer
}

func (cloud) create(ctx context.Context, path string) (draft, error) {
	handle, err := object(path)
	if err != nil {
		return nil, err
	}
	ctx, abandon := context.WithCancel(ctx)
	return &cloudDraft{ctx: ctx, abandon: abandon, path: path, handle: handle}, nil
}

func (d *cloudDraft) Write(p []byte) (int, error) {
	d.digest.add(p)
	if d.stream != nil {
		n, err := d.stream.Write(p)
		return n, explain("write", d.path, err)
	}
	d.held = append(d.held, p...)
	if len(d.held) > uploadChunk {
		if err := d.startStream(); err != nil {
			return 0, explain("write", d.path, err)
		}
	}
	return len(p), nil
}

// startStream retries the request that opens a resumable upload, which is the
// one request that the client does not. As more than a chunk is held, writing it
// returns only after that request.
func (d *cloudDraft) startStream() error {
	for backoff, attempt := newBackoff(), 1; ; attempt++ {
		stream := newUpload(d.ctx, d.handle, uploadChunk) // it sends the checksum with the last chunk
		_, err := stream.Write(d.held)
		if err == nil {
			d.stream, d.held = stream, nil
			return nil
		}
		if attempt == maxAttempts || !storage.ShouldRetry(err) || gax.Sleep(d.ctx, backoff.Pause()) != nil {
			return err
		}
	}
}

func (d *cloudDraft) commit() error {
	defer d.abandon()
	if d.stream == nil {
		_, err := upload(d.ctx, d.handle, d.held)
		return explain("write", d.path, err)
	}
	if err := d.stream.Close(); err != nil {
		return explain("write", d.path, err)
	}
	return confirm(d.ctx, d.path, d.stream.Attrs(), d.digest)
}

// confirm deletes a new object that is not what was written. Google's service
// has refused it already; not every service with the same interface does.
func confirm(ctx context.Context, path string, stored *storage.ObjectAttrs, written Digest) error {
	if (Digest{stored.Size, stored.CRC32C}) == written {
		return nil
	}
	return errors.Join(fmt.Errorf("%s was stored with other bytes than were written", path), Remove(ctx, path))
}

func (d *cloudDraft) discard() { d.abandon() }

func newUpload(ctx context.Context, handle *storage.ObjectHandle, chunkSize int) *storage.Writer {
	w := handle.NewWriter(ctx)
	w.ChunkSize, w.ForceEmptyContentType = chunkSize, true
	return w
}

// upload sends data in one request, with its checksum first so that the service
// refuses damaged bytes instead of storing them.
func upload(ctx context.Context, handle *storage.ObjectHandle, data []byte) (generation int64, _ error) {
	var digest Digest
	digest.add(data)
	w := newUpload(ctx, handle, len(data)+1)
	w.CRC32C, w.SendCRC32C = digest.CRC32C, true
	if _, err := w.Write(data); err != nil {
		return 0, err
	}
	if err := w.Close(); err != nil {
		return 0, err
	}
	return w.Attrs().Generation, nil
}

func (cloud) swap(ctx context.Context, path, version string, data []byte) (string, error) {
	handle, err := object(path)
	if err != nil {
		return "", err
	}
	generation, err := upload(ctx, handle.If(stillAt(version)), data)
	if status(err) != http.StatusPreconditionFailed {
		return strconv.FormatInt(generation, 10), explain("write", path, err)
	}
	// When only the answer to a write is lost, its retry fails on that very write.
	stored, version, err := ReadVersion(ctx, path)
	if err == nil && bytes.Equal(stored, data) {
		return version, nil
	}
	return "", errors.Join(changed(path), unlessMissing(err))
}

func stillAt(version string) storage.Conditions {
	generation, err := strconv.ParseInt(version, 10, 64)
	return storage.Conditions{GenerationMatch: generation, DoesNotExist: err != nil}
}

// concat joins objects on the service, as a tree of compose requests whose
// inner nodes lie beside the parts.
func (cloud) concat(ctx context.Context, path string, parts []string, whole Digest) error {
	target, err := object(path)
	if err != nil {
		return err
	}
	if len(parts) == 0 {
		_, err := upload(ctx, target, nil)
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
