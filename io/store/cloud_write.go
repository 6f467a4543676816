package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"

	"cloud.google.com/go/storage"
	"github.com/googleapis/gax-go/v2"
)

// singleUploadLimit is the largest object that is sent in one request.
var singleUploadLimit int64 = 64 << 20

// uploadChunk is how much of a larger object is sent, and held in memory for a retry, at a time.
const uploadChunk = 8 << 20

// cloudDraft spools an object until it is committed, and sends it in one request. If it grows too large for
// that it goes on as a resumable upload, which stays invisible until it is finished.
type cloudDraft struct {
	ctx     context.Context
	abandon context.CancelFunc
	path    string
	handle  *storage.ObjectHandle
	digest  Digest
	held    backlog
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
	if err := CheckSize(d.path, d.digest.Size); err != nil {
		return 0, err
	}
	if d.stream != nil {
		n, err := d.stream.Write(p)
		return n, explain("write", d.path, err)
	}
	err := d.held.add(p)
	if err == nil && d.held.size > singleUploadLimit {
		err = d.startStream()
	}
	if err != nil {
		return 0, explain("write", d.path, err)
	}
	return len(p), nil
}

// startStream retries the request that opens a resumable upload, which the client does not. As more than a
// chunk is held, writing it returns only after that request.
func (d *cloudDraft) startStream() error {
	defer d.held.release()
	return retry(d.ctx, func() error {
		d.stream = newUpload(d.ctx, d.handle, uploadChunk) // it sends the checksum with the last chunk
		_, err := io.Copy(d.stream, d.held.reader())
		return err
	})
}

func (d *cloudDraft) commit() error {
	defer d.discard()
	if d.stream == nil {
		_, err := upload(d.ctx, d.handle, d.digest, d.held.reader)
		return explain("write", d.path, err)
	}
	if err := d.stream.Close(); err != nil {
		return explain("write", d.path, err)
	}
	return confirm(d.ctx, d.path, d.stream.Attrs(), d.digest)
}

func (d *cloudDraft) discard() {
	d.abandon()
	d.held.release()
}

// confirm deletes a new object that is not what was written. Google's service
// has refused it already; not every service with the same interface does.
func confirm(ctx context.Context, path string, stored *storage.ObjectAttrs, written Digest) error {
	if (Digest{stored.Size, stored.CRC32C}) == written {
		return nil
	}
	return errors.Join(fmt.Errorf("%s was stored with other bytes than were written", path), Remove(ctx, path))
}

// newUpload takes a chunk size of 0 for a single request, which the client neither buffers nor retries.
func newUpload(ctx context.Context, handle *storage.ObjectHandle, chunkSize int) *storage.Writer {
	w := handle.NewWriter(ctx)
	w.ChunkSize, w.ForceEmptyContentType = chunkSize, true
	w.ChunkRetryDeadline = retryDeadline
	return w
}

// upload sends an object in one request, with its checksum first so that the service refuses damaged bytes
// instead of storing them.
func upload(
	ctx context.Context, handle *storage.ObjectHandle, digest Digest, open func() io.Reader,
) (generation int64, _ error) {
	err := retry(ctx, func() error {
		ctx, abandon := context.WithCancel(ctx)
		defer abandon()
		w := newUpload(ctx, handle, 0)
		w.CRC32C, w.SendCRC32C = digest.CRC32C, true
		_, err := io.Copy(w, open())
		if err != nil && !errors.Is(err, io.ErrClosedPipe) { // why the request ended early is for Close to say
			return err
		}
		if err := w.Close(); err != nil {
			return err
		}
		generation = w.Attrs().Generation
		return nil
	})
	return generation, err
}

func uploadBytes(ctx context.Context, handle *storage.ObjectHandle, data []byte) (generation int64, _ error) {
	var digest Digest
	digest.add(data)
	return upload(ctx, handle, digest, func() io.Reader { return bytes.NewReader(data) })
}

// retry repeats a request as the client would.
func retry(ctx context.Context, request func() error) error {
	for backoff, attempt := newBackoff(), 1; ; attempt++ {
		err := request()
		if attempt == maxAttempts || !storage.ShouldRetry(err) {
			return err
		}
		if interrupted := gax.Sleep(ctx, backoff.Pause()); interrupted != nil {
			return errors.Join(interrupted, err)
		}
	}
}

func (cloud) swap(ctx context.Context, path, version string, data []byte) (string, error) {
	handle, err := object(path)
	if err != nil {
		return "", err
	}
	generation, err := uploadBytes(ctx, handle.If(stillAt(version)), data)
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
