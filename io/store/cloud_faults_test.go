package store_test

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
)

func answer(status int) gcsemulator.Interceptor {
	return func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		_, _ = io.Copy(io.Discard, r.Body)
		http.Error(w, http.StatusText(status), status)
	}
}

func hangUp(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) }

// cutDownloads hangs up halfway through an object's bytes.
func cutDownloads(w http.ResponseWriter, r *http.Request, service http.Handler) {
	if !isDownload(r) {
		service.ServeHTTP(w, r)
		return
	}
	whole := httptest.NewRecorder()
	service.ServeHTTP(whole, r)
	maps.Copy(w.Header(), whole.Header())
	w.WriteHeader(whole.Code)
	_, _ = w.Write(whole.Body.Bytes()[:whole.Body.Len()/2])
	_ = http.NewResponseController(w).Flush()
	panic(http.ErrAbortHandler)
}

func isDownload(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/corpus/") }

func everyOther(misbehave gcsemulator.Interceptor) gcsemulator.Interceptor {
	var requests atomic.Int64
	return func(w http.ResponseWriter, r *http.Request, service http.Handler) {
		if requests.Add(1)%2 == 1 {
			misbehave(w, r, service)
		} else {
			service.ServeHTTP(w, r)
		}
	}
}

func TestEveryOperationOutlastsPassingFaults(t *testing.T) {
	for name, misbehave := range map[string]gcsemulator.Interceptor{
		"429": answer(http.StatusTooManyRequests), "503": answer(http.StatusServiceUnavailable), "hang-up": hangUp,
		"cut download": cutDownloads,
	} {
		t.Run(name, func(t *testing.T) {
			gcsemulator.Start(t).Intercept(everyOther(misbehave))
			large := noise(store.UploadChunk + 1<<20)
			must(store.WriteFile(t.Context(), bucket+"/large", large))
			for range 2 { // one of the two meets the fault first
				must(store.WriteFile(t.Context(), bucket+"/whole", large[:4<<20]))
				if !bytes.Equal(must(store.ReadFile(t.Context(), bucket+"/large")), large) ||
					!bytes.Equal(must(io.ReadAll(must(store.NewReader(t.Context(), bucket+"/large", 1000, 1<<20)))),
						large[1000:][:1<<20]) {
					t.Error("the large object is not as it was written")
				}
				must(store.Stat(t.Context(), bucket+"/large"))
			}
			file := store.Assembly{Path: bucket + "/whole", Scratch: bucket + "/scratch"}
			parts, want := assemble(t, file, 9)
			must(file.Finish(t.Context(), parts))
			if got := string(must(store.ReadFile(t.Context(), file.Path))); got != want {
				t.Errorf("joined %q, want %q", got, want)
			}
			if err := file.Discard(t.Context()); err != nil || len(must(store.List(t.Context(), bucket))) != 2 {
				t.Errorf("the parts are not removed: %v", err)
			}
		})
	}
}

func damagePayloads(w http.ResponseWriter, r *http.Request, service http.Handler) {
	damage := func(data []byte) []byte { return bytes.ReplaceAll(data, []byte("payload"), []byte("paylord")) }
	r.Body = io.NopCloser(bytes.NewReader(damage(must(io.ReadAll(r.Body)))))
	whole := httptest.NewRecorder()
	service.ServeHTTP(whole, r)
	maps.Copy(w.Header(), whole.Header())
	w.WriteHeader(whole.Code)
	_, _ = w.Write(damage(whole.Body.Bytes()))
}

func TestBytesDamagedOnTheWayAreRefused(t *testing.T) {
	emulator := gcsemulator.Start(t)
	must(store.WriteFile(t.Context(), bucket+"/old", []byte("payload")))
	emulator.Intercept(damagePayloads)
	if data, err := store.ReadFile(t.Context(), bucket+"/old"); err == nil {
		t.Errorf("read %q with no error", data)
	}
	for _, padding := range []int{0, store.UploadChunk} {
		_, err := store.WriteFile(t.Context(), bucket+"/new", append(noise(padding), "payload"...))
		if _, statErr := store.Stat(t.Context(), bucket+"/new"); err == nil || statErr == nil {
			t.Errorf("after %d bytes: got %v, and then %v; want an error and no object", padding, err, statErr)
		}
	}
}

func TestReachSaysWhatIsMissing(t *testing.T) {
	for name, c := range map[string]struct {
		path    string
		prepare func(*testing.T, *gcsemulator.Emulator)
		want    string
	}{
		"bucket": {"gs://absent/*.txt", func(*testing.T, *gcsemulator.Emulator) {}, "the bucket does not exist"},
		"role": {
			bucket, func(_ *testing.T, e *gcsemulator.Emulator) { e.Intercept(answer(http.StatusForbidden)) },
			"access denied",
		},
		"valid key": {bucket, func(t *testing.T, e *gcsemulator.Emulator) {
			e.DemandCredentials(t)
			e.Intercept(answer(http.StatusUnauthorized))
		}, "credentials were refused"},
		"key file": {bucket, func(t *testing.T, e *gcsemulator.Emulator) {
			e.DemandCredentials(t)
			t.Setenv("GOOGLE_APPLICATION_CREDENTIALS", filepath.Join(t.TempDir(), "absent"))
		}, "no credentials"},
		"any credentials": {bucket, func(t *testing.T, e *gcsemulator.Emulator) {
			e.DemandCredentials(t)
			t.Setenv("GOOGLE_APPLICATION_CREDENTIALS", "")
			t.Setenv("HOME", t.TempDir())
			t.Setenv("APPDATA", t.TempDir())
		}, "gcloud auth application-default login"},
	} {
		t.Run(name, func(t *testing.T) {
			c.prepare(t, gcsemulator.Start(t))
			err := store.Reach(t.Context(), c.path)
			if !errors.Is(err, fault.Unavailable) || !strings.Contains(err.Error(), c.want) ||
				strings.Contains(err.Error(), gcsemulator.Secret) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}

func TestOtherSchemesAreRefusedWithoutTheirPasswords(t *testing.T) {
	gcsemulator.Start(t)
	_, err := store.Stat(t.Context(), "s3://key:hunter2@bucket/name")
	if !errors.Is(err, fault.Invalid) || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %v", err)
	}
}
