package store_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fsouza/fake-gcs-server/fakestorage"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
)

func usageOf(t *testing.T, work func(ctx context.Context)) store.Usage {
	t.Helper()
	ctx, meter := store.Metered(t.Context())
	work(ctx)
	return meter.Usage()
}

func readThrough(ctx context.Context, path string, buffer int) []byte {
	file := must(store.Open(ctx, path))
	defer file.Close()
	var all bytes.Buffer
	must(io.CopyBuffer(struct{ io.Writer }{&all}, io.NewSectionReader(file, 0, file.Size()), make([]byte, buffer)))
	return all.Bytes()
}

func TestFilesTakeFewRequests(t *testing.T) {
	gcsemulator.Start(t)
	const path = bucket + "/file"
	for size, randomAccess := range map[int]int64{0: 1, 50_000: 1, 3_800_000: 5} {
		data := noise(size)
		check := func(what string, most int64, work func(ctx context.Context) []byte) {
			usage := usageOf(t, func(ctx context.Context) {
				if !bytes.Equal(work(ctx), data) {
					t.Errorf("%s of %d bytes gives others", what, size)
				}
			})
			if usage.Requests > most || usage.BytesRead > int64(size)+2000 {
				t.Errorf("%s of %d bytes takes %+v, want at most %d requests", what, size, usage, most)
			}
		}
		check("WriteFile", 1, func(ctx context.Context) []byte {
			must(store.WriteFile(ctx, path, data))
			return data
		})
		check("ReadFile", 1, func(ctx context.Context) []byte { return must(store.ReadFile(ctx, path)) })
		check("ReadAt", randomAccess, func(ctx context.Context) []byte { return readThrough(ctx, path, 4096) })
	}
}

func TestARangeIsReadExactly(t *testing.T) {
	gcsemulator.Start(t)
	must(store.WriteFile(t.Context(), bucket+"/file", noise(1<<20)))
	got := usageOf(t, func(ctx context.Context) {
		reader := must(store.NewReader(ctx, bucket+"/file", 5000, 300))
		defer reader.Close()
		must(io.ReadAll(reader))
	})
	if got != (store.Usage{Requests: 1, BytesRead: 300}) {
		t.Errorf("got %+v", got)
	}
}

func TestInterleavedReadersAreEachReadAheadOf(t *testing.T) {
	gcsemulator.Start(t)
	const columns, columnBytes, step = 3, 2 << 20, 4096
	data := noise(columns * columnBytes)
	must(store.WriteFile(t.Context(), bucket+"/file", data))
	usage := usageOf(t, func(ctx context.Context) {
		file := must(store.Open(ctx, bucket+"/file"))
		defer file.Close()
		page := make([]byte, step)
		for i := range len(data) / step {
			offset := i%columns*columnBytes + i/columns*step
			must(file.ReadAt(page, int64(offset)))
			if !bytes.Equal(page, data[offset:][:step]) {
				t.Fatalf("wrong bytes at %d", offset)
			}
		}
	})
	if usage.Requests > 5*columns {
		t.Errorf("got %+v", usage)
	}
}

func TestAnyReadsFromManyGoroutinesGiveTheFilesBytes(t *testing.T) {
	gcsemulator.Start(t)
	data := noise(5 << 20)
	must(store.WriteFile(t.Context(), bucket+"/file", data))
	file := must(store.Open(t.Context(), bucket+"/file"))
	var readers sync.WaitGroup
	for seed := range uint64(4) {
		readers.Go(func() {
			random := rand.New(rand.NewPCG(seed, 0))
			for offset, i := 0, 0; i < 150; i++ {
				if random.IntN(10) == 0 || offset == len(data) {
					offset = random.IntN(len(data))
				}
				p := make([]byte, random.IntN(2<<random.IntN(20)))
				n, err := file.ReadAt(p, int64(offset))
				want := data[offset:min(offset+len(p), len(data))]
				if !bytes.Equal(p[:n], want) || (n < len(p)) != errors.Is(err, io.EOF) {
					t.Errorf("%d bytes at %d: got %d and %v", len(p), offset, n, err)
				}
				offset += n
			}
		})
	}
	readers.Wait()
	file.Close()
	if !store.ReadAheadIsFree() {
		t.Error("a closed file still holds memory")
	}
}

func TestOnlyARewriteWithOtherBytesFailsAReader(t *testing.T) {
	const path = bucket + "/file"
	data := noise(1 << 20)
	other := append(slices.Clone(data[1:]), 0)
	for name, start := range map[string]func(*gcsemulator.Emulator) io.Reader{
		"ReadAt": func(*gcsemulator.Emulator) io.Reader {
			file := must(store.Open(t.Context(), path))
			t.Cleanup(func() { file.Close() })
			return io.NewSectionReader(file, 0, file.Size())
		},
		"a stream that is cut": func(emulator *gcsemulator.Emulator) io.Reader {
			emulator.Intercept(cutDownloads)
			defer emulator.Intercept(nil)
			return must(store.NewReader(t.Context(), path, 0, -1))
		},
	} {
		emulator := gcsemulator.Start(t)
		must(store.WriteFile(t.Context(), path, data))
		reader := start(emulator)
		must(store.WriteFile(t.Context(), path, data))
		if got, err := io.ReadAll(reader); err != nil || !bytes.Equal(got, data) {
			t.Errorf("%s, the same bytes: got %d and %v", name, len(got), err)
		}
		reader = start(emulator)
		must(store.WriteFile(t.Context(), path, other))
		if _, err := io.ReadAll(reader); err == nil || !strings.Contains(err.Error(), "was replaced") {
			t.Errorf("%s, other bytes: got %v", name, err)
		}
	}
}

func TestAMappedObjectIsCopiedOnceAndLeavesNothing(t *testing.T) {
	gcsemulator.Start(t)
	temp, data := t.TempDir(), noise(3<<20+5)
	for _, dir := range []string{temp, filepath.Join(temp, "absent")} {
		t.Setenv("TMPDIR", dir)
		must(store.WriteFile(t.Context(), bucket+"/model", data))
		usage := usageOf(t, func(ctx context.Context) {
			_, releaseFirst, firstErr := store.Map(ctx, bucket+"/model")
			second, releaseSecond, secondErr := store.Map(ctx, bucket+"/model")
			if err := errors.Join(firstErr, secondErr); err != nil {
				t.Fatal(err)
			}
			if err := releaseFirst(); err != nil || !bytes.Equal(second, data) || releaseSecond() != nil {
				t.Errorf("the mapping does not outlast its twin: %v", err)
			}
		})
		if left := must(os.ReadDir(temp)); len(left) > 0 || usage.BytesRead > 4<<20 {
			t.Errorf("mapping takes %+v and leaves %v", usage, left)
		}
	}
}

func TestAMappedObjectIsChecked(t *testing.T) {
	emulator := gcsemulator.Start(t)
	must(store.WriteFile(t.Context(), bucket+"/model", append([]byte("payload"), noise(2<<20)...)))
	emulator.Intercept(damagePayloads)
	if _, _, err := store.Map(t.Context(), bucket+"/model"); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("got %v", err)
	}
}

func createEmpty(emulator *gcsemulator.Emulator, count int, name func(int) string) (paths []string) {
	for i := range count {
		attrs := fakestorage.ObjectAttrs{BucketName: "corpus", Name: name(i)}
		emulator.CreateObject(fakestorage.Object{ObjectAttrs: attrs})
		paths = append(paths, bucket+"/"+attrs.Name)
	}
	slices.Sort(paths)
	return paths
}

func TestDeletionsGoInBatchesWhereTheyCan(t *testing.T) {
	refuse := func(refused func(*http.Request) bool) gcsemulator.Interceptor {
		return func(w http.ResponseWriter, r *http.Request, service http.Handler) {
			if refused(r) {
				service = http.NotFoundHandler()
			}
			service.ServeHTTP(w, r)
		}
	}
	for requests, intercept := range map[int64]gcsemulator.Interceptor{
		3:       nil,
		3 + 251: refuse(func(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/batch/") }),
	} {
		emulator := gcsemulator.Start(t)
		paths := createEmpty(emulator, 251, func(i int) string { return fmt.Sprintf("مجلد/a b+%%2F?#%03d", i) })
		emulator.Intercept(intercept)
		usage := usageOf(t, func(ctx context.Context) {
			if err := store.RemoveEach(ctx, append([]string{bucket + "/absent"}, paths[1:]...)); err != nil {
				t.Error(err)
			}
		})
		left := must(store.List(t.Context(), bucket))
		if len(left) != 1 || left[0].Path != paths[0] || usage.Requests != requests {
			t.Errorf("%d requests, not %d, leave %v", usage.Requests, requests, left)
		}
	}
}

func TestARefusedDeletionIsAnError(t *testing.T) {
	emulator := gcsemulator.Start(t)
	paths := createEmpty(emulator, 2, func(i int) string { return fmt.Sprint(i) })
	emulator.Intercept(func(w http.ResponseWriter, r *http.Request, service http.Handler) {
		if r.Method == http.MethodDelete {
			answer(http.StatusForbidden)(w, r, service)
			return
		}
		w.Header().Set("Content-Type", "multipart/mixed; boundary=b")
		fmt.Fprint(w, "--b\r\nContent-ID: <response-1>\r\n\r\nHTTP/1.1 403 Forbidden\r\n\r\n",
			"\r\n--b\r\nContent-ID: <response-0>\r\n\r\nHTTP/1.1 204 No Content\r\n\r\n\r\n--b--\r\n")
	})
	err := store.RemoveEach(t.Context(), paths)
	if !errors.Is(err, fault.Unavailable) || !strings.Contains(err.Error(), paths[1]) {
		t.Errorf("got %v", err)
	}
}

func TestLongListingsAreWholeAndSpread(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for kind, name := range map[string]func(int) string{
		"numbered": func(i int) string { return fmt.Sprintf("part-%05d.txt", i) },
		"hashed":   func(int) string { return fmt.Sprintf("input-%016x/result", random.Uint64()) },
		"Arabic":   func(i int) string { return fmt.Sprintf("%c%c/%d", 'ب'+i%19, 'ب'+i%7, i) },
	} {
		emulator := gcsemulator.Start(t)
		want := createEmpty(emulator, 400, name)
		var running atomic.Int64
		var overlapped atomic.Bool
		emulator.Intercept(func(w http.ResponseWriter, r *http.Request, service http.Handler) {
			if running.Add(1) > 1 {
				overlapped.Store(true)
			}
			time.Sleep(5 * time.Millisecond)
			running.Add(-1)
			service.ServeHTTP(w, r)
		})
		var got []string
		for _, file := range must(store.List(t.Context(), bucket)) {
			got = append(got, file.Path)
		}
		const pages = 400 / 7
		if requests := emulator.Requests.Load(); !slices.Equal(got, want) || !overlapped.Load() || requests > 6*pages {
			t.Errorf("%s: %d names in %d requests; side by side: %v", kind, len(got), requests, overlapped.Load())
		}
	}
}

func TestAnObjectPastTheLimitIsRefusedBeforeAnyRequest(t *testing.T) {
	emulator := gcsemulator.Start(t)
	const limit = 5 << 40
	file := store.Assembly{Path: bucket + "/model.arpa", Scratch: bucket + "/scratch", Sized: true}
	_, createErr := file.Create(t.Context(), "late", limit+1)
	_, finishErr := file.Finish(t.Context(), []store.Part{{Name: "all", Digest: store.Digest{Size: limit + 1}}})
	for _, err := range []error{createErr, finishErr} {
		if !errors.Is(err, fault.Invalid) || !strings.Contains(err.Error(), "at most 5.0 TiB: prune") {
			t.Errorf("got %v", err)
		}
	}
	err := errors.Join(store.CheckSize(file.Path, limit), store.CheckSize("model.arpa", 2*limit))
	if err != nil || emulator.Requests.Load() > 0 {
		t.Errorf("got %v and %d requests", err, emulator.Requests.Load())
	}
}
