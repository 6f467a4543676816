package store

import (
	"context"
	"io"
	"net/http"
	"sync/atomic"
)

// Usage is how much was asked of storage.
type Usage struct {
	// Requests counts HTTP requests to Cloud Storage, repeated ones too. On disk it counts the files that
	// were opened, created, described or removed, and the folders that were listed.
	Requests int64
	// BytesRead and BytesWritten are those of HTTP bodies, or of files on disk. Mapped files are not counted.
	BytesRead, BytesWritten int64
}

// Meter adds up the use of storage. It is safe for concurrent use.
type Meter struct {
	outer                   *Meter
	requests, read, written atomic.Int64
}

type meterKey struct{}

// Metered returns a context, and a meter of all that this package does under it. Meters nest: an outer one
// also counts what an inner one does.
func Metered(ctx context.Context) (context.Context, *Meter) {
	meter := &Meter{outer: meterOf(ctx)}
	return context.WithValue(ctx, meterKey{}, meter), meter
}

// Usage returns the totals so far.
func (m *Meter) Usage() Usage {
	return Usage{Requests: m.requests.Load(), BytesRead: m.read.Load(), BytesWritten: m.written.Load()}
}

// meterOf returns nil, which counts nothing, if the context has no meter.
func meterOf(ctx context.Context) *Meter {
	meter, _ := ctx.Value(meterKey{}).(*Meter)
	return meter
}

func (m *Meter) add(usage Usage) {
	for ; m != nil; m = m.outer {
		m.requests.Add(usage.Requests)
		m.read.Add(usage.BytesRead)
		m.written.Add(usage.BytesWritten)
	}
}

func (m *Meter) addRead(n int)    { m.add(Usage{BytesRead: int64(n)}) }
func (m *Meter) addWritten(n int) { m.add(Usage{BytesWritten: int64(n)}) }

// countRequest counts one request, and returns the meter for its bytes.
func countRequest(ctx context.Context) *Meter {
	meter := meterOf(ctx)
	meter.add(Usage{Requests: 1})
	return meter
}

// countingReader reports the size of every read.
type countingReader struct {
	io.ReadCloser
	count func(int)
}

func (r countingReader) Read(p []byte) (int, error) {
	n, err := r.ReadCloser.Read(p)
	r.count(n)
	return n, err
}

// meteredDraft counts what is written to a file on disk.
type meteredDraft struct {
	draft
	meter *Meter
}

func (d meteredDraft) Write(p []byte) (int, error) {
	n, err := d.draft.Write(p)
	d.meter.addWritten(n)
	return n, err
}

// meteredTransport lies below the client's retries, so it sees every attempt.
type meteredTransport struct{ http.RoundTripper }

func (t meteredTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	meter := countRequest(request.Context())
	if request.Body != nil && request.Body != http.NoBody {
		request = request.Clone(request.Context())
		request.Body = countingReader{request.Body, meter.addWritten}
	}
	response, err := t.RoundTripper.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	response.Body = countingReader{response.Body, meter.addRead}
	return response, nil
}
