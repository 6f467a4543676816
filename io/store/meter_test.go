package store_test

import (
	"io"
	"io/fs"
	"net/http"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
)

func TestAMeterCountsFilesAndBytesOnDisk(t *testing.T) {
	path := store.Join(t.TempDir(), "file")
	ctx, outer := store.Metered(t.Context())
	must(store.WriteFile(ctx, path, noise(1000)))
	ctx, inner := store.Metered(ctx)
	must(store.ReadFile(ctx, path))
	reader := must(store.NewReader(ctx, path, 10, 20))
	defer reader.Close()
	must(io.ReadAll(reader))
	file := must(store.Open(ctx, path))
	defer file.Close()
	must(file.ReadAt(make([]byte, 3), 5))
	if got, want := inner.Usage(), (store.Usage{Requests: 3, BytesRead: 1023}); got != want {
		t.Errorf("the inner meter shows %+v, want %+v", got, want)
	}
	if got, want := outer.Usage(), (store.Usage{Requests: 4, BytesRead: 1023, BytesWritten: 1000}); got != want {
		t.Errorf("the outer meter shows %+v, want %+v", got, want)
	}
}

func TestAMeterCountsEveryAttemptAtARequest(t *testing.T) {
	emulator := gcsemulator.Start(t)
	emulator.Intercept(everyOther(answer(http.StatusServiceUnavailable)))
	ctx, meter := store.Metered(t.Context())
	const size = 100_000
	must(store.WriteFile(ctx, bucket+"/file", noise(size)))
	must(store.ReadFile(ctx, bucket+"/file"))
	got := meter.Usage()
	if got.Requests != 4 || emulator.Requests.Load() != 4 || got.BytesWritten/size != 2 || got.BytesRead/size != 1 {
		t.Errorf("the meter shows %+v, and the service saw %d requests", got, emulator.Requests.Load())
	}
}

func TestAMeteredStreamStillTellsWhatKindOfFileItIs(t *testing.T) {
	path := store.Join(t.TempDir(), "file")
	must(store.WriteFile(t.Context(), path, nil))
	reader := must(store.NewReader(t.Context(), path, 0, -1))
	defer reader.Close()
	if file, ok := reader.(fs.File); !ok || !must(file.Stat()).Mode().IsRegular() {
		t.Error("a pipe could not be told from a file")
	}
}
