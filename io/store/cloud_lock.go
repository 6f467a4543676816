package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"time"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// Cloud Storage cannot tell that a client has died, so a lock there is a lease:
// its holder rewrites it at every heartbeat, and whoever sees it miss
// leaseBeats of them takes it over. No two clocks are ever compared.
var heartbeat = 5 * time.Second

const leaseBeats = 8

type lease struct {
	path, version string
}

func (cloud) lock(ctx context.Context, path string) (context.Context, func(), error) {
	abandoned, err := awaitAbandoned(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	l := &lease{path, abandoned}
	if err := l.renew(ctx); err != nil {
		return nil, nil, err
	}
	held, lose := context.WithCancelCause(ctx)
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		lose(l.keep(context.WithoutCancel(ctx), stop))
	}()
	return held, func() { close(stop); <-stopped }, nil
}

// awaitAbandoned returns the version of a lease that nobody renews, or "" if
// there is no lease.
func awaitAbandoned(ctx context.Context, path string) (string, error) {
	first, err := Stat(ctx, path)
	if err != nil {
		return "", unlessMissing(err)
	}
	slog.InfoContext(ctx, fmt.Sprintf("%s is locked: watching it for up to %v to see whether its holder is alive",
		path, leaseBeats*heartbeat))
	for range leaseBeats {
		select {
		case <-ctx.Done():
			return "", ctx.Err()
		case <-time.After(heartbeat):
		}
		switch now, err := Stat(ctx, path); {
		case errors.Is(err, fs.ErrNotExist):
			return "", nil
		case err != nil:
			return "", err
		case now.Version != first.Version:
			return "", locked(path)
		}
	}
	return first.Version, nil
}

// renew gives up in time for the holder to stop before another takes over.
func (l *lease) renew(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, (leaseBeats-2)*heartbeat)
	defer cancel()
	version, err := Swap(ctx, l.path, l.version, []byte("wasl-lease 1 "+rand.Text()+"\n"))
	if err == nil {
		l.version = version
	}
	return err
}

// keep renews the lease until stop is closed, and then gives it back.
func (l *lease) keep(ctx context.Context, stop <-chan struct{}) error {
	for {
		select {
		case <-stop:
			l.release(ctx)
			return nil
		case <-time.After(heartbeat):
			if err := l.renew(ctx); err != nil {
				return fault.Busy.Errorf("lost the lock, so another run may have taken over: %w", err)
			}
		}
	}
}

func (l *lease) release(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, heartbeat)
	defer cancel()
	if handle, err := object(l.path); err == nil {
		_ = handle.If(stillAt(l.version)).Delete(ctx) // if this fails, the lease runs out
	}
}
