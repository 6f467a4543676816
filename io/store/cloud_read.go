package store

import (
	"context"
	"errors"
	"io"
	"net/http"

	"cloud.google.com/go/storage"
)

func (cloud) read(ctx context.Context, path string, offset, length int64) (io.ReadCloser, error) {
	handle, err := object(path)
	if err != nil {
		return nil, err
	}
	reader, err := readRange(ctx, handle, offset, length)
	return reader, explain("open", path, err)
}

// readRange leaves it to the client to resume a cut connection within the same
// generation, and to check the checksum of an object that is read whole.
func readRange(ctx context.Context, handle *storage.ObjectHandle, offset, length int64) (io.ReadCloser, error) {
	reader, err := handle.NewRangeReader(ctx, offset, length)
	if status(err) == http.StatusRequestedRangeNotSatisfiable {
		return http.NoBody, nil // as on disk, there is nothing past the end
	}
	if err != nil {
		return nil, err
	}
	return reader, nil
}

// cloudFile reads one generation of an object, whatever is written meanwhile.
type cloudFile struct {
	ctx    context.Context
	path   string
	handle *storage.ObjectHandle
	size   int64
}

func (cloud) open(ctx context.Context, path string) (File, error) {
	handle, err := object(path)
	if err != nil {
		return nil, err
	}
	attrs, err := handle.Attrs(ctx)
	if err != nil {
		return nil, explain("open", path, err)
	}
	return cloudFile{ctx, path, handle.Generation(attrs.Generation), attrs.Size}, nil
}

func (f cloudFile) Size() int64  { return f.size }
func (f cloudFile) Close() error { return nil }

func (f cloudFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 { // the client would count from the end
		return 0, explain("read", f.path, errors.New("negative offset"))
	}
	length := max(0, min(int64(len(p)), f.size-offset))
	if length > 0 {
		reader, err := readRange(f.ctx, f.handle, offset, length)
		if err != nil {
			return 0, explain("read", f.path, err)
		}
		defer reader.Close()
		if n, err := io.ReadFull(reader, p[:length]); err != nil {
			return n, explain("read", f.path, err)
		}
	}
	if length < int64(len(p)) {
		return int(length), io.EOF
	}
	return len(p), nil
}
