package store

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"

	"cloud.google.com/go/storage"
)

var (
	errReplaced = errors.New("it was replaced while it was being read: run again once nothing writes to it")
	errDamaged  = errors.New("the bytes that arrived do not have the object's checksum")
)

// content is what an object held when it was first read. Whoever goes on reading gets those bytes or an error.
type content struct {
	path       string
	handle     *storage.ObjectHandle
	generation int64
	digest     Digest
}

// contradicts reports whether as many bytes as the object holds were received, but not its own.
func (c content) contradicts(received Digest) bool {
	hasChecksum := c.digest.CRC32C != 0
	return hasChecksum && received.Size == c.digest.Size && received != c.digest
}

// A download streams a range of an object.
type download struct {
	ctx context.Context
	content
	body        io.ReadCloser
	offset, end int64
	received    Digest
}

func (cloud) read(ctx context.Context, path string, offset, length int64) (io.ReadCloser, error) {
	if length == 0 {
		_, err := attributes(ctx, path)
		return http.NoBody, err
	}
	d, err := startDownload(ctx, path, offset, length)
	if err != nil {
		return nil, err
	}
	return d, nil
}

func (c cloud) readFile(ctx context.Context, path string) ([]byte, error) {
	data, _, err := c.readVersion(ctx, path)
	return data, err
}

func (cloud) readVersion(ctx context.Context, path string) ([]byte, string, error) {
	d, err := startDownload(ctx, path, 0, -1)
	if err != nil {
		return nil, "", err
	}
	data, err := d.readAll()
	return data, strconv.FormatInt(d.generation, 10), err
}

// startDownload makes one request. A negative offset counts from the end, and a negative length reaches to it.
func startDownload(ctx context.Context, path string, offset, length int64) (*download, error) {
	handle, err := object(path)
	if err != nil {
		return nil, err
	}
	d := &download{ctx: ctx, content: content{path: path, handle: handle}, body: http.NoBody}
	body, err := handle.NewRangeReader(ctx, offset, length)
	if status(err) == http.StatusRequestedRangeNotSatisfiable {
		return d, nil // as on disk, there is nothing past the end
	}
	if err != nil {
		return nil, explain("open", path, err)
	}
	d.generation, d.digest = body.Attrs.Generation, Digest{body.Attrs.Size, body.Attrs.CRC32C}
	d.body, d.offset, d.end = body, body.Attrs.StartOffset, body.Attrs.StartOffset+body.Remain()
	return d, nil
}

// Read leaves it to the client to resume a cut connection, which it does only within a generation.
func (d *download) Read(p []byte) (int, error) {
	n, err := d.body.Read(p)
	d.offset += int64(n)
	d.received.add(p[:n])
	switch {
	case errors.Is(err, io.EOF) && d.contradicts(d.received):
		err = errDamaged
	case errors.Is(err, io.EOF):
		return n, io.EOF
	case errors.Is(err, storage.ErrObjectNotExist):
		err = d.resume()
	}
	return n, explain("read", d.path, err)
}

func (d *download) resume() error {
	body, err := d.request(d.ctx, d.offset, d.end-d.offset)
	if err != nil {
		return err
	}
	_ = d.body.Close() // it has failed
	d.body = body
	return nil
}

func (d *download) Close() error { return d.body.Close() }

func (d *download) readAll() ([]byte, error) {
	defer d.Close()
	if d.end < d.offset { // a proxy has left the length out
		return io.ReadAll(d)
	}
	data := make([]byte, d.end-d.offset)
	if _, err := io.ReadFull(d, data); err != nil {
		return nil, err
	}
	_, err := io.Copy(io.Discard, d) // the checksum is compared at the end
	return data, err
}

// request starts to read a range. A late duplicate of a task writes the same bytes as a new generation, so
// if the content's own generation is gone, one with the same size and checksum takes its place.
func (c content) request(ctx context.Context, offset, length int64) (io.ReadCloser, error) {
	for generation := c.generation; ; {
		body, err := c.handle.Generation(generation).NewRangeReader(ctx, offset, length)
		if err == nil {
			return body, nil
		}
		if !errors.Is(err, storage.ErrObjectNotExist) {
			return nil, err
		}
		now, statErr := c.handle.Attrs(ctx)
		switch {
		case statErr != nil:
			return nil, statErr
		case now.Generation == generation:
			return nil, err
		case Digest{now.Size, now.CRC32C} != c.digest:
			return nil, errReplaced
		}
		generation = now.Generation
	}
}

// openRange streams a range that lies within the content.
func (c content) openRange(ctx context.Context, offset, length int64) (*download, error) {
	body, err := c.request(ctx, offset, length)
	if err != nil {
		return nil, explain("read", c.path, err)
	}
	return &download{ctx: ctx, content: c, body: body, offset: offset, end: offset + length}, nil
}

// fill reads a range that lies within the content.
func (c content) fill(ctx context.Context, p []byte, offset int64) error {
	d, err := c.openRange(ctx, offset, int64(len(p)))
	if err != nil {
		return err
	}
	defer d.Close()
	_, err = io.ReadFull(d, p)
	return err
}
