package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"cloud.google.com/go/storage"
	"google.golang.org/api/googleapi"
	"google.golang.org/api/iterator"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// cloud is Google Cloud Storage.
type cloud struct{}

const (
	cloudScheme = "gs://"
	// cloudRequests is how many independent requests one call makes at a time.
	cloudRequests = 32
	reachTimeout  = 8 * time.Second
)

// locate splits a gs:// path into its bucket and the name within it.
func locate(path string) (*storage.BucketHandle, string, error) {
	rest, ok := strings.CutPrefix(path, cloudScheme)
	if !ok {
		scheme, _, _ := strings.Cut(path, "://") // the rest may hold a password
		return nil, "", fault.Invalid.Errorf("%s:// is not supported: give a local path or gs://bucket/name", scheme)
	}
	bucket, name, _ := strings.Cut(rest, "/")
	if bucket == "" || strings.ContainsAny(bucket, globCharacters) {
		return nil, "", fault.Invalid.Errorf("%s names no single bucket: write gs://bucket/name", path)
	}
	client, err := cloudClient()
	if err != nil {
		return nil, "", err
	}
	return client.Bucket(bucket), name, nil
}

// object returns a handle that reads the bytes as they are stored. The service
// would otherwise unpack an object with gzip content encoding, and then its
// size, its checksum and byte ranges would all be wrong.
func object(path string) (*storage.ObjectHandle, error) {
	bucket, name, err := locate(path)
	if err != nil {
		return nil, err
	}
	return bucket.Object(name).ReadCompressed(true), nil
}

// explain turns the client's errors into those that the package promises.
func explain(op, path string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, storage.ErrObjectNotExist):
		err = fs.ErrNotExist
	case errors.Is(err, storage.ErrBucketNotExist):
		err = fault.Unavailable.Errorf("the bucket does not exist: check its name, or create it")
	case status(err) == http.StatusUnauthorized:
		err = fault.Unavailable.Errorf("the credentials were refused: %s (%w)", credentialsRemedy, err)
	case status(err) == http.StatusForbidden:
		err = fault.Unavailable.Errorf("access denied: "+
			"give the account the role Storage Object User on the bucket (%w)", err)
	}
	return &fs.PathError{Op: op, Path: path, Err: err}
}

func status(err error) int {
	if answer, ok := errors.AsType[*googleapi.Error](err); ok {
		return answer.Code
	}
	return 0
}

// reach lists one object, since reading a bucket's own attributes takes a
// permission that nothing else here needs.
func (cloud) reach(ctx context.Context, path string) error {
	bucket, name, err := locate(path)
	if err != nil {
		return err
	}
	limited, cancel := context.WithTimeout(ctx, reachTimeout)
	defer cancel()
	objects := bucket.Objects(limited, &storage.Query{Prefix: literalPrefix(name)})
	objects.PageInfo().MaxSize = 1
	if _, err = objects.Next(); err == nil || errors.Is(err, iterator.Done) {
		return nil
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if request, ok := errors.AsType[*url.Error](err); ok {
		err = request.Err // without a screenful of query parameters
	}
	if err = explain("reach", path, err); errors.Is(err, fault.Unavailable) {
		return err
	}
	return fault.Unavailable.Errorf("cannot use Cloud Storage: check the network; for credentials, %s (%w)",
		credentialsRemedy, err)
}

func attributes(ctx context.Context, path string) (*storage.ObjectAttrs, error) {
	handle, err := object(path)
	if err != nil {
		return nil, err
	}
	attrs, err := handle.Attrs(ctx)
	return attrs, explain("stat", path, err)
}

func describeObject(bucket string, attrs *storage.ObjectAttrs) Info {
	return Info{
		Path:    fmt.Sprintf("%s%s/%s", cloudScheme, bucket, attrs.Name),
		Size:    attrs.Size,
		Version: strconv.FormatInt(attrs.Generation, 10),
	}
}

func (cloud) stat(ctx context.Context, path string) (Info, error) {
	attrs, err := attributes(ctx, path)
	if err != nil {
		return Info{}, err
	}
	return describeObject(attrs.Bucket, attrs), nil
}

func (cloud) checksum(ctx context.Context, path string) (Digest, error) {
	attrs, err := attributes(ctx, path)
	if err != nil {
		return Digest{}, err
	}
	return Digest{Size: attrs.Size, CRC32C: attrs.CRC32C}, nil
}

// sync has nothing to do: an object is durable once it is visible.
func (cloud) sync(context.Context, string) error { return nil }
