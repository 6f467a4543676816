package store_test

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
)

func TestALockHasOneHolder(t *testing.T) {
	store.ShortenLeases(t)
	onEachStore(t, func(t *testing.T, dir string) {
		path := store.Join(dir, "lock")
		for range 2 {
			held, unlock, err := store.Lock(t.Context(), path)
			if err != nil {
				t.Fatal(err)
			}
			if _, _, err := store.Lock(t.Context(), path); !errors.Is(err, fault.Busy) || held.Err() != nil {
				t.Errorf("the second got %v, and the first %v", err, held.Err())
			}
			unlock()
		}
	})
}

func TestADeadRunsLeaseIsTakenOver(t *testing.T) {
	store.ShortenLeases(t)
	gcsemulator.Start(t)
	must(store.WriteFile(t.Context(), bucket+"/lock", []byte("never renewed")))
	_, unlock, err := store.Lock(t.Context(), bucket+"/lock")
	if err != nil {
		t.Fatal(err)
	}
	unlock()
}

func TestARunThatLosesItsLeaseIsStopped(t *testing.T) {
	store.ShortenLeases(t)
	gcsemulator.Start(t)
	held, unlock, err := store.Lock(t.Context(), bucket+"/lock")
	if err != nil {
		t.Fatal(err)
	}
	must(store.WriteFile(t.Context(), bucket+"/lock", []byte("another's")))
	<-held.Done()
	unlock()
	lease := must(store.ReadFile(t.Context(), bucket+"/lock"))
	if !errors.Is(context.Cause(held), fault.Busy) || string(lease) != "another's" {
		t.Errorf("stopped by %v, leaving the lease %q", context.Cause(held), lease)
	}
}

func TestSwapNeedsTheVersionThatIsStored(t *testing.T) {
	onEachStore(t, func(t *testing.T, dir string) {
		path := store.Join(dir, "pointer")
		version := must(store.Swap(t.Context(), path, "", []byte("first")))
		for _, stale := range []string{"", "1"} {
			if _, err := store.Swap(t.Context(), path, stale, []byte("stale")); !errors.Is(err, fault.Busy) {
				t.Errorf("version %q: got %v", stale, err)
			}
		}
		must(store.Swap(t.Context(), path, version, []byte("second")))
		if got := must(store.ReadFile(t.Context(), path)); string(got) != "second" {
			t.Errorf("got %q", got)
		}
	})
}

func TestSwapKnowsItsOwnWriteWhenTheAnswerIsLost(t *testing.T) {
	emulator := gcsemulator.Start(t)
	emulator.Intercept(func(_ http.ResponseWriter, r *http.Request, service http.Handler) {
		service.ServeHTTP(httptest.NewRecorder(), r)
		emulator.Intercept(nil)
		panic(http.ErrAbortHandler)
	})
	version, err := store.Swap(t.Context(), bucket+"/pointer", "", []byte("first"))
	if stored := must(store.Stat(t.Context(), bucket+"/pointer")); err != nil || version != stored.Version {
		t.Errorf("got version %q, %v; want %q", version, err, stored.Version)
	}
}
