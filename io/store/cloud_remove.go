package store

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"mime"
	"mime/multipart"
	"net/http"
	"net/textproto"
	"net/url"
	"slices"

	"golang.org/x/sync/errgroup"
)

// batchLimit is the most calls that the service takes in one batch request.
const batchLimit = 100

func (cloud) remove(ctx context.Context, path string) error {
	handle, err := object(path)
	if err != nil {
		return err
	}
	return unlessMissing(explain("remove", path, handle.Delete(ctx)))
}

func (c cloud) removeAll(ctx context.Context, dir string) error {
	files, err := c.list(ctx, dir)
	if err != nil {
		return err
	}
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = file.Path
	}
	return c.removeEach(ctx, paths)
}

// removeEach deletes in batches. What a batch fails to delete is tried by itself, which brings the client's
// retries and errors, and serves an endpoint that knows no batches.
func (c cloud) removeEach(ctx context.Context, paths []string) error {
	batches := slices.Collect(slices.Chunk(paths, batchLimit))
	left := make([][]string, len(batches))
	var requests errgroup.Group
	requests.SetLimit(cloudRequests)
	for i, batch := range batches {
		requests.Go(func() (err error) {
			left[i], err = removeBatch(ctx, batch)
			return err
		})
	}
	if err := requests.Wait(); err != nil {
		return err
	}
	return removeSingly(ctx, c, slices.Concat(left...))
}

// removeBatch returns the paths that may still exist.
func removeBatch(ctx context.Context, paths []string) (left []string, _ error) {
	if len(paths) == 1 {
		return paths, nil
	}
	client, err := cloudClient()
	if err != nil {
		return nil, err
	}
	request, err := newBatchRequest(ctx, client.batchURL, paths)
	if err != nil {
		return nil, err
	}
	var statuses map[string]int
	if response, err := client.http.Do(request); err == nil {
		defer response.Body.Close()
		statuses = readStatuses(response)
	}
	for i, path := range paths {
		switch statuses[fmt.Sprintf("<response-%d>", i)] {
		case http.StatusOK, http.StatusNoContent, http.StatusNotFound:
		default:
			left = append(left, path)
		}
	}
	return left, nil
}

// newBatchRequest speaks the JSON API's batch format, which Google's Go client does not.
func newBatchRequest(ctx context.Context, batchURL string, paths []string) (*http.Request, error) {
	var body bytes.Buffer
	calls := multipart.NewWriter(&body)
	for i, path := range paths {
		bucket, name, err := locate(path)
		if err != nil {
			return nil, err
		}
		header := textproto.MIMEHeader{"Content-Type": {"application/http"}, "Content-ID": {fmt.Sprintf("<%d>", i)}}
		call, err := calls.CreatePart(header)
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(call, "DELETE /storage/v1/b/%s/o/%s HTTP/1.1\r\n\r\n",
			url.PathEscape(bucket.BucketName()), url.PathEscape(name))
	}
	if err := calls.Close(); err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, batchURL, &body)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "multipart/mixed; boundary="+calls.Boundary())
	return request, nil
}

// readStatuses returns the status of each call of a batch by its content id, as far as they can be read.
func readStatuses(response *http.Response) map[string]int {
	// An answer that is no batch has no boundary, and so no parts.
	_, parameters, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	answers := multipart.NewReader(response.Body, parameters["boundary"])
	statuses := map[string]int{}
	for {
		part, err := answers.NextPart()
		if err != nil {
			return statuses
		}
		var protocol string
		var code int
		if _, err := fmt.Fscan(bufio.NewReader(part), &protocol, &code); err == nil {
			statuses[part.Header.Get("Content-ID")] = code
		}
	}
}
